package org.onsetry.signal;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/** Made-up signals. */
public final class Waves {
  private Waves() {}

  public static double[] sine(double hz, double amplitude, double rateHz, int count) {
    return IntStream.range(0, count)
        .mapToDouble(i -> amplitude * Math.sin(2 * Math.PI * hz * i / rateHz))
        .toArray();
  }

  public static double[] noise(Random random, double deviation, int count) {
    return IntStream.range(0, count).mapToDouble(i -> deviation * random.nextGaussian()).toArray();
  }

  public static double[] sum(double[]... waves) {
    return IntStream.range(0, waves[0].length)
        .mapToDouble(i -> Arrays.stream(waves).mapToDouble(wave -> wave[i]).sum())
        .toArray();
  }

  public static float[] floats(double[] values) {
    float[] floats = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      floats[i] = (float) values[i];
    }
    return floats;
  }

  public static double[] doubles(float[] values) {
    return IntStream.range(0, values.length).mapToDouble(i -> values[i]).toArray();
  }
}

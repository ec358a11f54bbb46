package org.onsetry.decoding.window;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Mixes an input's channels sample by sample. Live, that is done once for each sample as it comes,
 * and not for each of the windows that hold it while a client waits. Not thread-safe.
 */
public final class Mixer {
  private final int[] channels;

  /** The inputs that matter. The others are left out, because a bad channel may hold NaN. */
  private final int[] sources;

  /** By place in {@link #sources}, then in {@link #channels}. */
  private final float @Nullable [][] weights;

  private final float[] mixed;

  /**
   * A mixer that computes these channels and no others.
   *
   * @param matrix square, by output and then input channel; null leaves the channels as they are
   */
  public Mixer(float @Nullable [][] matrix, int[] channels) {
    this.channels = channels;
    mixed = new float[channels.length];
    if (matrix == null) {
      sources = channels;
      weights = null;
      return;
    }
    sources =
        IntStream.range(0, matrix.length)
            .filter(source -> Arrays.stream(channels).anyMatch(row -> matrix[row][source] != 0))
            .toArray();
    weights = new float[sources.length][channels.length];
    for (int source = 0; source < sources.length; source++) {
      for (int row = 0; row < channels.length; row++) {
        weights[source][row] = matrix[channels[row]][sources[source]];
      }
    }
  }

  int[] channels() {
    return channels;
  }

  /** A value for each of {@link #channels}, in an array that the next call reuses. */
  float[] mix(float[] sample) {
    if (weights == null) {
      for (int row = 0; row < mixed.length; row++) {
        mixed[row] = sample[sources[row]];
      }
      return mixed;
    }
    Arrays.fill(mixed, 0);
    int last = sources.length - 1;
    // Two sources a pass halve the loads and stores of the sum.
    for (int a = 0; a <= last; a += 2) {
      int b = Math.min(a + 1, last);
      add(weights[a], sample[sources[a]], weights[b], a == b ? 0 : sample[sources[b]]);
    }
    return mixed;
  }

  private void add(float[] weightsA, float a, float[] weightsB, float b) {
    for (int row = 0; row < mixed.length; row++) {
      mixed[row] += weightsA[row] * a + weightsB[row] * b;
    }
  }
}

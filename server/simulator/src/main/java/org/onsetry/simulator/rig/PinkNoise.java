package org.onsetry.simulator.rig;

import java.util.SplittableRandom;

/** Independent noises whose power is about 1/f µV²/Hz: white noise through a sum of low-passes. */
final class PinkNoise {
  private static final double[] CORNERS_HZ = {0.08, 0.4, 2, 10, 50};

  /** With corners a factor of 5 apart, the sum's gain is this over the root of the frequency. */
  private static final double SUM_GAIN = Math.PI / Math.log(5);

  /** Stands for all the corners above the last. */
  private static final float WHITE_GAIN = 0.11f;

  private final SplittableRandom random;
  private final float[] white;
  private final float[] pink;
  private final float[][] lowPassed;
  private final float[] steps = new float[CORNERS_HZ.length];
  private final float[] gains = new float[CORNERS_HZ.length];
  private final float scale;

  PinkNoise(int count, double rateHz, SplittableRandom random) {
    this.random = random;
    white = new float[(count + 3) / 4 * 4];
    pink = new float[white.length];
    lowPassed = new float[CORNERS_HZ.length][white.length];
    for (int i = 0; i < CORNERS_HZ.length; i++) {
      steps[i] = (float) -Math.expm1(-2 * Math.PI * CORNERS_HZ[i] / rateHz);
      gains[i] = (float) (1 / Math.sqrt(CORNERS_HZ[i]));
    }
    scale = (float) (Math.sqrt(rateHz / 2) / SUM_GAIN * Math.sqrt(3) / 32768);
  }

  /** The next value of each. The array is reused. */
  float[] next() {
    // Four uniform numbers from each draw: the filters make them near enough Gaussian.
    for (int i = 0; i < white.length; i += 4) {
      long bits = random.nextLong();
      for (int part = 0; part < 4; part++) {
        white[i + part] = scale * (short) (bits >>> (16 * part));
      }
    }
    for (int i = 0; i < white.length; i++) {
      pink[i] = WHITE_GAIN * white[i];
    }
    for (int corner = 0; corner < steps.length; corner++) {
      float[] state = lowPassed[corner];
      float step = steps[corner];
      float gain = gains[corner];
      for (int i = 0; i < state.length; i++) {
        state[i] += step * (white[i] - state[i]);
        pink[i] += gain * state[i];
      }
    }
    return pink;
  }
}

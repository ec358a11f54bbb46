package org.onsetry.signal.spectrum;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Arrays;

/**
 * Welch's method: the mean of the periodograms of overlapping segments. Segments that hold a NaN
 * are left out, and with none left every density is NaN. Make it once; use it from one thread.
 */
public final class Welch {
  private final Periodogram periodogram;
  private final int step;
  private final double[] segment;

  /** Segments overlap by half. */
  public Welch(int segmentLength, Taper taper, double rateHz) {
    this(new Periodogram(segmentLength, taper, rateHz), segmentLength - segmentLength / 2);
  }

  /** Segments start {@code step} samples apart. */
  public Welch(Periodogram periodogram, int step) {
    checkArgument(step >= 1, "the step must be 1 sample or more, not %s", step);
    this.periodogram = periodogram;
    this.step = step;
    segment = new double[periodogram.binCount()];
  }

  /** The signal must hold at least one segment. */
  public Spectrum spectrum(double[] signal) {
    int length = periodogram.length();
    checkArgument(
        signal.length >= length, "%s samples are fewer than a segment's %s", signal.length, length);
    double[] sum = new double[segment.length];
    int count = 0;
    for (int from = 0; from + length <= signal.length; from += step) {
      periodogram.density(signal, from, segment);
      if (Double.isFinite(segment[0])) {
        count++;
        for (int k = 0; k < sum.length; k++) {
          sum[k] += segment[k];
        }
      }
    }
    double segments = count;
    Arrays.setAll(sum, k -> sum[k] / segments);
    return new Spectrum(sum, periodogram.resolutionHz());
  }
}

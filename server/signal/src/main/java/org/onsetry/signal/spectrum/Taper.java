package org.onsetry.signal.spectrum;

import java.util.Arrays;

/** A window that fades a segment in and out, so that strong frequencies leak less into others. */
public enum Taper {
  /** Periodic, as SciPy's spectra use it. */
  HANN(0.5, false),
  /** Periodic, as SciPy's and MNE's spectra use it. */
  HAMMING(0.54, false),
  /** As MATLAB's spectra and filter design use it. */
  SYMMETRIC_HAMMING(0.54, true);

  private final double level;
  private final boolean symmetric;

  Taper(double level, boolean symmetric) {
    this.level = level;
    this.symmetric = symmetric;
  }

  public double[] weights(int length) {
    int period = symmetric ? length - 1 : length;
    double[] weights = new double[length];
    Arrays.setAll(weights, i -> level - (1 - level) * Math.cos(2 * Math.PI * i / period));
    return weights;
  }
}

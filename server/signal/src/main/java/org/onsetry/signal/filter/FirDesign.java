package org.onsetry.signal.filter;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Arrays;
import org.onsetry.signal.spectrum.Taper;

/**
 * The taps of a linear-phase filter: a Hamming-windowed sinc, with the lengths and transition bands
 * that MNE chooses by default. Frequencies are the pass band's edges. Run causally by {@link
 * FirFilter}, it keeps a wave's shape but delays it by {@link #delaySamples}: 1.65 s for a 1 Hz
 * high-pass, which is why live pipelines prefer an {@link IirDesign}.
 */
public record FirDesign(double[] taps) {
  /** A Hamming window's length in seconds, times the transition's width in Hz. */
  private static final double LENGTH_BY_TRANSITION = 3.3;

  public FirDesign {
    checkArgument(taps.length % 2 == 1, "the number of taps must be odd, not %s", taps.length);
  }

  public static FirDesign lowPass(double highHz, double rateHz) {
    IirDesign.checkBelowNyquist(highHz, rateHz);
    double transitionHz = Math.min(Math.max(highHz / 4, 2), rateHz / 2 - highHz);
    return below(highHz + transitionHz / 2, transitionHz, rateHz);
  }

  public static FirDesign highPass(double lowHz, double rateHz) {
    return new FirDesign(new double[] {1}).minus(stopBelow(lowHz, rateHz));
  }

  public static FirDesign bandPass(double lowHz, double highHz, double rateHz) {
    checkArgument(lowHz < highHz, "%s to %s Hz is not a band", lowHz, highHz);
    return lowPass(highHz, rateHz).minus(stopBelow(lowHz, rateHz));
  }

  public int delaySamples() {
    return taps.length / 2;
  }

  /** A sinc under the given window, with unit gain at 0 Hz. The cutoff is in cycles a sample. */
  private static double[] windowedSinc(double cutoff, double[] window) {
    double[] taps = new double[window.length];
    for (int i = 0; i < taps.length; i++) {
      double phase = 2 * Math.PI * cutoff * (i - (taps.length - 1) / 2.0);
      taps[i] = window[i] * (phase == 0 ? 1 : Math.sin(phase) / phase);
    }
    double sum = Arrays.stream(taps).sum();
    Arrays.setAll(taps, i -> taps[i] / sum);
    return taps;
  }

  /** Passes what a high-pass at {@code lowHz} must stop. */
  private static FirDesign stopBelow(double lowHz, double rateHz) {
    IirDesign.checkBelowNyquist(lowHz, rateHz);
    double transitionHz = Math.min(Math.max(lowHz / 4, 2), lowHz);
    return below(lowHz - transitionHz / 2, transitionHz, rateHz);
  }

  private static FirDesign below(double cutoffHz, double transitionHz, double rateHz) {
    int length = (int) Math.rint(LENGTH_BY_TRANSITION * rateHz / transitionHz) | 1;
    return new FirDesign(windowedSinc(cutoffHz / rateHz, Taper.SYMMETRIC_HAMMING.weights(length)));
  }

  private FirDesign minus(FirDesign other) {
    double[] result = new double[Math.max(taps.length, other.taps.length)];
    System.arraycopy(taps, 0, result, (result.length - taps.length) / 2, taps.length);
    for (int i = 0; i < other.taps.length; i++) {
      result[(result.length - other.taps.length) / 2 + i] -= other.taps[i];
    }
    return new FirDesign(result);
  }
}

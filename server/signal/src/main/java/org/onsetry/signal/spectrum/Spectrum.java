package org.onsetry.signal.spectrum;

/**
 * A one-sided power spectrum.
 *
 * @param density in the signal's unit squared per Hz; bin {@code k} is at {@code k * resolutionHz}
 */
public record Spectrum(double[] density, double resolutionHz) {
  /**
   * The area under the spectrum, in the signal's unit squared. A bin at an edge counts by its share
   * in the band, so that neighbouring bands add up and a narrow band is never empty.
   */
  public double bandPower(Band band) {
    double low = band.lowHz() / resolutionHz;
    double high = band.highHz() / resolutionHz;
    double sum = 0;
    for (int k = (int) (low + 0.5); k < density.length && k - 0.5 < high; k++) {
      sum += density[k] * (Math.min(high, k + 0.5) - Math.max(low, k - 0.5));
    }
    return sum * resolutionHz;
  }

  /** The band's power over its width. */
  public double meanDensity(Band band) {
    return bandPower(band) / band.widthHz();
  }

  public int nearestBin(double hz) {
    return (int) Math.max(0, Math.min(density.length - 1, Math.round(hz / resolutionHz)));
  }
}

package org.onsetry.signal.alpha;

import org.onsetry.signal.spectrum.Band;

/** The five EEG bands, placed around a person's alpha as in Long 2024. */
public record Bands(Band delta, Band theta, Band alpha, Band beta, Band gamma) {
  /** Edges at 1, 4, 8, 13, 30 and 45 Hz. */
  public static final Bands CONVENTIONAL = around(new Band(8, 13));

  /**
   * Theta is the 4 Hz below alpha. The paper is silent on an alpha so wide that it would leave a
   * neighbour no room, so it is held within 4 to 25 Hz, and delta keeps 1 to 2 Hz.
   */
  public static Bands around(Band alpha) {
    double low = Math.max(4, alpha.lowHz());
    double high = Math.min(25, alpha.highHz());
    double thetaLow = Math.max(2, low - 4);
    return new Bands(
        new Band(1, thetaLow),
        new Band(thetaLow, low),
        new Band(low, high),
        new Band(high, 30),
        new Band(30, 45));
  }
}

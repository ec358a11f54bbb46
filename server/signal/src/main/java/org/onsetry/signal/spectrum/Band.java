package org.onsetry.signal.spectrum;

import static com.google.common.base.Preconditions.checkArgument;

/** A range of frequencies. */
public record Band(double lowHz, double highHz) {
  public Band {
    checkArgument(lowHz >= 0 && lowHz < highHz, "%s to %s Hz is not a band", lowHz, highHz);
  }

  public double widthHz() {
    return highHz - lowHz;
  }
}

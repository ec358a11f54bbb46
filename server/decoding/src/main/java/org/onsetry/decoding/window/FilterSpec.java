package org.onsetry.decoding.window;

import java.util.List;
import org.onsetry.signal.filter.IirDesign;

/**
 * The causal filters that an input passes through before it is cut into windows.
 *
 * @param highPassHz 0 for none
 * @param lowPassHz 0 for none
 * @param order of each Butterworth edge
 */
public record FilterSpec(double highPassHz, double lowPassHz, int order, List<Double> notchesHz) {
  public static final FilterSpec NONE = new FilterSpec(0, 0, 4, List.of());

  private static final double NOTCH_QUALITY = 30;

  public FilterSpec {
    notchesHz = List.copyOf(notchesHz);
  }

  /** A low-pass or a notch beyond half the rate is left out: the stream holds nothing there. */
  IirDesign design(double rateHz) {
    IirDesign design = IirDesign.NONE;
    if (highPassHz > 0) {
      design = design.then(IirDesign.highPass(order, highPassHz, rateHz));
    }
    if (lowPassHz > 0 && lowPassHz < rateHz / 2) {
      design = design.then(IirDesign.lowPass(order, lowPassHz, rateHz));
    }
    for (double hz : notchesHz) {
      if (hz < rateHz / 2) {
        design = design.then(IirDesign.notch(hz, NOTCH_QUALITY, rateHz));
      }
    }
    return design;
  }
}

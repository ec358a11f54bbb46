package org.onsetry.decoding.window;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.List;
import java.util.Optional;
import org.onsetry.signal.filter.FirDesign;
import org.onsetry.signal.filter.IirDesign;

/**
 * The causal filters that an input passes through before it is cut into windows. A low-pass or a
 * notch beyond half the rate is left out: the stream holds nothing there.
 *
 * @param highPassHz 0 for none
 * @param lowPassHz 0 for none
 * @param order of each Butterworth edge
 * @param fir the edges are one linear-phase filter's, and not Butterworth's
 */
public record FilterSpec(
    double highPassHz, double lowPassHz, int order, boolean fir, List<Double> notchesHz) {
  public static final FilterSpec NONE = new FilterSpec(0, 0, 4, false, List.of());

  /**
   * How close to 0, or to half the rate, a FIR filter's edge may lie. That bounds its delay at 1.65
   * s, which is within the time for which a session records after its last stimulus.
   */
  public static final double FIR_MARGIN_HZ = 1;

  private static final double NOTCH_QUALITY = 30;

  public FilterSpec {
    checkArgument(
        !fir || highPassHz == 0 || highPassHz >= FIR_MARGIN_HZ, "a FIR high-pass is too low");
    notchesHz = List.copyOf(notchesHz);
  }

  public FilterSpec withNotches(List<Double> othersHz) {
    return new FilterSpec(highPassHz, lowPassHz, order, fir, othersHz);
  }

  /** The Butterworth edges and the notches. */
  IirDesign recursive(double rateHz) {
    IirDesign design = IirDesign.NONE;
    if (!fir && highPassHz > 0) {
      design = design.then(IirDesign.highPass(order, highPassHz, rateHz));
    }
    if (!fir && lowPassHz > 0 && lowPassHz < rateHz / 2) {
      design = design.then(IirDesign.lowPass(order, lowPassHz, rateHz));
    }
    for (double hz : notchesHz) {
      if (hz < rateHz / 2) {
        design = design.then(IirDesign.notch(hz, NOTCH_QUALITY, rateHz));
      }
    }
    return design;
  }

  /** Empty unless it is {@link #fir}, and has an edge. */
  Optional<FirDesign> linearPhase(double rateHz) {
    boolean cutsHigh = lowPassHz > 0 && lowPassHz <= rateHz / 2 - FIR_MARGIN_HZ;
    if (!fir || (highPassHz == 0 && !cutsHigh)) {
      return Optional.empty();
    }
    if (highPassHz == 0) {
      return Optional.of(FirDesign.lowPass(lowPassHz, rateHz));
    }
    return Optional.of(
        cutsHigh
            ? FirDesign.bandPass(highPassHz, lowPassHz, rateHz)
            : FirDesign.highPass(highPassHz, rateHz));
  }
}

package org.onsetry.signal.artifact;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Optional;
import org.onsetry.signal.series.Series;

/** Rejects a filtered epoch in which any channel's peak-to-peak range is outside these limits. */
public record EpochLimits(double leastMicrovolts, double mostMicrovolts) {
  /** Why an epoch cannot be used. */
  public enum Reason {
    MISSING,
    FLAT,
    TOO_LARGE
  }

  /** The first channel at fault. */
  public record Rejection(int channel, Reason reason, double peakToPeakMicrovolts) {}

  public EpochLimits {
    checkArgument(
        leastMicrovolts < mostMicrovolts, "%s µV is not below %s", leastMicrovolts, mostMicrovolts);
  }

  /** Empty if {@code epoch[channel][sample]} is good. */
  public Optional<Rejection> check(double[][] epoch) {
    for (int channel = 0; channel < epoch.length; channel++) {
      double range = Series.peakToPeak(epoch[channel]);
      if (!Double.isFinite(range)) {
        return Optional.of(new Rejection(channel, Reason.MISSING, range));
      }
      if (range < leastMicrovolts || range > mostMicrovolts) {
        Reason reason = range < leastMicrovolts ? Reason.FLAT : Reason.TOO_LARGE;
        return Optional.of(new Rejection(channel, reason, range));
      }
    }
    return Optional.empty();
  }
}

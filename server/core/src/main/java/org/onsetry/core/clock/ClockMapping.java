package org.onsetry.core.clock;

/**
 * A straight line from a remote clock onto ours.
 *
 * @param referenceSeconds the remote time at which the offset holds
 * @param offsetSeconds ours minus the remote
 * @param drift change of the offset, in seconds per second
 * @param uncertaintySeconds the largest error that the probes leave possible
 */
public record ClockMapping(
    double referenceSeconds, double offsetSeconds, double drift, double uncertaintySeconds) {
  /** For times that are on our clock already. */
  public static final ClockMapping IDENTITY = new ClockMapping(0, 0, 0, 0);

  public double offsetAt(double remoteSeconds) {
    return offsetSeconds + drift * (remoteSeconds - referenceSeconds);
  }

  public double toLocal(double remoteSeconds) {
    return remoteSeconds + offsetAt(remoteSeconds);
  }

  public double toRemote(double localSeconds) {
    return referenceSeconds + (localSeconds - offsetSeconds - referenceSeconds) / (1 + drift);
  }
}

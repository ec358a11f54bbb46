package org.onsetry.simulator.cue;

import org.onsetry.core.clock.ClockMapping;

/** The server's clock as a client knows it. The mapping's remote side is the client. */
public record ServerTime(String epochId, ClockMapping mapping) {
  public static ServerTime of(String epochId, org.onsetry.v1.ClockMapping mapping) {
    return new ServerTime(
        epochId,
        new ClockMapping(
            mapping.getReferenceSeconds(),
            mapping.getOffsetSeconds(),
            mapping.getDrift(),
            mapping.getUncertaintySeconds()));
  }

  public double toClient(double serverSeconds) {
    return mapping.toRemote(serverSeconds);
  }
}

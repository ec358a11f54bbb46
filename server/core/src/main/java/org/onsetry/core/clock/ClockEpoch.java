package org.onsetry.core.clock;

import java.time.Instant;
import java.util.UUID;

/**
 * One run of a clock, which restarts with the machine. Readings of different epochs cannot be
 * compared.
 *
 * @param anchorSeconds what the clock read at {@code anchorUtc}
 */
public record ClockEpoch(String id, double anchorSeconds, Instant anchorUtc) {
  /** A new epoch for a clock that reads {@code nowSeconds} at this moment. */
  public static ClockEpoch startingAt(double nowSeconds) {
    return new ClockEpoch(UUID.randomUUID().toString().substring(0, 8), nowSeconds, Instant.now());
  }

  public Instant utcAt(double seconds) {
    return anchorUtc.plusNanos(Math.round((seconds - anchorSeconds) * 1e9));
  }
}

package org.onsetry.simulator.renderer;

import org.onsetry.core.clock.Clock;
import org.onsetry.core.clock.ClockEpoch;

/** A clock that is ahead of the true one by an offset, and gains on it. */
final class HeadsetClock implements Clock {
  private final Clock truth;
  private final Headset headset;
  private final double startSeconds;
  private final ClockEpoch epoch;

  HeadsetClock(Clock truth, Headset headset) {
    this.truth = truth;
    this.headset = headset;
    startSeconds = truth.nowSeconds();
    epoch = ClockEpoch.startingAt(startSeconds + headset.clockOffsetSeconds());
  }

  @Override
  public double nowSeconds() {
    return fromTrue(truth.nowSeconds());
  }

  @Override
  public ClockEpoch epoch() {
    return epoch;
  }

  double fromTrue(double seconds) {
    return seconds + headset.clockOffsetSeconds() + headset.clockDrift() * (seconds - startSeconds);
  }

  double toTrue(double seconds) {
    return startSeconds
        + (seconds - headset.clockOffsetSeconds() - startSeconds) / (1 + headset.clockDrift());
  }
}

package org.onsetry.core.clock;

/** A clock that moves only when it is told to. One thread moves it; any may read it. */
public final class VirtualClock implements Clock {
  private final ClockEpoch epoch;
  private volatile double nowSeconds;

  public VirtualClock(double startSeconds) {
    nowSeconds = startSeconds;
    epoch = ClockEpoch.startingAt(startSeconds);
  }

  /** Moves forward to this time. An earlier time changes nothing. */
  public void advanceTo(double seconds) {
    if (seconds > nowSeconds) {
      nowSeconds = seconds;
    }
  }

  public void advanceBy(double seconds) {
    advanceTo(nowSeconds + seconds);
  }

  @Override
  public double nowSeconds() {
    return nowSeconds;
  }

  @Override
  public ClockEpoch epoch() {
    return epoch;
  }
}

package org.onsetry.core.clock;

/** A monotonic clock. Implementations are thread-safe. */
public interface Clock {
  double nowSeconds();

  /** The run of the clock to which its readings belong. */
  ClockEpoch epoch();
}

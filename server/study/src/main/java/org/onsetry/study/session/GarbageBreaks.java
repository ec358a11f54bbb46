package org.onsetry.study.session;

import java.util.function.LongSupplier;

/**
 * Has the whole heap collected before a block, when nothing is timed. That keeps memory flat, and a
 * full collection, which stops the server for about 0.1 s, from falling into a trial.
 */
final class GarbageBreaks {
  /** In this time a session leaves about 3 MB in the old generation. */
  private static final long INTERVAL_NANOS = 240_000_000_000L;

  private final LongSupplier nanos;
  private final Runnable collector;
  private long lastNanos;

  /** On the real clock, even in a simulation. */
  GarbageBreaks() {
    this(System::nanoTime, System::gc);
  }

  GarbageBreaks(LongSupplier nanos, Runnable collector) {
    this.nanos = nanos;
    this.collector = collector;
    lastNanos = nanos.getAsLong();
  }

  /** Call it before a block's first cue is given its time. */
  void takeIfDue() {
    if (nanos.getAsLong() - lastNanos >= INTERVAL_NANOS) {
      collector.run();
      lastNanos = nanos.getAsLong();
    }
  }
}

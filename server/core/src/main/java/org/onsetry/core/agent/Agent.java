package org.onsetry.core.agent;

/**
 * Work that is done in steps by a {@link Runner}. An agent starts no threads and never sleeps, so
 * the same code runs in real time and on a virtual clock. Its steps never overlap, and all come
 * from one thread.
 */
@FunctionalInterface
public interface Agent {
  /** Returned by {@link #step} when there is no more to do. */
  double DONE = Double.POSITIVE_INFINITY;

  /**
   * Does what is due. It may block on real I/O for a fraction of a second.
   *
   * @return seconds until it wants its next step, or {@link #DONE}
   */
  double step();
}

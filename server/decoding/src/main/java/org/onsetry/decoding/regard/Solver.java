package org.onsetry.decoding.regard;

/** Finds where a decoder's displacement vanishes. Not thread-safe. */
public interface Solver extends AutoCloseable {
  /** In unit coordinates. The same context always gives the same estimate. */
  Estimate solve(float[] context);

  @Override
  default void close() {}
}

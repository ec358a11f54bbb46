package org.onsetry.signal.filter;

/**
 * A causal filter over interleaved samples of several channels. Its output does not depend on how
 * the stream is cut into chunks, and it allocates nothing. One thread at a time may use it.
 *
 * <p>A value that is not finite comes out as NaN, and its channel starts afresh at the next value.
 */
public interface StreamFilter {
  /** What a filter takes to have come before its first sample. */
  enum Start {
    /** Zeros, so an electrode's offset rings through a high-pass for seconds. */
    ZERO,
    /** The first sample's value, for ever, so an offset causes no transient. */
    STEADY
  }

  /**
   * Filters {@code count} samples. The offsets count samples, not values. The two arrays may be
   * one, if the offsets are equal too.
   */
  void process(float[] in, int inOffset, float[] out, int outOffset, int count);

  /** Filters the first {@code count} samples in place. */
  default void process(float[] values, int count) {
    process(values, 0, values, 0, count);
  }

  /** Forgets the past, as after a gap in the stream. */
  void reset();
}

package org.onsetry.streams.sample;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Arrays;

/**
 * A run of samples: a live chunk, or a whole recording. The arrays may be longer than {@code count}
 * needs, and a live source reuses them, so a listener copies what it keeps.
 *
 * @param times each sample's time in seconds
 * @param values sample after sample, {@code channelCount} values each
 */
public record Samples(int count, int channelCount, double[] times, float[] values) {
  public Samples {
    checkArgument(
        times.length >= count && values.length >= (long) count * channelCount,
        "the arrays are too short for %s samples of %s channels",
        count,
        channelCount);
  }

  public float value(int sample, int channel) {
    return values[sample * channelCount + channel];
  }

  /** A copy of one channel. */
  public double[] channel(int channel) {
    double[] copy = new double[count];
    Arrays.setAll(copy, sample -> value(sample, channel));
    return copy;
  }

  /** A copy of the samples from {@code from} up to, but without, {@code to}. */
  public Samples copyOfRange(int from, int to) {
    return new Samples(
        to - from,
        channelCount,
        Arrays.copyOfRange(times, from, to),
        Arrays.copyOfRange(values, from * channelCount, to * channelCount));
  }
}

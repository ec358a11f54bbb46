package org.onsetry.streams.acquisition;

import org.onsetry.streams.sample.Samples;

/** The latest samples of a stream, found by time. The oldest are overwritten. Thread-safe. */
final class SampleRing {
  private final int channelCount;
  private final double[] times;
  private final float[] values;
  private long first;
  private long end;

  SampleRing(int channelCount, int capacity) {
    this.channelCount = channelCount;
    times = new double[capacity];
    values = new float[capacity * channelCount];
  }

  /** A time before the last one empties the ring, which has to stay in order. */
  synchronized void add(Samples samples) {
    for (int i = 0; i < samples.count(); i++) {
      if (end > first && samples.times()[i] < times[slot(end - 1)]) {
        first = end;
      }
      int slot = slot(end++);
      times[slot] = samples.times()[i];
      System.arraycopy(
          samples.values(), i * channelCount, values, slot * channelCount, channelCount);
    }
    first = Math.max(first, end - times.length);
  }

  synchronized Samples between(double fromSeconds, double toSeconds) {
    long from = firstAtOrAfter(fromSeconds);
    int count = (int) Math.max(0, firstAtOrAfter(toSeconds) - from);
    Samples copy =
        new Samples(count, channelCount, new double[count], new float[count * channelCount]);
    for (int i = 0; i < count; i++) {
      int slot = slot(from + i);
      copy.times()[i] = times[slot];
      System.arraycopy(values, slot * channelCount, copy.values(), i * channelCount, channelCount);
    }
    return copy;
  }

  synchronized Samples latest(double seconds) {
    double last = end > first ? times[slot(end - 1)] : 0;
    return between(Math.nextUp(last - seconds), Double.POSITIVE_INFINITY);
  }

  private long firstAtOrAfter(double seconds) {
    long low = first;
    long high = end;
    while (low < high) {
      long middle = (low + high) >>> 1;
      if (times[slot(middle)] < seconds) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private int slot(long index) {
    return (int) (index % times.length);
  }
}

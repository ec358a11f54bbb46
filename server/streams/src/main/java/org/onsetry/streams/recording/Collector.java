package org.onsetry.streams.recording;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.onsetry.core.input.BadInputException;
import org.onsetry.streams.file.StreamSink;
import org.onsetry.streams.sample.ChannelFormat;
import org.onsetry.streams.sample.Marker;
import org.onsetry.streams.sample.Samples;
import org.onsetry.streams.sample.StreamInfo;

/** Keeps all of one stream. */
final class Collector implements StreamSink {
  private static final long MAX_VALUES = Integer.MAX_VALUE - 8;

  private final StreamInfo info;
  private final int channelCount;
  private final List<Marker> untimed = new ArrayList<>();
  private final List<Marker> markers = new ArrayList<>();
  private float[] values = new float[0];
  private double[] times = new double[0];
  private int valueCount;
  private int timeCount;

  Collector(StreamInfo info) {
    this.info = info;
    channelCount = info.format() == ChannelFormat.STRING ? 0 : info.channelCount();
  }

  /** With this, a long stream is never in memory twice. */
  @Override
  public void expect(long count) {
    values = new float[checked(count * channelCount)];
    times = new double[checked(count)];
  }

  @Override
  public void values(double[] next, int count) {
    int from = extend(count);
    for (int i = 0; i < count * channelCount; i++) {
      values[from + i] = (float) next[i];
    }
    for (int i = 0; i < count && info.isMarkers(); i++) {
      text(Marker.labelOf(next[i * channelCount]), 0);
    }
  }

  @Override
  public void values(float[] next, int count, int width) {
    if (info.isMarkers()) {
      StreamSink.super.values(next, count, width);
    } else {
      int from = extend(count);
      System.arraycopy(next, 0, values, from, count * width);
    }
  }

  @Override
  public void text(String label, double durationSeconds) {
    untimed.add(new Marker(Double.NaN, durationSeconds, label));
  }

  @Override
  public void times(long count, double firstSeconds, double stepSeconds) {
    int from = timeCount;
    timeCount = checked(from + count);
    if (timeCount > times.length) {
      times = Arrays.copyOf(times, roomFor(timeCount, times.length));
    }
    for (int i = 0; i < count; i++) {
      times[from + i] = firstSeconds + i * stepSeconds;
    }
  }

  @Override
  public void trigger(Marker marker) {
    markers.add(marker);
  }

  /** Call it once, at the end. */
  RecordedStream stream() {
    for (int i = 0; i < untimed.size(); i++) {
      markers.add(new Marker(times[i], untimed.get(i).durationSeconds(), untimed.get(i).label()));
    }
    times = timeCount == times.length ? times : Arrays.copyOf(times, timeCount);
    values = valueCount == values.length ? values : Arrays.copyOf(values, valueCount);
    return new RecordedStream(info, new Samples(timeCount, channelCount, times, values), markers);
  }

  /** Makes room for more samples, and returns where their values go. */
  private int extend(int count) {
    int from = valueCount;
    valueCount = checked(from + (long) count * channelCount);
    if (valueCount > values.length) {
      values = Arrays.copyOf(values, roomFor(valueCount, values.length));
    }
    return from;
  }

  private static int roomFor(int needed, int present) {
    return (int) Math.min(MAX_VALUES, Math.max(needed, present + present / 2L));
  }

  private int checked(long count) {
    if (count > MAX_VALUES) {
      throw new BadInputException(
          info.describe() + " has more than " + MAX_VALUES + " values. Split the file.");
    }
    return (int) count;
  }
}

package org.onsetry.streams.recording;

import com.google.common.primitives.Floats;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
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
  private final DoubleStream.Builder times = DoubleStream.builder();
  private final List<float[]> blocks = new ArrayList<>();
  private final List<Marker> untimed = new ArrayList<>();
  private final List<Marker> markers = new ArrayList<>();
  private long valueCount;

  Collector(StreamInfo info) {
    this.info = info;
  }

  @Override
  public void values(double[] values, int count) {
    float[] block = new float[count * info.channelCount()];
    valueCount += block.length;
    if (valueCount > MAX_VALUES) {
      throw new BadInputException(
          info.describe() + " has more than " + MAX_VALUES + " values. Split the file.");
    }
    for (int i = 0; i < block.length; i++) {
      block[i] = (float) values[i];
    }
    blocks.add(block);
    for (int i = 0; i < count && info.isMarkers(); i++) {
      text(Marker.labelOf(values[i * info.channelCount()]), 0);
    }
  }

  @Override
  public void text(String label, double durationSeconds) {
    untimed.add(new Marker(Double.NaN, durationSeconds, label));
  }

  @Override
  public void times(long count, double firstSeconds, double stepSeconds) {
    for (long i = 0; i < count; i++) {
      times.add(firstSeconds + i * stepSeconds);
    }
  }

  @Override
  public void trigger(Marker marker) {
    markers.add(marker);
  }

  /** Call it once, at the end. */
  RecordedStream stream() {
    double[] seconds = times.build().toArray();
    for (int i = 0; i < untimed.size(); i++) {
      markers.add(new Marker(seconds[i], untimed.get(i).durationSeconds(), untimed.get(i).label()));
    }
    float[] values = Floats.concat(blocks.toArray(float[][]::new));
    blocks.clear();
    int channelCount = info.format() == ChannelFormat.STRING ? 0 : info.channelCount();
    return new RecordedStream(
        info, new Samples(seconds.length, channelCount, seconds, values), markers);
  }
}

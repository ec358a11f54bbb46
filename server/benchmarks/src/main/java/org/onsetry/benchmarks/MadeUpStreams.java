package org.onsetry.benchmarks;

import java.util.stream.IntStream;
import org.onsetry.streams.sample.Channel;
import org.onsetry.streams.sample.ChannelFormat;
import org.onsetry.streams.sample.Samples;
import org.onsetry.streams.sample.StreamInfo;

/** Streams whose every value follows from its place, so that any copy of one can be checked. */
public final class MadeUpStreams {
  private MadeUpStreams() {}

  public static StreamInfo info(String name, String type, int channelCount, double rateHz) {
    return new StreamInfo(
        name,
        type,
        name,
        "",
        rateHz,
        ChannelFormat.FLOAT32,
        IntStream.rangeClosed(1, channelCount)
            .mapToObj(i -> new Channel("E" + i, type, Channel.MICROVOLTS))
            .toList());
  }

  /** Noise within ±128. */
  public static float value(long sample, int channel) {
    return (int) (((sample * 1021 + channel) * 0x9E3779B97F4A7C15L) >> 40) / 65_536f;
  }

  /** The samples from this one on, with times that are yet to be filled in. */
  public static Samples samples(long first, int count, int channelCount) {
    float[] values = new float[count * channelCount];
    for (int i = 0; i < count; i++) {
      for (int channel = 0; channel < channelCount; channel++) {
        values[i * channelCount + channel] = value(first + i, channel);
      }
    }
    return new Samples(count, channelCount, new double[count], values);
  }
}

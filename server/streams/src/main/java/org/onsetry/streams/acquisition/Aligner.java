package org.onsetry.streams.acquisition;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.onsetry.core.clock.ClockMapping;
import org.onsetry.streams.channel.Conversion;
import org.onsetry.streams.rig.StreamSetup;
import org.onsetry.streams.sample.ChannelFormat;
import org.onsetry.streams.sample.RawChunk;
import org.onsetry.streams.sample.Samples;
import org.onsetry.streams.sample.StreamHeader;
import org.onsetry.streams.sample.StreamInfo;
import org.onsetry.streams.timing.Dejitter;

/** Brings one connection's raw samples onto the server's clock and into our units. */
final class Aligner {
  /** Times that step back by less than this are held in order. More is a clock reset. */
  private static final double MAX_STEP_BACK_SECONDS = 1;

  private static final double MIN_STEP_SECONDS = 1e-6;

  private final Conversion conversion;
  private final double latencySeconds;
  private final boolean smooths;

  /** Also run where its times are not used, for the rate and the gaps. */
  private final @Nullable Dejitter dejitter;

  private double lastSeconds = Double.NEGATIVE_INFINITY;

  /** Throws a {@code BadInputException} if the rig does not fit the stream. */
  Aligner(StreamHeader header, StreamSetup setup) {
    StreamInfo sent = header.info();
    conversion = setup.convert(sent);
    latencySeconds = setup.latency().seconds();
    smooths = setup.dejitter() && !header.canDropSamples();
    dejitter =
        sent.nominalRateHz() > 0 && !sent.isMarkers() ? new Dejitter(sent.nominalRateHz()) : null;
  }

  StreamInfo info() {
    return conversion.info();
  }

  double rateHz() {
    return dejitter == null ? 0 : dejitter.rateHz();
  }

  int gapCount() {
    return dejitter == null ? 0 : dejitter.gapCount();
  }

  /** Samples of a text stream come out with times alone. */
  Samples align(RawChunk chunk, ClockMapping mapping) {
    int count = chunk.count();
    double[] times = Arrays.copyOf(chunk.times(), count);
    if (dejitter != null) {
      dejitter.smooth(smooths ? times : times.clone(), count);
    }
    for (int i = 0; i < count; i++) {
      double seconds = mapping.toLocal(times[i]) - latencySeconds;
      // A marker may be sent after a later one, and has to keep its time.
      if (!info().isMarkers()
          && seconds <= lastSeconds
          && seconds > lastSeconds - MAX_STEP_BACK_SECONDS) {
        seconds = lastSeconds + MIN_STEP_SECONDS;
      }
      times[i] = seconds;
      lastSeconds = seconds;
    }
    int channelCount = chunk.format() == ChannelFormat.STRING ? 0 : chunk.channelCount();
    float[] values = new float[count * channelCount];
    double[] gains = conversion.gains();
    for (int at = 0; at < values.length; at += channelCount) {
      for (int channel = 0; channel < channelCount; channel++) {
        values[at + channel] = (float) (chunk.number(at + channel) * gains[channel]);
      }
    }
    return new Samples(count, channelCount, times, values);
  }
}

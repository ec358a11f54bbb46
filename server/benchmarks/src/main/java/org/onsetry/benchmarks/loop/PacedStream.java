package org.onsetry.benchmarks.loop;

import java.util.ArrayList;
import java.util.List;
import org.onsetry.core.agent.Agent;
import org.onsetry.core.clock.Clock;
import org.onsetry.streams.network.Network;
import org.onsetry.streams.network.Outlet;
import org.onsetry.streams.sample.Samples;
import org.onsetry.streams.sample.StreamInfo;
import org.onsetry.training.data.Signal;

/** Plays a signal round and round as an amplifier would, and notes when each chunk was pushed. */
public final class PacedStream implements Agent, AutoCloseable {
  private final Clock clock;
  private final Outlet outlet;
  private final Samples source;
  private final Samples chunk;
  private final double rateHz;
  private final double startSeconds;
  private final List<Double> pushSeconds = new ArrayList<>();
  private long sent;

  public PacedStream(
      Network network,
      String name,
      Signal signal,
      double chunkSeconds,
      double startSeconds,
      int periodSeconds) {
    StreamInfo info = signal.info();
    clock = network.clock();
    outlet =
        network.publish(
            new StreamInfo(
                name, info.type(), name, "", info.nominalRateHz(), info.format(), info.channels()));
    rateHz = info.nominalRateHz();
    source = signal.samples().copyOfRange(0, (int) Math.round(periodSeconds * rateHz));
    int count = (int) Math.max(1, Math.round(chunkSeconds * rateHz));
    chunk =
        new Samples(
            count,
            source.channelCount(),
            new double[count],
            new float[count * source.channelCount()]);
    this.startSeconds = startSeconds;
  }

  /** When the push began that carried the sample with this timestamp. Any thread may ask. */
  public synchronized double pushSecondsOf(double sampleSeconds) {
    return pushSeconds.get(
        (int) (Math.round((sampleSeconds - startSeconds) * rateHz) / chunk.count()));
  }

  @Override
  public double step() {
    double wait = startSeconds + (sent + chunk.count() - 1) / rateHz - clock.nowSeconds();
    if (wait > 0) {
      return wait;
    }
    int channels = source.channelCount();
    for (int i = 0; i < chunk.count(); i++, sent++) {
      chunk.times()[i] = startSeconds + sent / rateHz;
      System.arraycopy(
          source.values(),
          (int) (sent % source.count()) * channels,
          chunk.values(),
          i * channels,
          channels);
    }
    synchronized (this) {
      pushSeconds.add(clock.nowSeconds());
    }
    outlet.push(chunk);
    return 0;
  }

  @Override
  public void close() {
    outlet.close();
  }
}

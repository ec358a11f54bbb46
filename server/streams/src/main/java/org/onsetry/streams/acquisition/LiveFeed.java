package org.onsetry.streams.acquisition;

import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.onsetry.core.clock.Clock;
import org.onsetry.core.clock.ClockMapping;
import org.onsetry.core.input.BadInputException;
import org.onsetry.streams.rig.StreamSetup;
import org.onsetry.streams.sample.ChannelFormat;
import org.onsetry.streams.sample.Marker;
import org.onsetry.streams.sample.RawChunk;
import org.onsetry.streams.sample.Samples;
import org.onsetry.streams.sample.StreamHeader;
import org.onsetry.streams.sample.StreamInfo;

/**
 * The side of a feed that its users see. A {@link Receiver} fills it. Its lock is never held long.
 */
final class LiveFeed implements Feed {
  private static final double RING_SECONDS = 30;
  private static final double IRREGULAR_RATE_HZ = 250;
  private static final int MAX_RING_VALUES = 32_000_000;

  /** So many seconds and so many samples have to be missing for a stream to count as silent. */
  private static final double SILENT_SECONDS = 1.25;

  private static final int SILENT_SAMPLES = 5;

  /** More than any backlog. Some programs stamp with Unix time, which no clock probe corrects. */
  private static final double MAX_STAMP_ERROR_SECONDS = 300;

  private volatile StreamSetup setup;
  private final Clock clock;
  private final Finder finder;
  private final Audience audience;

  private volatile SampleRing ring = new SampleRing(0, 1);
  private @Nullable StreamInfo info;
  private @Nullable Aligner aligner;
  private @Nullable String misfit;
  private @Nullable ClockMapping mapping;
  private boolean connected;
  private double lastArrivalSeconds = Double.NEGATIVE_INFINITY;
  private double lastSampleSeconds = Double.NEGATIVE_INFINITY;
  private double stampErrorSeconds;
  private long sampleCount;
  private int earlierGapCount;

  LiveFeed(StreamSetup setup, Clock clock, Finder finder, Audience audience) {
    this.setup = setup;
    this.clock = clock;
    this.finder = finder;
    this.audience = audience;
  }

  synchronized void connect(StreamHeader header) {
    connected = true;
    mapping = null;
    misfit = null;
    stampErrorSeconds = 0;
    lastArrivalSeconds = Double.NEGATIVE_INFINITY;
    earlierGapCount += info == null ? 0 : 1;
    try {
      aligner = new Aligner(header, setup);
    } catch (BadInputException e) {
      misfit = e.getMessage();
      return;
    }
    StreamInfo next = aligner.info();
    if (info == null
        || !info.channels().equals(next.channels())
        || info.format() != next.format()) {
      double rateHz = next.nominalRateHz() > 0 ? next.nominalRateHz() : IRREGULAR_RATE_HZ;
      double capacity =
          Math.min(1.1 * RING_SECONDS * rateHz, (double) MAX_RING_VALUES / next.channelCount());
      ring =
          new SampleRing(
              next.format() == ChannelFormat.STRING ? 0 : next.channelCount(), (int) capacity + 1);
    }
    info = next;
    audience.connect(next);
  }

  /** Applies another setup, at once if a stream with this header is connected. */
  synchronized void use(StreamSetup next, @Nullable StreamHeader header) {
    boolean converts = !next.matching(setup.matcher()).equals(setup);
    setup = next;
    if (converts && header != null) {
      disconnect();
      connect(header);
    }
  }

  synchronized void disconnect() {
    earlierGapCount += aligner == null ? 0 : aligner.gapCount();
    connected = false;
    aligner = null;
    audience.connect(null);
  }

  /** Takes what a pull brought. Without a mapping, samples have no time that could be passed on. */
  synchronized void accept(@Nullable RawChunk chunk, @Nullable ClockMapping latest) {
    mapping = latest;
    if (chunk == null) {
      return;
    }
    lastArrivalSeconds = clock.nowSeconds();
    lastSampleSeconds = lastArrivalSeconds;
    sampleCount += chunk.count();
    if (aligner == null || latest == null) {
      return;
    }
    Samples samples = aligner.align(chunk, latest);
    stampErrorSeconds = samples.times()[samples.count() - 1] - lastArrivalSeconds;
    if (samples.channelCount() > 0) {
      ring.add(samples);
      audience.post(samples.count(), listener -> listener.samples(samples));
    }
    if (aligner.info().isMarkers()) {
      for (int i = 0; i < samples.count(); i++) {
        Marker marker = new Marker(samples.times()[i], chunk.label(i));
        audience.post(1, listener -> listener.marker(marker));
      }
    }
  }

  synchronized double secondsSinceSample() {
    return clock.nowSeconds() - lastArrivalSeconds;
  }

  @Override
  public synchronized double lastSampleSeconds() {
    return lastSampleSeconds;
  }

  @Override
  public String role() {
    return setup.role();
  }

  @Override
  public synchronized Optional<StreamInfo> info() {
    return Optional.ofNullable(info);
  }

  @Override
  public synchronized Optional<String> problem() {
    if (connected && misfit != null) {
      return Optional.of(misfit);
    }
    if (!connected || info == null) {
      return Optional.of(finder.problem());
    }
    if (mapping == null) {
      return Optional.of(
          finder.named(info)
              + " has not told its clock yet. If this lasts, check that no firewall blocks UDP ports"
              + " 16572 to 16604 on its machine.");
    }
    if (!info.isMarkers() && !(Math.abs(stampErrorSeconds) < MAX_STAMP_ERROR_SECONDS)) {
      return Optional.of(
          finder.named(info)
              + String.format(
                  Locale.ROOT,
                  " has timestamps %.0f s off its machine's LSL clock",
                  stampErrorSeconds)
              + ", so events cannot be placed in it. Set its program to stamp with LSL's local_clock.");
    }
    double silence = secondsSinceSample();
    if (silence > allowedSilenceSeconds(info)) {
      return Optional.of(
          finder.named(info)
              + " is silent: it has sent "
              + (Double.isInfinite(silence)
                  ? "no samples yet"
                  : String.format(Locale.ROOT, "nothing for %.0f s", silence))
              + ". Check that the device is on, and that its program is streaming.");
    }
    return Optional.empty();
  }

  /** Of the streams with no fixed rate, only gaze is known never to rest. It comes in batches. */
  private static double allowedSilenceSeconds(StreamInfo info) {
    if (!info.isMarkers() && info.nominalRateHz() > 0) {
      return Math.max(SILENT_SECONDS, SILENT_SAMPLES / info.nominalRateHz());
    }
    return info.type().equalsIgnoreCase("gaze") ? 2 * SILENT_SECONDS : Double.POSITIVE_INFINITY;
  }

  @Override
  public synchronized FeedStatus status() {
    return new FeedStatus(
        problem().isEmpty(),
        aligner == null || Double.isInfinite(lastArrivalSeconds) ? 0 : aligner.rateHz(),
        mapping == null ? 0 : mapping.uncertaintySeconds(),
        earlierGapCount + (aligner == null ? 0 : aligner.gapCount()),
        sampleCount,
        audience.skippedCount());
  }

  @Override
  public Samples between(double fromSeconds, double toSeconds) {
    return ring.between(fromSeconds, toSeconds);
  }

  @Override
  public Samples latest(double seconds) {
    return ring.latest(seconds);
  }

  @Override
  public Subscription listen(FeedListener listener) {
    return audience.add(listener);
  }
}

package org.onsetry.streams.acquisition;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import org.onsetry.core.clock.Clock;
import org.onsetry.core.clock.ClockMapper;
import org.onsetry.core.clock.ClockMapping;
import org.onsetry.streams.network.ClockProbe;
import org.onsetry.streams.network.Inlet;
import org.onsetry.streams.sample.RawChunk;

/** One open inlet, whose clock it probes and whose samples it puts on tape. Not thread-safe. */
final class Connection implements AutoCloseable {
  /** As often as liblsl measures. */
  private static final double PROBE_SECONDS = 2;

  /** Samples wait this long for the first probe. Then they are placed by their arrival. */
  private static final double FIRST_PROBE_SECONDS = 5;

  private final Inlet inlet;
  private final Clock clock;
  private final Tape tape;
  private final ClockMapper mapper = new ClockMapper();
  private final Queue<RawChunk> early = new ArrayDeque<>();
  private final double openedSeconds;
  private @Nullable ClockProbe lastProbe;
  private @Nullable ClockProbe quickestArrival;
  private double nextProbeSeconds;
  private boolean begun;

  Connection(Inlet inlet, Clock clock, Tape tape) {
    this.inlet = inlet;
    this.clock = clock;
    this.tape = tape;
    openedSeconds = clock.nowSeconds();
    nextProbeSeconds = openedSeconds;
  }

  Inlet inlet() {
    return inlet;
  }

  /** Whether the wait for the first probe is over, one way or the other. */
  boolean hasBegun() {
    return begun;
  }

  /** Null while the sender's clock has not answered. */
  @Nullable ClockMapping mapping() {
    boolean ourOwnClock =
        lastProbe != null && lastProbe.offsetSeconds() == 0 && lastProbe.roundTripSeconds() == 0;
    return ourOwnClock ? ClockMapping.IDENTITY : mapper.mapping().orElse(null);
  }

  /** The next samples, which are on tape by then; null if there are none for now. */
  @Nullable RawChunk pull() throws IOException {
    double now = clock.nowSeconds();
    if (now >= nextProbeSeconds) {
      probe(now);
    }
    if (!begun && (lastProbe != null || now - openedSeconds > FIRST_PROBE_SECONDS)) {
      begin();
    }
    RawChunk chunk = begun && !early.isEmpty() ? early.remove() : inlet.pull();
    if (chunk != null && !begun) {
      hold(chunk);
      return null;
    }
    if (chunk != null) {
      tape.add(chunk);
    }
    return chunk;
  }

  private void probe(double now) {
    ClockProbe probe = inlet.probe().orElse(null);
    if (probe != null && !probe.equals(lastProbe)) {
      lastProbe = probe;
      nextProbeSeconds = now + PROBE_SECONDS;
      mapper.addOffset(probe.remoteSeconds(), probe.offsetSeconds(), probe.roundTripSeconds());
      if (begun) {
        tape.add(probe);
      }
    } else if (lastProbe != null) {
      nextProbeSeconds = now + PROBE_SECONDS / 4;
    }
  }

  /** No sample arrives before it was stamped, so the quickest one tells the clock roughly. */
  private void hold(RawChunk chunk) {
    early.add(chunk.copy());
    double stamp = chunk.times()[chunk.count() - 1];
    double offset = clock.nowSeconds() - stamp;
    if (Double.isFinite(offset)
        && (quickestArrival == null || offset < quickestArrival.offsetSeconds())) {
      quickestArrival = new ClockProbe(stamp, offset, 0);
    }
  }

  /** With no offset at all, readers would take the sender's times for ours. */
  private void begin() {
    begun = true;
    tape.begin(inlet.header(), lastProbe == null ? quickestArrival : lastProbe);
  }

  @Override
  public void close() {
    if (!begun && !early.isEmpty()) {
      begin();
    }
    early.forEach(tape::add);
    tape.end();
    inlet.close();
  }
}

package org.onsetry.decoding.live;

import java.util.Map;
import java.util.function.Consumer;
import org.onsetry.core.clock.Clock;
import org.onsetry.core.clock.VirtualClock;
import org.onsetry.decoding.bundle.Bundle;
import org.onsetry.decoding.bundle.Manifest;
import org.onsetry.decoding.window.Window;
import org.onsetry.decoding.window.WindowSpec;
import org.onsetry.decoding.window.Windower;
import org.onsetry.streams.sample.Samples;
import org.onsetry.streams.sample.StreamInfo;
import org.onsetry.v1.Prediction;

/**
 * Chunks and events in, predictions out. It is thread-safe and has no thread of its own: a
 * prediction is made and handed over inside the call that completes its window, under this object's
 * lock, so the receiver must not block.
 */
public final class LiveDecoder implements AutoCloseable {
  /** At ten windows a second, the compiler would otherwise take minutes to find the hot code. */
  private static final double WARM_UP_SECONDS = 0.75;

  private final WindowSpec spec;
  private final Clock clock;
  private final Consumer<Prediction> receiver;
  private final Windower windower;
  private final Predictor predictor;
  private boolean closed;

  private LiveDecoder(
      Bundle bundle, Map<String, StreamInfo> streams, Clock clock, Consumer<Prediction> receiver) {
    Manifest manifest = bundle.manifest();
    this.spec = manifest.window();
    this.clock = clock;
    this.receiver = receiver;
    String reader = "the decoder \"" + bundle.name() + "\"";
    windower = new Windower(manifest.inputs(), spec, streams, reader, this::predict);
    predictor = new Predictor(bundle);
  }

  /**
   * Refuses streams that do not fit with a {@code BadInputException}. It loads the graph and warms
   * up, which is too slow for the acquisition thread.
   *
   * @param streams by role
   */
  public static LiveDecoder open(
      Bundle bundle, Map<String, StreamInfo> streams, Clock clock, Consumer<Prediction> receiver) {
    LiveDecoder decoder = new LiveDecoder(bundle, streams, clock, receiver);
    decoder.predictor.warmUp(clock instanceof VirtualClock ? 0 : WARM_UP_SECONDS);
    return decoder;
  }

  /** A chunk, with its times on the clock. The arrays are not kept. */
  public synchronized void samples(String role, Samples samples) {
    if (!closed) {
      windower.samples(role, samples);
    }
  }

  /** An event, before or after its samples. Those that the decoder does not follow are ignored. */
  public void event(String id, String label, double seconds) {
    if (spec.follows(label)) {
      synchronized (this) {
        if (!closed) {
          windower.request(new Window.Anchor(id, label, seconds));
        }
      }
    }
  }

  /** Flags the windows of a stream that has gone silent. Call it now and then. */
  public synchronized void expire(double nowSeconds) {
    if (!closed) {
      windower.expire(nowSeconds);
    }
  }

  /** Windows that are not complete get no prediction. */
  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      predictor.close();
    }
  }

  private void predict(Window window) {
    receiver.accept(
        predictor
            .predict(window)
            .setEpochId(clock.epoch().id())
            .setMadeSeconds(clock.nowSeconds())
            .build());
  }
}

package org.onsetry.decoding.live;

import java.util.ArrayDeque;
import java.util.Map;
import java.util.Queue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.onsetry.core.agent.Agent;
import org.onsetry.core.clock.Clock;
import org.onsetry.decoding.window.Window;
import org.onsetry.decoding.window.WindowSpec;
import org.onsetry.v1.Prediction;

/**
 * Answers windows in their order, as an agent of its own, so that a model which is slow or hangs
 * holds up nothing else. Windows that it cannot get to are answered as flagged. Any thread may
 * offer one.
 */
final class ModelWorker implements Agent {
  private static final String BUSY = "the model is too slow for its windows, and skipped this one";

  /** A sliding window that has waited longer gives way to a newer one. */
  private static final double STALE_SECONDS = 0.5;

  /** Bounds the memory: further windows wait without their samples. */
  private static final int MAX_WHOLE_WINDOWS = 64;

  /**
   * Beyond this the oldest get no answer. Only a graph that cannot be stopped lets it come to that.
   */
  private static final int MAX_WINDOWS = 4096;

  private static final double IDLE_SECONDS = 60;

  private record Waiting(Window window, double sinceSeconds) {}

  private final Predictor predictor;
  private final WindowSpec spec;
  private final Clock clock;
  private final Consumer<Prediction> receiver;
  private final Consumer<Window> recycler;

  // Guarded by this.
  private final Queue<Waiting> waiting = new ArrayDeque<>();
  private boolean answering;
  private boolean closed;

  /** It takes the predictor over, and closes it. */
  ModelWorker(
      Predictor predictor,
      WindowSpec spec,
      Clock clock,
      Consumer<Prediction> receiver,
      Consumer<Window> recycler) {
    this.recycler = recycler;
    this.predictor = predictor;
    this.spec = spec;
    this.clock = clock;
    this.receiver = receiver;
  }

  synchronized void offer(Window window) {
    if (waiting.size() == MAX_WINDOWS) {
      waiting.remove();
    }
    Window kept = waiting.size() < MAX_WHOLE_WINDOWS ? window : skipped(window);
    waiting.add(new Waiting(kept, clock.nowSeconds()));
  }

  @Override
  public double step() {
    for (Window window = take(); window != null; window = take()) {
      Prediction.Builder prediction;
      try {
        prediction = predictor.predict(window);
      } finally {
        answered();
      }
      if (!isClosed()) {
        receiver.accept(
            prediction.setEpochId(clock.epoch().id()).setMadeSeconds(clock.nowSeconds()).build());
      }
      recycler.accept(window);
    }
    return IDLE_SECONDS;
  }

  /** Does not wait. A model that is running is told to stop, and freed when it has. */
  synchronized void close() {
    if (closed) {
      return;
    }
    closed = true;
    if (answering) {
      predictor.interrupt();
    } else {
      predictor.close();
    }
  }

  private synchronized boolean isClosed() {
    return closed;
  }

  private synchronized @Nullable Window take() {
    Waiting next = closed ? null : waiting.poll();
    if (next == null) {
      return null;
    }
    answering = true;
    boolean stale = clock.nowSeconds() - next.sinceSeconds > STALE_SECONDS;
    return spec.slides() && stale && !waiting.isEmpty() ? skipped(next.window) : next.window;
  }

  private synchronized void answered() {
    answering = false;
    if (closed) {
      predictor.close();
    }
  }

  private static Window skipped(Window window) {
    return window.isWhole()
        ? new Window(window.anchor(), window.startSeconds(), window.endSeconds(), Map.of(), BUSY)
        : window;
  }
}

package org.onsetry.decoding.onnx;

import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * Stops a graph's run that takes too long, in real time whatever the session's clock. ONNX Runtime
 * heeds that between two operators, also inside a loop. Thread-safe.
 */
final class Deadline implements AutoCloseable {
  private static final int CHECKS_IN_LIMIT = 10;

  private static final ScheduledExecutorService WATCH =
      Executors.newSingleThreadScheduledExecutor(
          new ThreadFactoryBuilder().setDaemon(true).setNameFormat("model-watch").build());

  private final OrtSession.RunOptions options;
  private final Future<?> checks;
  private int checkCount;
  private boolean running;
  private boolean interrupted;

  Deadline(Duration limit) throws OrtException {
    options = new OrtSession.RunOptions();
    long nanos = limit.toNanos() / CHECKS_IN_LIMIT;
    // Counted in checks, so that a laptop's sleep is not taken for a hang.
    checks = WATCH.scheduleWithFixedDelay(this::check, nanos, nanos, TimeUnit.NANOSECONDS);
  }

  /** The options to run with. */
  synchronized OrtSession.RunOptions begin() throws OrtException {
    if (hasPassed() && !interrupted) {
      options.setTerminate(false);
    }
    checkCount = 0;
    running = true;
    return options;
  }

  synchronized void end() {
    running = false;
  }

  /** Whether the last run was stopped for its length. */
  synchronized boolean hasPassed() {
    return checkCount > CHECKS_IN_LIMIT;
  }

  /** Stops the run that is under way, and every later one. */
  synchronized void interrupt() {
    interrupted = true;
    terminate();
  }

  @Override
  public synchronized void close() {
    running = false;
    checks.cancel(false);
    options.close();
  }

  private synchronized void check() {
    if (running && ++checkCount > CHECKS_IN_LIMIT) {
      terminate();
    }
  }

  private void terminate() {
    try {
      options.setTerminate(true);
    } catch (OrtException e) {
      throw new IllegalStateException(e.getMessage(), e);
    }
  }
}

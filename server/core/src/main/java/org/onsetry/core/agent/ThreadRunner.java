package org.onsetry.core.agent;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.onsetry.core.clock.Clock;

/** Runs each agent on a thread of its own, in real time. */
public final class ThreadRunner implements Runner {
  /** Each look costs a wake-up, all session long: at 5 ms that is nearly 1 % of a core. */
  private static final double POLL_SECONDS = 0.025;

  /** An agent stuck in native code must not keep the others from closing their files. */
  private static final Duration STOP_TIMEOUT = Duration.ofSeconds(10);

  private final Clock clock;
  private final Set<Worker> workers = ConcurrentHashMap.newKeySet();
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private final ExecutorService background =
      Executors.newCachedThreadPool(
          new ThreadFactoryBuilder().setDaemon(true).setNameFormat("background-%d").build());

  public ThreadRunner(Clock clock) {
    this.clock = clock;
  }

  @Override
  public Clock clock() {
    return clock;
  }

  @Override
  public Running start(String name, Agent agent) {
    Worker worker = new Worker(name, agent);
    workers.add(worker);
    worker.thread.start();
    return worker;
  }

  @Override
  public Executor background() {
    return background;
  }

  @Override
  public boolean runUntil(BooleanSupplier condition, double timeoutSeconds) {
    double deadline = clock.nowSeconds() + timeoutSeconds;
    while (true) {
      Throwable thrown = failure.getAndSet(null);
      if (thrown != null) {
        Throwables.throwIfUnchecked(thrown);
        throw new IllegalStateException(thrown);
      }
      if (condition.getAsBoolean()) {
        return true;
      }
      if (clock.nowSeconds() >= deadline || Thread.currentThread().isInterrupted()) {
        return false;
      }
      LockSupport.parkNanos((long) (1e9 * Math.min(POLL_SECONDS, deadline - clock.nowSeconds())));
    }
  }

  @Override
  public void close() {
    workers.forEach(Worker::close);
    background.shutdownNow();
  }

  private final class Worker implements Running {
    private final Thread thread;
    private final Semaphore wakeUps = new Semaphore(0);
    private volatile boolean stopped;

    Worker(String name, Agent agent) {
      thread = new Thread(() -> loop(agent), name);
      thread.setDaemon(true);
    }

    private void loop(Agent agent) {
      try {
        while (!stopped) {
          wakeUps.drainPermits();
          double waitSeconds = agent.step();
          if (waitSeconds == Agent.DONE) {
            break;
          }
          if (waitSeconds > 0 && !stopped) {
            boolean unusedWoken =
                Uninterruptibles.tryAcquireUninterruptibly(
                    wakeUps, (long) (waitSeconds * 1e9), TimeUnit.NANOSECONDS);
          }
        }
      } catch (RuntimeException | Error e) {
        failure.compareAndSet(null, e);
      } finally {
        workers.remove(this);
      }
    }

    @Override
    public void wake() {
      wakeUps.release();
    }

    @Override
    public void close() {
      stopped = true;
      wake();
      if (!Thread.currentThread().equals(thread)) {
        Uninterruptibles.joinUninterruptibly(thread, STOP_TIMEOUT);
      }
    }
  }
}

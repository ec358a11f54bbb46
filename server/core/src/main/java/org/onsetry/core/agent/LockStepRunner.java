package org.onsetry.core.agent;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.onsetry.core.clock.VirtualClock;

/**
 * Steps all agents on the caller's thread in order of time, and jumps a virtual clock from each
 * step to the next. The same agents always run in the same order.
 */
public final class LockStepRunner implements Runner {
  /** Keeps time moving past an agent that always asks to be stepped again at once. */
  private static final double MIN_WAIT_SECONDS = 1e-6;

  private final VirtualClock clock;
  private final PriorityQueue<Entry> queue =
      new PriorityQueue<>(
          Comparator.<Entry>comparingDouble(entry -> entry.dueSeconds)
              .thenComparingInt(entry -> entry.order));
  private int startedCount;

  public LockStepRunner(VirtualClock clock) {
    this.clock = clock;
  }

  @Override
  public VirtualClock clock() {
    return clock;
  }

  @Override
  public synchronized Running start(String name, Agent agent) {
    Entry entry = new Entry(agent, startedCount++);
    entry.dueSeconds = clock.nowSeconds();
    queue.add(entry);
    return entry;
  }

  @Override
  public Executor background() {
    return Runnable::run;
  }

  @Override
  public boolean runUntil(BooleanSupplier condition, double timeoutSeconds) {
    double deadline = clock.nowSeconds() + timeoutSeconds;
    while (!condition.getAsBoolean()) {
      Entry entry = takeDue(deadline);
      if (entry == null) {
        if (Double.isFinite(deadline)) {
          clock.advanceTo(deadline);
        }
        return false;
      }
      reschedule(entry, entry.agent.step());
    }
    return true;
  }

  @Override
  public synchronized void close() {
    queue.clear();
  }

  private synchronized @Nullable Entry takeDue(double deadline) {
    Entry entry = queue.peek();
    if (entry == null || entry.dueSeconds > deadline) {
      return null;
    }
    queue.remove();
    entry.woken = false;
    clock.advanceTo(entry.dueSeconds);
    return entry;
  }

  private synchronized void reschedule(Entry entry, double waitSeconds) {
    if (!entry.stopped && waitSeconds != Agent.DONE) {
      entry.dueSeconds =
          clock.nowSeconds() + Math.max(entry.woken ? 0 : waitSeconds, MIN_WAIT_SECONDS);
      queue.add(entry);
    }
  }

  /** Guarded by the runner's lock. */
  private final class Entry implements Running {
    private final Agent agent;
    private final int order;
    private double dueSeconds;
    private boolean woken;
    private boolean stopped;

    Entry(Agent agent, int order) {
      this.agent = agent;
      this.order = order;
    }

    @Override
    public void wake() {
      synchronized (LockStepRunner.this) {
        woken = true;
        if (queue.remove(this)) {
          dueSeconds = clock.nowSeconds();
          queue.add(this);
        }
      }
    }

    @Override
    public void close() {
      synchronized (LockStepRunner.this) {
        stopped = true;
        queue.remove(this);
      }
    }
  }
}

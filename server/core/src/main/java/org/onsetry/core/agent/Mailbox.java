package org.onsetry.core.agent;

import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * A bounded queue to one reader who may be slow. Writers never wait: when it is full, the oldest
 * item is dropped and counted. Thread-safe.
 */
public final class Mailbox<T> implements AutoCloseable {
  private final int capacity;
  private final ArrayDeque<T> items = new ArrayDeque<>();
  private int droppedCount;
  private volatile boolean closed;
  private volatile Runnable onChange = () -> {};

  public Mailbox(int capacity) {
    this.capacity = capacity;
  }

  /** Runs the action now, and on the writer's thread after each offer and on closing. */
  public void onChange(Runnable action) {
    onChange = action;
    action.run();
  }

  /** Adds an item, unless the mailbox is closed. */
  public void offer(T item) {
    synchronized (this) {
      if (closed) {
        return;
      }
      if (items.size() == capacity) {
        items.remove();
        droppedCount++;
      }
      items.add(item);
    }
    onChange.run();
  }

  /** For a reader who must miss nothing: closes the mailbox rather than drop an item. */
  public void offerOrClose(T item) {
    if (size() == capacity) {
      close();
    }
    offer(item);
  }

  /** The oldest item, if any. What was offered before closing can still be taken. */
  public synchronized @Nullable T poll() {
    return items.poll();
  }

  public synchronized int size() {
    return items.size();
  }

  /** How many items were dropped since this was last asked. */
  public synchronized int takeDroppedCount() {
    int count = droppedCount;
    droppedCount = 0;
    return count;
  }

  public boolean isClosed() {
    return closed;
  }

  @Override
  public void close() {
    closed = true;
    onChange.run();
  }
}

package org.onsetry.archive.folder;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.onsetry.archive.history.History;
import org.onsetry.archive.journal.Entry;
import org.onsetry.archive.journal.Journal.Line;

/**
 * Keeps a running session's {@code events.tsv} and {@code summary.json} up to date. It has a
 * history of its own, so that neither a long table nor a slow disk holds up a report or a cue. Its
 * times are on the real clock, even in a simulation. Thread-safe.
 */
final class LiveTables {
  private static final Logger LOG = Logger.getLogger(LiveTables.class.getName());

  private static final long REFRESH_NANOS = 1_000_000_000;

  /**
   * The tables are made whole each time. Amid trials they wait 1 s for each 50 kB, so that a
   * session's last minute makes no more work and garbage than its first.
   */
  private static final long WAIT_NANOS_PER_BYTE = 20_000;

  private final SessionFolder folder;
  private final Queue<Line> waiting = new ConcurrentLinkedQueue<>();
  private final AtomicBoolean refreshing = new AtomicBoolean();
  private volatile long nextRefreshNanos = System.nanoTime();

  // Guarded by this.
  private final History history;
  private long nextWriteNanos = System.nanoTime();
  private boolean outdated;

  /** Takes over a history of the folder's journal as it is now. */
  LiveTables(SessionFolder folder, History history) {
    this.folder = folder;
    this.history = history;
  }

  /** Never waits. */
  void add(Line line) {
    waiting.add(line);
  }

  /** Never waits. */
  void refreshIfDue(Executor background) {
    if (System.nanoTime() - nextRefreshNanos >= 0 && refreshing.compareAndSet(false, true)) {
      nextRefreshNanos = System.nanoTime() + REFRESH_NANOS;
      background.execute(this::refresh);
    }
  }

  synchronized void write() throws IOException {
    catchUp();
    long startNanos = System.nanoTime();
    folder.writeTables(history);
    outdated = false;
    nextWriteNanos =
        startNanos + WAIT_NANOS_PER_BYTE * Files.size(SessionFiles.events(folder.path()));
  }

  private synchronized void refresh() {
    try {
      catchUp();
      if (outdated && System.nanoTime() - nextWriteNanos >= 0) {
        write();
      }
    } catch (IOException e) {
      // The journal has it all. Training and closing need the tables, and report their failure.
      LOG.log(Level.FINE, "The tables were not refreshed", e);
    } finally {
      refreshing.set(false);
    }
  }

  private void catchUp() {
    for (Line line = waiting.poll(); line != null; line = waiting.poll()) {
      history.applyAndForget(line);
      Entry entry = line.entry();
      outdated |= !(entry instanceof Entry.Probed);
      // Someone may open the tables at a break, or to see a note.
      if (entry instanceof Entry.StretchEnded
          || entry instanceof Entry.BlockEnded
          || entry instanceof Entry.Happened) {
        nextWriteNanos = System.nanoTime();
      }
    }
  }
}

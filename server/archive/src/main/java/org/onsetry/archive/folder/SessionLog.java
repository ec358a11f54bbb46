package org.onsetry.archive.folder;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.onsetry.archive.history.EventsTable;
import org.onsetry.archive.history.History;
import org.onsetry.archive.journal.Entry;
import org.onsetry.archive.journal.Journal;
import org.onsetry.archive.journal.Journal.Line;
import org.onsetry.core.Release;
import org.onsetry.core.clock.Clock;
import org.onsetry.core.clock.ClockEpoch;

/**
 * The one way in which a running session's state changes: an entry goes to the journal, then into
 * the history, and soon into {@code events.tsv} and {@code summary.json}. Guarded by the session's
 * lock, except where a method says otherwise.
 */
public final class SessionLog implements Closeable {
  private static final Logger LOG = Logger.getLogger(SessionLog.class.getName());

  /** On the real clock, even in a simulation, since it limits what a power cut can lose. */
  private static final long SYNC_NANOS = 400_000_000;

  /** The tables are made whole each time, so making their rows gets at most 1/50 of the time. */
  private static final int REFRESH_COST_FACTOR = 50;

  private static final long MIN_REFRESH_NANOS = 1_000_000_000;

  private final SessionFolder folder;
  private final Journal journal;
  private final History history;
  private final Clock clock;
  private long nextSyncNanos = System.nanoTime();

  /**
   * A second history, from which the tables are made in the background, so that neither a long
   * table nor a slow disk holds up a report or a cue. Guarded by itself.
   */
  private final History tabled;

  private final Queue<Line> untabled = new ConcurrentLinkedQueue<>();
  private final AtomicBoolean refreshing = new AtomicBoolean();
  private volatile long nextRefreshNanos = System.nanoTime();

  /**
   * @param history of the folder's journal as it is now
   * @param twin a second one like it, since a participant waits while a journal is parsed
   * @param throughDisk lets a test put a failing disk under the journal
   */
  public SessionLog(
      SessionFolder folder,
      History history,
      History twin,
      Clock clock,
      UnaryOperator<Journal.Disk> throughDisk)
      throws IOException {
    this.folder = folder;
    this.history = history;
    this.clock = clock;
    journal = new Journal(SessionFiles.journal(folder.path()), throughDisk);
    tabled = twin;
    ClockEpoch epoch = clock.epoch();
    record(
        new Entry.Opened(
            Journal.FORMAT_VERSION,
            Release.VERSION,
            epoch.anchorSeconds(),
            epoch.anchorUtc().toString()));
  }

  public History history() {
    return history;
  }

  public SessionFolder folder() {
    return folder;
  }

  public double nowSeconds() {
    return clock.nowSeconds();
  }

  public void record(Entry entry) {
    Line line = new Line(clock.epoch().id(), clock.nowSeconds(), entry);
    journal.append(line);
    apply(line, history);
    untabled.add(line);
  }

  /** Records a row of {@code events.tsv} that says something in words. */
  public void remark(String event, String text) {
    record(History.remark(event, text));
  }

  /** Why entries are not reaching the disk, with the fix. */
  public Optional<String> problem() {
    return journal
        .problem()
        .map(
            cause ->
                "The journal in %s cannot be written (%s). Free some disk space; the study then goes on."
                    .formatted(folder.path(), cause));
  }

  /** For one agent, which calls it without the lock, since a disk can be slow. */
  public void syncIfDue() {
    if (System.nanoTime() - nextSyncNanos >= 0 || journal.problem().isPresent()) {
      journal.sync();
      nextSyncNanos = System.nanoTime() + SYNC_NANOS;
    }
  }

  public void refreshTablesIfDue(Executor background) {
    if (System.nanoTime() - nextRefreshNanos >= 0 && refreshing.compareAndSet(false, true)) {
      background.execute(this::refreshTables);
    }
  }

  /** For training and closing, which need the tables to be current. */
  public void writeTables() throws IOException {
    synchronized (tabled) {
      catchUp();
      folder.writeTables(tabled);
    }
  }

  @Override
  public void close() throws IOException {
    journal.close();
  }

  private void refreshTables() {
    synchronized (tabled) {
      long start = System.nanoTime();
      long spentNanos = 0;
      try {
        if (catchUp()) {
          Iterable<String> events = EventsTable.lines(tabled);
          spentNanos = System.nanoTime() - start;
          folder.writeTables(events, tabled);
        }
      } catch (IOException e) {
        // The journal has it all. Training and closing need the tables, and report their failure.
        LOG.log(Level.FINE, "The tables were not refreshed", e);
      } finally {
        nextRefreshNanos = start + Math.max(MIN_REFRESH_NANOS, REFRESH_COST_FACTOR * spentNanos);
        refreshing.set(false);
      }
    }
  }

  private static void apply(Line line, History to) {
    if (line.entry() instanceof Entry.StretchBegan) {
      to.forgetSpentCues();
    }
    to.apply(line);
  }

  /** Returns whether any of the new lines can have changed the tables. */
  @CanIgnoreReturnValue
  private boolean catchUp() {
    boolean changed = false;
    for (Line line = untabled.poll(); line != null; line = untabled.poll()) {
      apply(line, tabled);
      changed |= !(line.entry() instanceof Entry.Probed);
    }
    return changed;
  }
}

package org.onsetry.archive.folder;

import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.UnaryOperator;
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
  /** On the real clock, even in a simulation, since it limits what a power cut can lose. */
  private static final long SYNC_NANOS = 400_000_000;

  private final SessionFolder folder;
  private final Journal journal;
  private final History history;
  private final Clock clock;
  private final LiveTables tables;
  private long nextSyncNanos = System.nanoTime();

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
    tables = new LiveTables(folder, twin);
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
    history.applyAndForget(line);
    tables.add(line);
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
    tables.refreshIfDue(background);
  }

  /** For training and closing, which need the tables to be current. */
  public void writeTables() throws IOException {
    tables.write();
  }

  @Override
  public void close() throws IOException {
    journal.close();
  }
}

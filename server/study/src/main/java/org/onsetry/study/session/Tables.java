package org.onsetry.study.session;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.onsetry.study.history.EventsTable;
import org.onsetry.study.history.History;
import org.onsetry.study.history.Summary;

/**
 * Keeps {@code events.tsv} and {@code summary.json} close behind the journal. They are drafted
 * under the session's lock and written without it, so that a slow disk holds up no report.
 */
final class Tables {
  /** They are made whole each time, so drafting gets at most this share of the time. */
  private static final int ONE_PART_IN = 50;

  private static final long MIN_INTERVAL_NANOS = 1_000_000_000;

  private record Draft(int number, String events, Summary summary) {}

  private final SessionFolder folder;
  private final History history;
  private long dueNanos = System.nanoTime();
  private int draftCount;
  private volatile @Nullable Draft newest;

  /** Guarded by this. */
  private int writtenNumber;

  Tables(SessionFolder folder, History history) {
    this.folder = folder;
    this.history = history;
  }

  /** Under the session's lock. Returns whether it was time for one. */
  boolean draftIfDue() {
    long start = System.nanoTime();
    if (start - dueNanos < 0) {
      return false;
    }
    draft();
    dueNanos = start + Math.max(MIN_INTERVAL_NANOS, ONE_PART_IN * (System.nanoTime() - start));
    return true;
  }

  /** Under the session's lock, for training and closing, which need them to be current. */
  void writeNow() throws IOException {
    draft();
    writeDraft();
  }

  /** Writes the newest draft, unless that has been tried. */
  synchronized void writeDraft() throws IOException {
    Draft draft = newest;
    if (draft != null && draft.number() > writtenNumber) {
      writtenNumber = draft.number();
      folder.write(SessionFolder.EVENTS, draft.events());
      folder.writeJson(SessionFolder.SUMMARY, draft.summary());
    }
  }

  private void draft() {
    newest = new Draft(++draftCount, EventsTable.format(history), Summary.of(history));
  }
}

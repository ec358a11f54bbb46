package org.onsetry.study.session;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.onsetry.archive.folder.SessionFiles;
import org.onsetry.archive.folder.SessionFolder;
import org.onsetry.archive.folder.SessionLog;
import org.onsetry.archive.history.EventsTable;
import org.onsetry.archive.history.History;
import org.onsetry.archive.journal.Entry;
import org.onsetry.study.paradigm.Columns;

class LongSessionTest {
  private static final String CROWDS =
      """
      blocks:
        - repeat: 12
          blocks:
            - {paradigm: monitoring, duration: 20 s, gap: 1 to 3 s, walkers: 100}
      """;

  @TempDir Path folder;
  private final SessionHarness booth = new SessionHarness(1000);

  @AfterEach
  void close() {
    booth.close();
  }

  @Test
  void forgetsMostCuesAndMakesTheSameTable() throws IOException {
    Path session = booth.start(folder, CROWDS);
    booth.runIntoTrial(1, 0);
    booth.session.pause("Itchy cap");
    booth.runner.runFor(5);
    booth.session.unpause("");
    booth.finish();

    History whole = SessionFolder.history(session);
    History running = new History();
    History.replay(SessionFiles.journal(session), running::applyAndForget);
    assertThat(running.onsets()).hasSizeLessThan(whole.onsets().size() / 2);
    assertThat(EventsTable.format(running)).isEqualTo(EventsTable.format(whole));
  }

  @Test
  void aLongTableWaitsAmidTrials() throws IOException {
    Entry.Label look = new Entry.Label("look", "look-gorilla", Columns.NONE);
    assertThat(longTableAfter(new Entry.Looked(1, 2, look, List.of())))
        .doesNotContain("look-gorilla");
  }

  @Test
  void aLongTableGetsANoteAtOnce() throws IOException {
    assertThat(longTableAfter(History.note("Sneezed"))).contains("Sneezed");
  }

  @Test
  void collectsGarbageBeforeABlockAtMostEveryFourMinutes() {
    AtomicLong minutes = new AtomicLong();
    List<Long> collected = new ArrayList<>();
    GarbageBreaks breaks =
        new GarbageBreaks(() -> MINUTES.toNanos(minutes.get()), () -> collected.add(minutes.get()));
    for (long blockStart : new long[] {0, 3, 6, 9, 10, 30}) {
      minutes.set(blockStart);
      breaks.takeIfDue();
    }
    assertThat(collected).containsExactly(6L, 10L, 30L);
  }

  /** The table has 5 MB, and so would wait for 100 s. */
  private String longTableAfter(Entry entry) throws IOException {
    Path session = booth.start(folder, CROWDS);
    booth.runIntoTrial(0, 0);
    booth.session.close();
    try (SessionFolder opened = SessionFolder.open(session);
        SessionLog log =
            new SessionLog(
                opened,
                SessionFolder.history(session),
                SessionFolder.history(session),
                booth.runner.clock(),
                UnaryOperator.identity())) {
      for (int i = 0; i < 500; i++) {
        log.record(History.note("x".repeat(10_000)));
      }
      log.writeTables();
      log.record(entry);
      log.refreshTablesIfDue(Runnable::run);
    }
    return Files.readString(SessionFiles.events(session));
  }
}

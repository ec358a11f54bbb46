package org.onsetry.archive.history;

import static java.util.stream.Collectors.joining;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.onsetry.archive.journal.Entry;
import org.onsetry.protocol.Block;
import org.onsetry.study.paradigm.Columns;
import org.onsetry.study.paradigm.Response;

/** Makes {@code events.tsv} from a session's history. */
public final class EventsTable {
  /** The status of a trial that was done with a stimulus out of view. */
  public static final String OUT_OF_VIEW = "out-of-view";

  /** The column that says so of each row that shows something, if the renderer told. */
  private static final String IN_VIEW = "in_view";

  private static final List<String> FIXED =
      List.of(
          "onset",
          "duration",
          "trial_type",
          "response_time",
          "planned_onset",
          "recording",
          "event",
          "block",
          "condition",
          "trial",
          "attempt",
          "valid",
          "status");

  private static final CharMatcher BREAKS =
      CharMatcher.javaIsoControl().or(CharMatcher.anyOf("\u2028\u2029"));

  /**
   * What a spreadsheet would run. A number, or a sign alone, is harmless. Text that looks escaped
   * already is escaped too, so that it reads back as typed. A list of numbers, such as {@code
   * -1;n/a;2}, is harmless too.
   */
  private static final Pattern FORMULA =
      Pattern.compile("[=@].+|[+-](?![\\d.]*$|[\\d.]+;[\\d.;n/a-]*$).+|'+[=@+-].*");

  /** A finished row: its cells as they are written, with tabs between them. */
  private record PackedRow(SessionTime stamp, List<String> columns, String cells) {
    String line(Set<String> allColumns) {
      List<String> own = Splitter.on('\t').splitToList(cells);
      StringJoiner line = new StringJoiner("\t", "", "\n");
      for (String column : allColumns) {
        int index = columns.indexOf(column);
        line.add(index < 0 ? cell(null) : own.get(index));
      }
      return line.toString();
    }
  }

  private final List<PackedRow> rows = new ArrayList<>();
  private final Interner<List<String>> columnLists = Interners.newStrongInterner();

  /** The newest row, which can be changed until the next is added. */
  private @Nullable Row last;

  private final Map<String, String> predictions = new HashMap<>();

  private final CodeColumns codes;
  private final DroppedFrameLog droppedFrames;
  private final Map<Segment.TrialRun, Columns> dwells;

  private EventsTable(History history) {
    codes = history.codes;
    droppedFrames = history.droppedFrames;
    dwells = history.interactions.dwells.byTrial(history.cues.values());
  }

  public static String format(History history) {
    return String.join("", lines(history));
  }

  /** With their line ends. Each is made as it is read, so the whole text is never in memory. */
  public static Iterable<String> lines(History history) {
    EventsTable table = new EventsTable(history);
    Optional<GameHistory> gameHistory = history.gameHistory();
    List<Segment> segments = gameHistory.map(game -> game.segments).orElse(history.segments);
    TrialIndex index = new TrialIndex(segments);
    segments.forEach(table::addSegment);
    gameHistory.ifPresent(game -> game.rows.forEach(table::addReported));
    double sortSeconds = 0;
    for (CueOutcome cue : history.cues.values()) {
      if (cue.isLive()) {
        table.addLive(cue);
        continue;
      }
      // A cue with no time of its own stays behind the one that was sent before it.
      boolean follows = cue.trial != null && cue.trial.trial > 0 && cue.plannedSeconds().isEmpty();
      sortSeconds =
          cue.onsetSeconds()
              .orElse(cue.plannedSeconds().orElse(follows ? sortSeconds : cue.sent.seconds()));
      table.addCue(cue, cue.sent.at(sortSeconds));
    }
    for (History.UncuedEvent each : history.uncuedEvents) {
      Segment segment = gameHistory.isPresent() ? index.segmentAt(each.stamp()) : each.segment();
      table.add(each.stamp(), each.label(), segment, null).put("onset", each.stamp().seconds());
    }
    for (ReportedEvent each : history.interactions.all) {
      SessionTime when =
          index.trialAt(each.start) == null ? Interactions.settled(each) : each.start;
      Segment segment = index.segmentAt(when);
      Segment.TrialRun trial = index.trialAt(when);
      boolean recorded = !each.start.recording().isEmpty();
      table.addReported(
          gameHistory.isPresent()
              ? gameHistory.get().place(each, segment, trial)
              : new GameHistory.Located(each, each.start, recorded, segment, trial));
    }
    return table.sortedLines();
  }

  private void addSegment(Segment segment) {
    BlockAttempt attempt = segment.attempt;
    boolean shown = !Double.isNaN(segment.firstSeconds);
    Columns measures = Columns.NONE;
    if (segment.equals(attempt.segments.get(attempt.segments.size() - 1))) {
      attempt.decoded.elementSet().forEach(each -> predictions.put(each.cueId(), each.predicted()));
      for (Map.Entry<String, Double> measure : attempt.measures.entrySet()) {
        measures = measures.with(measure.getKey(), measure.getValue());
      }
    }
    SessionTime stamp = shown ? segment.sent.at(segment.firstSeconds) : segment.sent;
    Row row =
        add(stamp, new Entry.Label("block", segment.began.trialType(), measures), segment, null);
    row.putOnset(CodeColumns.blockId(segment.firstCueId), segment.firstSeconds);
    row.put("duration", segment.lastSeconds - segment.firstSeconds);
    if (attempt.whyNotValid().isEmpty()) {
      row.setStatus(shown, segment.isOpen() ? "running" : segment.status);
    }
  }

  private void addLive(CueOutcome cue) {
    if (cue.label != null && cue.tookEffect()) {
      double onset = cue.onsetSeconds().orElseThrow();
      Row row = add(cue.sent.at(onset), cue.label, cue.segment, cue.trial);
      row.put("onset", onset);
      row.cells.remove(Columns.RESPONSE_TIME);
    }
  }

  private void addCue(CueOutcome cue, SessionTime stamp) {
    boolean shown = cue.onsetSeconds().isPresent();
    boolean awaited = !shown && cue.segment != null && cue.segment.isOpen();
    if (cue.label != null && !cue.isWithdrawn() && !awaited) {
      Row row = add(stamp, cue.label, cue.segment, cue.trial);
      row.putOnset(cue.id, cue.onsetSeconds().orElse(Double.NaN));
      row.put("duration", cue.shownSeconds());
      row.put("planned_onset", cue.plannedSeconds().orElse(Double.NaN));
      // A paradigm may have scored a press from another step's onset.
      if (cue.trial == null
          || !cue.trial.stimulusId.equals(cue.id)
          || (cue.trial.window != null && !cue.takesPresses())) {
        row.cells.remove(Columns.RESPONSE_TIME);
      }
      if (!row.cells.containsKey(Columns.RESPONSE_TIME)) {
        cue.answer().ifPresent(answer -> row.put(Columns.RESPONSE_TIME, cue.secondsTo(answer)));
      }
      row.putOwn(cue.playbackColumns());
      cue.inView.ifPresent(seen -> row.cells.put(IN_VIEW, seen.toString()));
      if (predictions.containsKey(cue.id)) {
        row.cells.put("predicted", predictions.get(cue.id));
      }
      if (!shown || !row.cells.containsKey("status")) {
        row.setStatus(shown, cue.status());
      }
      putFlicker(row, cue);
    } else if (shown && !cue.flicker.isEmpty()) {
      Entry.Label label = new Entry.Label(FlickerColumns.EVENT, FlickerColumns.EVENT, Columns.NONE);
      Row row = add(stamp, label, cue.segment, cue.trial);
      row.put("onset", cue.onsetSeconds().orElseThrow());
      row.put("duration", cue.stayedSeconds());
      row.cells.remove(Columns.RESPONSE_TIME);
      putFlicker(row, cue);
    }
    for (int index = 0; index < cue.responses().size(); index++) {
      Response response = cue.responses().get(index);
      Columns columns =
          Columns.NONE
              .with("response", response.triggerId())
              .with(
                  "choice",
                  response.choice().isPresent() ? response.choice().getAsInt() : Double.NaN);
      Entry.Label label = new Entry.Label("response", "response", columns);
      Row row = add(stamp.at(response.seconds()), label, cue.segment, cue.trial);
      row.putOnset(CodeColumns.responseId(cue.id, index), response.seconds());
      row.put(Columns.RESPONSE_TIME, cue.secondsTo(response));
    }
  }

  private void putFlicker(Row row, CueOutcome cue) {
    if (!cue.flicker.isEmpty()) {
      cue.flicker
          .with(FlickerColumns.DROPPED_FRAMES, cue.droppedFrames(droppedFrames))
          .forEach(
              (column, value) -> {
                String own = row.cells.put(column, value);
                if (own != null && !own.equals(value)) {
                  row.cells.put("own_" + column, own);
                }
              });
    }
  }

  private void addReported(GameHistory.Located located) {
    ReportedEvent reported = located.reported();
    Row row = add(located.stamp(), reported.label, located.segment(), located.trial());
    row.putOnset(reported.id, reported.onsetSeconds());
    row.put("duration", reported.durationSeconds);
    boolean stimulus = reported.label.event().equals("stimulus");
    if (!stimulus && reported.label.columns().text(Columns.RESPONSE_TIME).isEmpty()) {
      row.cells.remove(Columns.RESPONSE_TIME);
    }
    if (!located.recorded()) {
      row.setStatus(false, "interrupted");
    } else if (stimulus && !row.cells.containsKey("status")) {
      row.setStatus(true, "shown");
    }
  }

  private Row add(
      SessionTime stamp,
      Entry.Label label,
      @Nullable Segment segment,
      Segment.@Nullable TrialRun trial) {
    packLast();
    Row row = new Row(stamp);
    last = row;
    row.cells.put("event", label.event());
    row.cells.put("trial_type", label.trialType());
    row.cells.put("recording", stamp.recording());
    row.cells.put("valid", "true");
    if (segment != null) {
      row.cells.put("block", segment.attempt.block);
      row.cells.put("condition", segment.began.condition());
      row.put("attempt", segment.attempt.number);
      row.putOwn(segment.began.factors());
      if (trial != null) {
        row.put("trial", trial.trial + 1);
        row.putOwn(
            segment.began.factors().isTrue(Block.PRACTICE)
                ? trial.columns.makingRoomFor(Block.PRACTICE).with(Block.PRACTICE, true)
                : trial.columns);
        row.putOwn(dwells.getOrDefault(trial, Columns.NONE));
        if (!trial.done) {
          row.setStatus(false, segment.isOpen() && !trial.cutOff ? "running" : "interrupted");
        } else if (trial.outOfView) {
          row.setStatus(false, OUT_OF_VIEW);
        }
      }
      // A redo's row says why its attempt was given up, and so goes with it.
      boolean lasts = History.REMARKS.contains(label.event()) && !label.event().equals("redo");
      if (trial != null || !lasts) {
        segment.attempt.whyNotValid().ifPresent(status -> row.setStatus(false, status));
      }
    }
    if (label.event().equals(LookColumns.LOOK)) {
      LookColumns.OWN.forEach(row.cells::remove);
    }
    row.putOwn(label.columns());
    return row;
  }

  /** Maps of a whole session's cells would outlive a collection, and pile up as old garbage. */
  private void packLast() {
    if (last != null) {
      codes.fill(last.eventId, last.onsetSeconds, last.cells);
      List<String> columns = columnLists.intern(List.copyOf(last.cells.keySet()));
      String cells = last.cells.values().stream().map(EventsTable::cell).collect(joining("\t"));
      rows.add(new PackedRow(last.stamp, columns, cells));
      last = null;
    }
  }

  private Iterable<String> sortedLines() {
    packLast();
    rows.sort(
        Comparator.<PackedRow>comparingInt(row -> row.stamp.serverRun())
            .thenComparingDouble(row -> row.stamp.seconds()));
    Set<String> columns = new LinkedHashSet<>(FIXED);
    rows.forEach(row -> columns.addAll(row.columns));
    String header = columns.stream().map(EventsTable::cell).collect(joining("\t", "", "\n"));
    return Iterables.concat(List.of(header), Lists.transform(rows, row -> row.line(columns)));
  }

  /** Keeps text to its one cell, and keeps a spreadsheet from running it. */
  public static String cell(@Nullable String value) {
    String text = value == null ? "" : BREAKS.replaceFrom(value, ' ').strip();
    if (text.isEmpty()) {
      return "n/a";
    }
    if ("=@+-'".indexOf(text.charAt(0)) >= 0 && FORMULA.matcher(text).matches()) {
      text = "'" + text;
    }
    return text.indexOf('"') < 0 ? text : '"' + text.replace("\"", "\"\"") + '"';
  }

  private static final class Row {
    final SessionTime stamp;
    final Map<String, String> cells = new LinkedHashMap<>();
    String eventId = "";
    double onsetSeconds = Double.NaN;

    Row(SessionTime stamp) {
      this.stamp = stamp;
    }

    void put(String column, double value) {
      if (Double.isFinite(value)) {
        cells.put(column, Columns.format(value));
      }
    }

    /** For an event that can have a code. */
    void putOnset(String id, double seconds) {
      eventId = id;
      onsetSeconds = seconds;
      put("onset", seconds);
    }

    /** A protocol's or paradigm's columns, which must not take the place of the fixed ones. */
    void putOwn(Columns columns) {
      columns.forEach(
          (column, value) -> {
            boolean taken =
                (FIXED.contains(column) && !column.equals(Columns.RESPONSE_TIME))
                    || column.equals(IN_VIEW);
            cells.put(taken ? "own_" + column : column, value);
          });
    }

    void setStatus(boolean valid, String status) {
      cells.put("valid", Boolean.toString(valid));
      cells.put("status", status);
    }
  }
}

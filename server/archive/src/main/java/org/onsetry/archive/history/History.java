package org.onsetry.archive.history;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.ImmutableSetMultimap;
import com.google.common.collect.Iterables;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.SetMultimap;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.onsetry.archive.journal.Entry;
import org.onsetry.archive.journal.Journal;
import org.onsetry.archive.journal.Journal.Line;
import org.onsetry.archive.journal.Latencies;
import org.onsetry.core.input.BadInputException;
import org.onsetry.protocol.adaptation.Decision;
import org.onsetry.protocol.paradigms.game.Game;
import org.onsetry.study.paradigm.Columns;
import org.onsetry.v1.After;
import org.onsetry.v1.Blanked;
import org.onsetry.v1.FilmFrame;
import org.onsetry.v1.Note;
import org.onsetry.v1.Report;

/**
 * A session's state, as a fold over its journal. A live session and a resumed one get theirs by the
 * same {@link #apply}. Not thread-safe.
 */
public final class History {
  private static final int MAX_TEXT_LENGTH = 10_000;

  /** The column for users' words, and for reasons. */
  public static final String TEXT = "text";

  /** The event that names a stream which was on offer and not recorded. */
  public static final String UNRECORDED = "unrecorded";

  /** The event at which a simulator outside the server was found to feed the session. */
  public static final String SIMULATED = "simulated";

  /** The event that records the participant's screening for photosensitive epilepsy. */
  public static final String SCREENING = "screening";

  /** The event at which a thing, sound or parameter takes a live value. It has no marker. */
  public static final String LIVE = "live";

  /** The columns that give the first and last sample behind a live value. */
  public static final String WINDOW_START = "window_start";

  public static final String WINDOW_END = "window_end";

  /** The events that are about the session, and not about what a participant was shown or did. */
  public static final Set<String> REMARKS =
      Set.of(
          "note",
          "channel",
          "pause",
          "unpause",
          "override",
          "skip",
          "redo",
          "recenter",
          SCREENING,
          "blank",
          "resume",
          "stop",
          "warning",
          "left-out",
          "model",
          LookColumns.GAZE,
          UNRECORDED,
          SIMULATED);

  /**
   * A trial that ended less than this before its signal was lost does not count: its epoch reaches
   * beyond its end, and a crash takes the samples that were not written yet.
   */
  public static final double SIGNAL_MARGIN_SECONDS = 1;

  private static final String BAD_CHANNEL = "bad-channel";

  /** A row that is not a cue, such as a note or a pause. */
  record UncuedEvent(SessionTime stamp, Entry.Label label, @Nullable Segment segment) {}

  final Map<String, CueOutcome> cues = new LinkedHashMap<>();
  final List<Segment> segments = new ArrayList<>();
  final List<UncuedEvent> uncuedEvents = new ArrayList<>();
  final Map<String, BlockAttempt> attempts = new LinkedHashMap<>();
  final DroppedFrameLog droppedFrames = new DroppedFrameLog();
  final Interactions interactions = new Interactions();
  final CodeColumns codes = new CodeColumns();
  double maxClockUncertaintySeconds;

  private final Map<String, Entry.Trained> models = new LinkedHashMap<>();
  private final Map<String, List<String>> loadFailures = new HashMap<>();

  /** By a film's ID in the scene, the cue that last showed it. */
  private final Map<String, CueOutcome> filmCues = new HashMap<>();

  private final List<Note> notes = new ArrayList<>();

  /** Cues with a row that are neither shown nor withdrawn. They are few, so counting is quick. */
  private final Set<CueOutcome> unshown = new HashSet<>();

  private final SetMultimap<String, String> badChannels = LinkedHashMultimap.create();

  /** How many segments a model has been trained on. Their trials are never taken back. */
  private int trainedCount;

  /** Null unless a game has joined. */
  private @Nullable GameTrials gameTrials;

  private String lastEpoch = "";
  private String rendererId = "";
  private int lastSequence;
  private Optional<ReportedEvent> lastReportedEvent = Optional.empty();

  private Optional<Entry.GazeValidated> gazeValidation = Optional.empty();
  private String gazeProblem = "";
  private int onsetCount;
  private int lateCount;
  private Latencies latencies = Latencies.NONE;
  private SessionTime now = new SessionTime(0, "", 0);
  private Entry.Stood standing = Entry.Stood.NOTHING;
  private @Nullable Double lagsSinceSeconds;
  private @Nullable Segment open;
  private Entry.@Nullable Ended ended;

  /** Refuses a damaged journal: a session that went on from it could repeat or miss trials. */
  public static History read(Path journal) {
    History history = new History();
    replay(journal, history::apply);
    return history;
  }

  /** Hands over each line, and refuses a damaged journal likewise. */
  public static void replay(Path journal, Consumer<Line> reader) {
    Journal.read(
        journal,
        reader,
        line -> {
          throw new BadInputException(
              journal
                  + ":"
                  + line
                  + ": this line is damaged. Restore the file from a copy. As it is, the session can be reported and exported.");
        });
  }

  /** From all the lines that are whole. See {@link Journal#read}. */
  public static History read(Path journal, IntConsumer damage) {
    History history = new History();
    Journal.read(journal, history::apply, damage);
    return history;
  }

  public void apply(Line line) {
    Entry entry = line.entry();
    if (entry instanceof Entry.Opened) {
      // Only a crash leaves one open.
      endSegment("interrupted", recordedUntilSeconds() - SIGNAL_MARGIN_SECONDS);
      lagsSinceSeconds = null;
      now = new SessionTime(now.serverRun() + 1, "", line.seconds());
    }
    now = now.at(line.seconds());
    lastEpoch = line.epoch();
    if (entry instanceof Entry.Reported reported) {
      apply(reported);
    } else if (entry instanceof Entry.Cued cued) {
      apply(cued);
    } else if (entry instanceof Entry.RendererJoined joined) {
      apply(joined);
    } else if (entry instanceof Entry.Probed && gameTrials != null) {
      gameTrials.lastHeard = now;
    } else if (entry instanceof Entry.RecordingBegan began) {
      now = new SessionTime(now.serverRun(), began.file(), line.seconds());
    } else if (entry instanceof Entry.RecordingLagged lagged) {
      lagsSinceSeconds = lagged.sinceSeconds();
    } else if (entry instanceof Entry.Stood stood) {
      standing = stood;
    } else if (entry instanceof Entry.LatenciesSet set) {
      latencies = set.latencies();
    } else if (entry instanceof Entry.StretchBegan began) {
      open = new Segment(attempt(began.block()), began, now);
      open.attempt.segments.add(open);
      segments.add(open);
    } else if (entry instanceof Entry.StretchEnded over) {
      endSegment(over.status(), requireNonNullElse(over.signalUntilSeconds(), now.seconds()));
    } else if (entry instanceof Entry.BlockEnded over) {
      attempt(over.block()).end(over.status(), over.measures());
    } else if (entry instanceof Entry.BlockReopened reopened) {
      BlockAttempt before = attempt(reopened.block());
      before.measures = requireNonNullElse(reopened.measuresSoFar(), before.measures);
      attempts.put(before.block, before.again());
    } else if (entry instanceof Entry.Trained trained) {
      models.put(trained.name(), trained);
      trainedCount = segments.size();
    } else if (entry instanceof Entry.TakenBack taken) {
      attempt(taken.block()).takeBack(taken.firstTrial());
    } else if (entry instanceof Entry.Happened happened) {
      addUncued(now, happened.label());
    } else if (entry instanceof Entry.LooksSought) {
      interactions.hasFixations = true;
    } else if (entry instanceof Entry.Looked look) {
      interactions.apply(look, now);
      gazeProblem = "";
    } else if (entry instanceof Entry.GazeValidated validated) {
      gazeValidation = Optional.of(validated);
    } else if (entry instanceof Entry.Coded coded) {
      codes.add(coded);
    } else if (entry instanceof Entry.Ended last) {
      ended = last;
      if (gameTrials != null) {
        gameTrials.cutOff();
      }
    } else if (open != null) {
      applyInSegment(entry, open);
    }
  }

  /**
   * For a running session. As {@link #apply}, but between segments it forgets the cues that leave
   * no trace in the tables, such as those that send a walker off. They are most of a session's
   * cues.
   */
  public void applyAndForget(Line line) {
    if (line.entry() instanceof Entry.StretchBegan) {
      forgetSpentCues();
    }
    apply(line);
  }

  /** The newest attempt at a block, which may not have begun. */
  public BlockAttempt attempt(String block) {
    return attempts.computeIfAbsent(block, BlockAttempt::new);
  }

  /** The measured onset of each cue that was shown, by its ID. */
  public Map<String, Double> onsets() {
    Map<String, Double> onsets = new LinkedHashMap<>();
    cues.forEach((id, cue) -> cue.onsetSeconds().ifPresent(seconds -> onsets.put(id, seconds)));
    return onsets;
  }

  /** Of the cues that have a row in {@code events.tsv}, how many were shown. */
  public int onsetCount() {
    return onsetCount + (gameTrials == null ? 0 : gameTrials.onsetCount);
  }

  public int lateCount() {
    return lateCount;
  }

  /** Trials that were done with a stimulus out of view, in the newest attempts. */
  public int outOfViewCount() {
    return attempts.values().stream().mapToInt(each -> each.outOfViewTrials().size()).sum();
  }

  /** Skipped by the renderer, or due and never reported. */
  public int missingCount() {
    return (int) unshown.stream().filter(CueOutcome::isMissing).count();
  }

  /**
   * Whether this report of the renderer's is in the journal, from this run of the server or not.
   */
  public boolean hasReport(String renderer, int sequence) {
    return renderer.equals(rendererId) && sequence <= lastSequence;
  }

  /** The row that the last report began, if it was a look, a grab or a game's event. */
  public Optional<ReportedEvent> lastReportedEvent() {
    return lastReportedEvent;
  }

  /** The newest, also from before a resume. */
  public Optional<Entry.GazeValidated> gazeValidation() {
    return gazeValidation;
  }

  /** Why gaze is too poor to give looks; empty if it is not. */
  public String gazeProblem() {
    return gazeProblem;
  }

  /** Whether a block or a game was running at this time, in this run of the server. */
  public boolean wasRunningAt(double seconds) {
    return Lists.reverse(segments).stream()
        .takeWhile(each -> each.sent.serverRun() == now.serverRun())
        .filter(each -> each.sent.seconds() <= seconds)
        .findFirst()
        .filter(each -> each.isOpen() || seconds <= each.endedSeconds())
        .isPresent();
  }

  /** Whether the game, if there is one, has said that it is over. */
  public boolean isGameOver() {
    return gameTrials != null && gameTrials.over;
  }

  /** The blocks that the game, if there is one, has begun. */
  public List<BlockAttempt> gameBlocks() {
    return gameHistory().map(game -> game.attempts).orElse(List.of());
  }

  Optional<GameHistory> gameHistory() {
    return Optional.ofNullable(gameTrials).map(game -> new GameHistory(game, segments));
  }

  public Optional<CueOutcome> cue(String id) {
    return Optional.ofNullable(cues.get(id));
  }

  /**
   * Whether this run of the server sent it. A report that outlived its server is mapped onto a
   * clock that the cue's recording never had, so it is journalled but gives no onset.
   */
  public boolean isCurrent(CueOutcome cue) {
    return cue.sent.serverRun() == now.serverRun();
  }

  /** The newest of each name. */
  public Map<String, Entry.Trained> models() {
    return Collections.unmodifiableMap(models);
  }

  /** What a preload could not load; empty until the renderer has answered. */
  public Optional<List<String>> loadFailures(String preloadId) {
    return Optional.ofNullable(loadFailures.get(preloadId));
  }

  public boolean hasShownFilms() {
    return !filmCues.isEmpty();
  }

  /** Why a film of the open segment has broken off, if one has. */
  public Optional<String> filmFailure() {
    return Optional.ofNullable(open).map(segment -> segment.filmFailure);
  }

  /** By role, the channels that are marked as bad. */
  public ImmutableSetMultimap<String, String> badChannels() {
    return ImmutableSetMultimap.copyOf(badChannels);
  }

  /** The entry for a row that says something in words. */
  public static Entry remark(String event, String text) {
    return new Entry.Happened(new Entry.Label(event, event, Columns.NONE.with(TEXT, text)));
  }

  /**
   * The entry for a row which says that a live value has stopped following and why, or follows
   * again.
   */
  public static Entry hold(Decision decision) {
    String cause = decision.isHeld() ? decision.cause() : "follows again";
    Columns columns = Columns.NONE.with("signal", decision.value()).with("cause", cause);
    return new Entry.Happened(new Entry.Label("hold", decision.parameter(), columns));
  }

  /** Who blanked the display, as a sentence. */
  public static String describe(Blanked blanked) {
    return switch (blanked.getCause()) {
      case BLANK_CAUSE_PARTICIPANT -> "The participant blanked the display.";
      case BLANK_CAUSE_EXPERIMENTER -> "The experimenter blanked the display.";
      default -> "The renderer lost the server during flicker, and blanked the display.";
    };
  }

  /** The entry for an experimenter's note. */
  public static Entry note(String text) {
    if (text.isBlank()) {
      throw new BadInputException("The note is empty. Write something.");
    }
    requireShort(text);
    return remark("note", text);
  }

  /** Refuses a text that is too long for a row. */
  public static void requireShort(String text) {
    if (text.length() > MAX_TEXT_LENGTH) {
      throw new BadInputException("Keep the text within " + MAX_TEXT_LENGTH + " characters.");
    }
  }

  /** The entry that marks a channel as bad, or as good again. */
  public static Entry channelMark(String role, String label, boolean bad) {
    Columns columns = Columns.NONE.with("role", role).with("channel", label);
    return new Entry.Happened(
        new Entry.Label("channel", bad ? BAD_CHANNEL : "good-channel", columns));
  }

  /** The entries that invalidate the trials done after this time, in this run of the server. */
  public List<Entry.TakenBack> doneAfter(double seconds) {
    Map<String, Integer> firstTrials = new LinkedHashMap<>();
    for (Segment segment : segments.subList(trainedCount, segments.size())) {
      BlockAttempt attempt = segment.attempt;
      // A block that was redone, skipped or not passed stays as it is.
      boolean decided =
          !attempt.isNewest() || (attempt.hasEnded() && !attempt.status.equals("done"));
      if (!decided && segment.sent.serverRun() == now.serverRun()) {
        segment.trials.values().stream()
            .filter(run -> run.done && run.doneSeconds > seconds)
            .forEach(run -> firstTrials.merge(attempt.block, run.trial, Math::min));
      }
    }
    return firstTrials.entrySet().stream()
        .map(first -> new Entry.TakenBack(first.getKey(), first.getValue()))
        .toList();
  }

  /** The texts of the rows with this event, such as {@link #UNRECORDED}, in order. */
  public List<String> remarks(String event) {
    return uncuedEvents.stream()
        .map(UncuedEvent::label)
        .filter(label -> label.event().equals(event))
        .flatMap(label -> label.columns().text(TEXT).stream())
        .toList();
  }

  public List<Note> notes() {
    return Collections.unmodifiableList(notes);
  }

  public Latencies latencies() {
    return latencies;
  }

  /** How many runs of the server the session has had. */
  public int serverRunCount() {
    return now.serverRun();
  }

  /** The time of the newest entry. */
  public double lastSeconds() {
    return now.seconds();
  }

  /** The same, unless the recording has fallen behind. */
  public double recordedUntilSeconds() {
    return requireNonNullElse(lagsSinceSeconds, now.seconds());
  }

  public Entry.Stood standing() {
    return standing;
  }

  /** A line for an entry that is added after the session, with the time of the newest. */
  public Line lineAtEnd(Entry entry) {
    return new Line(lastEpoch, now.seconds(), entry);
  }

  public Optional<Entry.Ended> ended() {
    return Optional.ofNullable(ended);
  }

  /** The ID of the cue that a report is about; empty if it is about none. */
  public static String cueIdOf(Report report) {
    return switch (report.getKindCase()) {
      case ONSET -> report.getOnset().getCueId();
      case END -> report.getEnd().getCueId();
      case SKIPPED -> report.getSkipped().getCueId();
      case FIRED -> report.getFired().getCueId();
      default -> "";
    };
  }

  /** The newest segment keeps all of its own, since a cue to come may follow one. */
  private void forgetSpentCues() {
    Segment newest = Iterables.getLast(segments, null);
    boolean placesNext = false;
    for (CueOutcome cue : Lists.reverse(List.copyOf(cues.values()))) {
      if (!placesNext && cue.isSpent() && !Objects.equals(cue.segment, newest)) {
        cues.remove(cue.id);
      } else if (!cue.isLive()) {
        // A row with no time of its own is sorted behind the cue that was sent before it.
        placesNext = cue.onsetSeconds().isEmpty() && cue.plannedSeconds().isEmpty();
      }
    }
  }

  private void applyInSegment(Entry entry, Segment segment) {
    if (entry instanceof Entry.TrialSent sent) {
      segment.trials.put(sent.trial(), new Segment.TrialRun(sent.trial(), sent.columns()));
    } else if (entry instanceof Entry.TrialDone done) {
      segment.attempt.results.add(done.result());
      segment.attempt.trialSeconds += done.trialSeconds();
      Segment.TrialRun run = segment.trials.get(done.result().trial());
      if (run != null) {
        run.done = true;
        run.doneSeconds = now.seconds();
        run.trialSeconds = done.trialSeconds();
        run.columns = done.result().columns();
      }
    } else if (entry instanceof Entry.Decoded decoded) {
      segment.attempt.decoded.add(decoded);
    } else if (entry instanceof Entry.Adapted adapted) {
      Decision decision = adapted.decision();
      segment.attempt.decisions.add(decision);
      if (!adapted.unlisted()) {
        Columns columns =
            Columns.NONE
                .with("value", decision.value())
                .with("signal", decision.signal() == null ? Double.NaN : decision.signal())
                .with("cause", decision.cause());
        addUncued(now, new Entry.Label("adaptation", decision.parameter(), columns));
      }
    }
  }

  private void apply(Entry.RendererJoined joined) {
    if (!joined.renderer().getId().equals(rendererId)) {
      rendererId = joined.renderer().getId();
      lastSequence = 0;
      interactions.cutOff();
      if (gameTrials != null) {
        gameTrials.cutOff();
      } else if (Game.is(joined.renderer())) {
        gameTrials = new GameTrials();
      }
    }
  }

  private void apply(Entry.Cued cued) {
    Segment.TrialRun trial = open == null ? null : open.trials.get(cued.trial());
    After after = cued.cue().getAfter();
    CueOutcome outcome =
        new CueOutcome(
            cued,
            now,
            cues.get(after.getCueId()),
            cues.get(after.getNotBeforeEndOf()),
            open,
            trial);
    cues.put(outcome.id, outcome);
    if (outcome.label != null && !outcome.isLive()) {
      unshown.add(outcome);
    }
    if (open != null && open.firstCueId.isEmpty() && cued.cue().hasTargetSeconds()) {
      open.firstCueId = outcome.id;
      open.looksAround =
          cued.cue().getActionsList().stream().anyMatch(a -> a.getSetRoom().getLookAround());
    }
    if (trial != null) {
      trial.add(outcome);
    }
  }

  private void apply(Entry.Reported reported) {
    Report report = ReportTimes.toServer(reported.raw(), reported.mapping());
    lastSequence = report.getSequence();
    lastReportedEvent =
        gameTrials == null ? Optional.empty() : gameTrials.apply(report, now, latencies);
    if (lastReportedEvent.isPresent()) {
      noteUncertainty(reported);
    }
    CueOutcome outcome = cues.get(cueIdOf(report));
    if (outcome != null && isCurrent(outcome)) {
      outcome.apply(report, latencies, now.seconds());
      if (report.hasOnset()) {
        outcome.films.keySet().forEach(id -> filmCues.put(id, outcome));
      }
      if (outcome.isWithdrawn()) {
        unshown.remove(outcome);
      } else if (outcome.onsetSeconds().isPresent() && unshown.remove(outcome)) {
        onsetCount++;
        lateCount += outcome.late ? 1 : 0;
      }
      noteUncertainty(reported);
    } else if (report.hasInteraction() && !segments.isEmpty()) {
      lastReportedEvent = interactions.apply(report.getInteraction(), now, latencies);
    } else if (report.hasFilmFrame()) {
      apply(report.getFilmFrame());
    } else if (report.hasLoaded()) {
      loadFailures.put(report.getLoaded().getPreloadId(), report.getLoaded().getFailuresList());
    } else if (report.hasInput() && !now.recording().isEmpty()) {
      Columns button = Columns.NONE.with("response", report.getInput().getButton());
      addUncued(
          now.at(report.getInput().getClientSeconds() - latencies.inputSeconds()),
          new Entry.Label("button", "button", button));
    } else if (report.hasDroppedFrames()) {
      droppedFrames.add(now.serverRun(), report.getDroppedFrames());
    } else if (report.hasBlanked()) {
      Blanked blanked = report.getBlanked();
      addUncued(
          now.at(blanked.getDisplay().getClientSeconds() + latencies.displaySeconds()),
          new Entry.Label("blank", "blank", Columns.NONE.with(TEXT, describe(blanked))));
    } else if (report.hasRecentered() && !now.recording().isEmpty()) {
      addUncued(
          now.at(report.getRecentered().getClientSeconds()),
          new Entry.Label("recenter", "recenter", Columns.NONE.with(TEXT, "By the headset.")));
    }
    lastReportedEvent.ifPresent(event -> event.id = rendererId + "/" + lastSequence);
  }

  private void apply(FilmFrame frame) {
    CueOutcome cue = filmCues.get(frame.getThingId());
    FilmLag lag = cue == null ? null : cue.films.get(frame.getThingId());
    if (cue == null || lag == null || !isCurrent(cue)) {
      return;
    }
    if (frame.getFailure().isEmpty()) {
      lag.add(frame);
    } else if (cue.segment != null) {
      cue.segment.filmFailure =
          "the renderer could not play %s to its end. %s"
              .formatted(lag.film.getFile(), frame.getFailure());
    }
  }

  private void noteUncertainty(Entry.Reported reported) {
    maxClockUncertaintySeconds =
        Math.max(maxClockUncertaintySeconds, reported.mapping().uncertaintySeconds());
  }

  private void addUncued(SessionTime stamp, Entry.Label label) {
    uncuedEvents.add(new UncuedEvent(stamp, label, open));
    if (label.event().equals("channel")) {
      Set<String> marks = badChannels.get(label.columns().text("role").orElse(""));
      String channel = label.columns().text("channel").orElse("");
      if (label.trialType().equals(BAD_CHANNEL)) {
        marks.add(channel);
      } else {
        marks.remove(channel);
      }
    } else if (label.event().equals(LookColumns.GAZE)) {
      gazeProblem =
          label.trialType().equals(LookColumns.POOR) ? label.columns().text(TEXT).orElse("") : "";
    } else if (label.event().equals("note")) {
      String text = label.columns().text(TEXT).orElse("");
      notes.add(Note.newBuilder().setSeconds(stamp.seconds()).setText(text).build());
    }
  }

  private void endSegment(String status, double recordedUntilSeconds) {
    if (open != null) {
      open.recordedUntilSeconds = recordedUntilSeconds;
      open.status = status;
      open.runSeconds = now.seconds() - open.sent.seconds();
      open = null;
    }
  }
}

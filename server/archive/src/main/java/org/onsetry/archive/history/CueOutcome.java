package org.onsetry.archive.history;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.onsetry.archive.journal.Entry;
import org.onsetry.archive.journal.Latencies;
import org.onsetry.protocol.Block;
import org.onsetry.study.paradigm.Columns;
import org.onsetry.study.paradigm.Response;
import org.onsetry.v1.Action;
import org.onsetry.v1.After;
import org.onsetry.v1.AreaOfInterest;
import org.onsetry.v1.Cue;
import org.onsetry.v1.EndReason;
import org.onsetry.v1.Fired;
import org.onsetry.v1.Moment;
import org.onsetry.v1.Report;
import org.onsetry.v1.SkipReason;
import org.onsetry.v1.Skipped;
import org.onsetry.v1.Thing;
import org.onsetry.v1.Trigger;

/**
 * What became of one cue, as far as the renderer has said. Times that leave this class are on the
 * server's clock with latencies applied; those inside are display times, NaN until reported.
 */
public final class CueOutcome {
  /** A frame's time may be predicted, and its mapping be off, but by far less than this. */
  private static final double IMPOSSIBLE_SECONDS = 1;

  /** How long a report may still have been on its way when a segment was cut off. */
  private static final double UNDER_WAY_SECONDS = 0.25;

  /** Two reports of one frame may be mapped onto the server's clock a little apart. */
  private static final double SAME_FRAME_SECONDS = 0.002;

  /** The events that a trial is about. Feedback and prompts may go unseen. */
  private static final Set<String> MUST_BE_SEEN = Set.of("stimulus", "cue", "mask");

  final String id;
  final SessionTime sent;
  final Entry.@Nullable Label label;
  final @Nullable Segment segment;
  final Segment.@Nullable TrialRun trial;

  /** See {@link FlickerColumns}. */
  final Columns flicker;

  final List<AreaOfInterest> areas;
  boolean late;

  /** Empty if it shows nothing, or the renderer does not say. */
  Optional<Boolean> inView = Optional.empty();

  private final @Nullable CueOutcome anchor;
  private final @Nullable CueOutcome joined;
  private final After after;
  private final double targetSeconds;
  private final double durationSeconds;
  private final boolean opens;
  private final boolean canEndEarly;
  private final boolean shows;

  /** The triggers whose firing is an answer, as a grab or a look away is not. */
  private final Set<String> answers;

  private final Set<String> presses;
  private final boolean leavesShown;

  /** The cue whose buttons answer it: itself, or one that makes a single event with it. */
  private @Nullable CueOutcome window;

  /** A cue that only waits for a press, while what this one has shown stays. */
  private @Nullable CueOutcome sequel;

  /** It was sent before its trial's first response window. */
  private final boolean precedesWindow;

  // A session keeps every cue, and most have neither of these: so they share the empty list.
  private ImmutableList<Fired> firings = ImmutableList.of();
  private ImmutableList<Response> responses = ImmutableList.of();

  boolean onlySounds;
  private double onset = Double.NaN;
  private double end = Double.NaN;
  private boolean endedByTrigger;
  double latencySeconds;

  /** By ID, the films that it shows. */
  final Map<String, FilmLag> films;

  /** From its onset on the display to that of its sound, by the audio clock; NaN if not told. */
  private double soundLagSeconds = Double.NaN;

  /** The same, between what the participant sees and hears. */
  private double soundDelaySeconds = Double.NaN;

  /** The cue that plays its sound: itself, or one that makes a single event with it. */
  private CueOutcome heard = this;

  private @Nullable Skipped skipped;

  CueOutcome(
      Entry.Cued cued,
      SessionTime sent,
      @Nullable CueOutcome anchor,
      @Nullable CueOutcome joined,
      @Nullable Segment segment,
      Segment.@Nullable TrialRun trial) {
    Cue cue = cued.cue();
    this.sent = sent;
    this.anchor = anchor;
    this.joined = joined;
    this.segment = segment;
    this.trial = trial;
    id = cue.getId();
    label = cued.label();
    areas = cue.getTask().getAreasList();
    after = cue.getAfter();
    targetSeconds = cue.hasTargetSeconds() ? cue.getTargetSeconds() : sent.seconds();
    durationSeconds = cue.getDurationSeconds();
    opens = durationSeconds > 0 || cue.getTriggersCount() > 0;
    canEndEarly = cue.getTriggersList().stream().anyMatch(Trigger::getEndsCue);
    List<Action> actions = cue.getActionsList();
    flicker = FlickerColumns.of(actions);
    shows = actions.stream().anyMatch(Action::hasShow);
    onlySounds = !shows && actions.stream().anyMatch(CueOutcome::isHeard);
    films =
        actions.stream()
            .map(Action::getShow)
            .filter(Thing::hasFilm)
            .collect(
                ImmutableMap.toImmutableMap(
                    Thing::getId, thing -> new FilmLag(thing.getFilm()), (first, last) -> last));
    answers =
        cue.getTriggersList().stream()
            .filter(trigger -> trigger.hasPress() || trigger.getEndsCue())
            .map(Trigger::getId)
            .collect(ImmutableSet.toImmutableSet());
    presses =
        cue.getTriggersList().stream()
            .filter(Trigger::hasPress)
            .map(Trigger::getId)
            .collect(ImmutableSet.toImmutableSet());
    leavesShown = shows && cue.getEndActionsCount() == 0;
    precedesWindow = trial != null && trial.window == null;
    window = presses.isEmpty() ? null : this;
    if (anchor != null && after.getDelaySeconds() == 0 && !isLive()) {
      pairWith(anchor, label == null && actions.isEmpty() && !presses.isEmpty());
    }
  }

  /** A stimulus and the wait for its answer may be two cues, which are one event. */
  private void pairWith(CueOutcome earlier, boolean onlyWaits) {
    boolean beside = after.getMoment() == Moment.MOMENT_ONSET;
    if (beside && earlier.window != null && window == null) {
      window = earlier.window;
    }
    if (beside && !earlier.shows && label != null) {
      earlier.onlySounds |= onlySounds;
      earlier.heard = onlySounds ? this : earlier.heard;
    }
    if (onlyWaits && earlier.window == null && Objects.equals(earlier.trial, trial)) {
      if (beside) {
        earlier.window = this;
        onlySounds = earlier.onlySounds;
        heard = earlier.heard;
      } else if (after.getMoment() == Moment.MOMENT_END && earlier.leavesShown) {
        earlier.window = this;
        earlier.sequel = this;
      }
    }
  }

  private static boolean isHeard(Action action) {
    return action.hasPlay()
        || action.getSetProperty().hasGain()
        || action.getSetProperty().hasFrequencyHz();
  }

  public String id() {
    return id;
  }

  /** Whether it sets a live value. Such a cue is due at once, and is no event of the design. */
  public boolean isLive() {
    return label != null && label.event().equals(History.LIVE);
  }

  /** Of a live cue: it was applied, and what it changes had not gone by then. */
  boolean tookEffect() {
    return !Double.isNaN(onset) && !(anchor != null && anchor.displayedEnd() <= onset);
  }

  /** Its onset on the display, or else a time before which that cannot come. */
  public double earliestSeconds() {
    double seconds = 0;
    CueOutcome cue = this;
    for (; Double.isNaN(cue.onset) && cue.anchor != null; cue = cue.anchor) {
      boolean waits = cue.after.getMoment() == Moment.MOMENT_END && !cue.anchor.canEndEarly;
      seconds += cue.after.getDelaySeconds() + (waits ? cue.anchor.durationSeconds : 0);
    }
    return seconds + (Double.isNaN(cue.onset) ? cue.targetSeconds : cue.onset);
  }

  public Optional<Entry.Label> label() {
    return Optional.ofNullable(label);
  }

  /** If it is the cue with which a block starts or goes on: the block's {@code trial_type}. */
  public Optional<String> opensSegment() {
    return Optional.ofNullable(segment)
        .filter(each -> each.firstCueId.equals(id))
        .map(each -> each.began.trialType());
  }

  public boolean isPractice() {
    return segment != null && segment.began.factors().isTrue(Block.PRACTICE);
  }

  public OptionalDouble onsetSeconds() {
    return known(perceivedOnset());
  }

  /** A cue that is never open ends at its onset. */
  public OptionalDouble endSeconds() {
    return known(displayedEnd() + latencySeconds);
  }

  /** When it was due: its target, or the reported moment that it follows plus its delay. */
  public OptionalDouble plannedSeconds() {
    return known(due() + latencySeconds);
  }

  public List<Response> responses() {
    return responses;
  }

  /** No more reports of it will come. */
  public boolean isOver() {
    return skipped != null || !Double.isNaN(displayedEnd());
  }

  /** It is over with its segment, and has no row and no part in one. */
  boolean isSpent() {
    return isOver()
        && segment != null
        && !segment.isOpen()
        && label == null
        && responses.isEmpty()
        && flicker.isEmpty()
        && areas.isEmpty()
        && films.isEmpty();
  }

  /** It was never meant to be shown after all: it was cancelled, or its trigger never fired. */
  boolean isWithdrawn() {
    return skipped != null
        && (skipped.getReason() == SkipReason.SKIP_REASON_CANCELLED
            || skipped.getReason() == SkipReason.SKIP_REASON_UNREACHED);
  }

  /** Why it cannot count as shown, once the renderer has said so or is too long in saying. */
  public Optional<String> failure(double nowSeconds, double graceSeconds) {
    if (skipped != null) {
      boolean isBranch = after.getMoment() == Moment.MOMENT_TRIGGER;
      return isBranch && isWithdrawn()
          ? Optional.empty()
          : Optional.of(("the renderer skipped a cue. " + skipped.getDetail()).strip());
    }
    double expected;
    if (!Double.isNaN(onset)) {
      expected = durationSeconds > 0 && Double.isNaN(end) ? onset + durationSeconds : Double.NaN;
    } else if (!Double.isNaN(end)) {
      expected = Double.NEGATIVE_INFINITY;
    } else {
      double due = Double.isNaN(due()) && anchor != null ? anchor.displayedEnd() : due();
      if (joined != null) {
        due = Math.max(due, joined.displayedEnd());
      }
      expected = Math.max(due, sent.seconds());
    }
    return nowSeconds > expected + graceSeconds
        ? Optional.of("the renderer did not report a cue.")
        : Optional.empty();
  }

  /**
   * Of a cue with no onset: it was skipped, or fell due in its segment. Others were only sent
   * ahead.
   */
  boolean isMissing() {
    return segment == null
        || (!segment.isOpen()
            && (skipped != null || due() < segment.endedSeconds() - UNDER_WAY_SECONDS));
  }

  /** Whether a button answers it. */
  boolean takesPresses() {
    return window != null;
  }

  public Optional<Response> firstPress() {
    return responses.stream().filter(each -> presses.contains(each.triggerId())).findFirst();
  }

  /**
   * The response that gives its row's response time. For a stimulus, that may be a later step's
   * press.
   */
  Optional<Response> answer() {
    Optional<Response> own =
        responses.stream().filter(each -> answers.contains(each.triggerId())).findFirst();
    if (window != null) {
      return own.isPresent() ? own : window.firstPress();
    }
    if (trial == null || trial.window == null || !isStimulus()) {
      return own;
    }
    Optional<Response> press = trial.window.firstPress();
    if (trial.stimulusId.equals(id)) {
      return press.filter(each -> precedesWindow || secondsTo(each) >= 0).or(() -> own);
    }
    return own.or(() -> press.filter(unused -> precedesWindow));
  }

  /** From the onset of what is being shown, which may be the cue before. */
  double secondsTo(Response response) {
    return anchor != null && equals(anchor.sequel)
        ? anchor.secondsTo(response)
        : response.seconds() - perceivedOnset();
  }

  /** How long what it presents was there; NaN if that is not known. */
  double shownSeconds() {
    CueOutcome last = sequel != null && !Double.isNaN(sequel.onset) ? sequel : this;
    return opens ? last.displayedEnd() - onset : Double.NaN;
  }

  /** The same for scenery too, which stays until its segment ends. */
  double stayedSeconds() {
    return leavesShown && sequel == null && segment != null
        ? segment.lastSeconds - (onset + latencySeconds)
        : shownSeconds();
  }

  /** How many frames were dropped while it stayed; NaN if that is not known. */
  double droppedFrames(DroppedFrameLog log) {
    double from = onset + SAME_FRAME_SECONDS;
    return stayedSeconds() >= 0
        ? log.count(sent.serverRun(), from, from + stayedSeconds())
        : Double.NaN;
  }

  boolean isStimulus() {
    return label != null && label.event().equals("stimulus");
  }

  /** "shown", "late", "skipped" or "unreported". */
  String status() {
    if (Double.isNaN(onset)) {
      return skipped == null ? "unreported" : "skipped";
    }
    return late ? "late" : "shown";
  }

  /** Takes in a report whose times are on the server's clock. */
  void apply(Report report, Latencies latencies, double arrivalSeconds) {
    if (report.hasOnset() || report.hasEnd()) {
      double seconds =
          (report.hasOnset() ? report.getOnset().getDisplay() : report.getEnd().getDisplay())
              .getClientSeconds();
      if (!(seconds > sent.seconds() - IMPOSSIBLE_SECONDS
          && seconds < arrivalSeconds + IMPOSSIBLE_SECONDS)) {
        skipped =
            Skipped.newBuilder()
                .setDetail(
                    "The time that it gave is impossible. It must report on the clock that it"
                        + " probes with.")
                .build();
        return;
      }
    }
    switch (report.getKindCase()) {
      case ONSET -> {
        onset = report.getOnset().getDisplay().getClientSeconds();
        late = report.getOnset().getLate();
        if (report.getOnset().hasInView()) {
          noteView(report.getOnset().getInView());
        }
        latencySeconds = onlySounds ? latencies.audioSeconds() : latencies.displaySeconds();
        double lag = report.getOnset().getSoundClientSeconds() - onset;
        if (report.getOnset().hasSoundClientSeconds() && Math.abs(lag) < IMPOSSIBLE_SECONDS) {
          soundLagSeconds = lag;
          soundDelaySeconds = lag + latencies.audioSeconds() - latencies.displaySeconds();
        }
      }
      case END -> {
        end = report.getEnd().getDisplay().getClientSeconds();
        endedByTrigger = report.getEnd().getReason() == EndReason.END_REASON_TRIGGER;
      }
      case SKIPPED -> skipped = report.getSkipped();
      default -> {
        Fired fired = report.getFired();
        double seconds = fired.getInputClientSeconds() - latencies.inputSeconds();
        firings = appended(firings, fired);
        responses =
            appended(
                responses,
                new Response(
                    fired.getTriggerId(),
                    seconds,
                    seconds - perceivedOnset(),
                    fired.hasChoice() ? OptionalInt.of(fired.getChoice()) : OptionalInt.empty()));
      }
    }
    if (trial != null && onsetSeconds().isPresent()) {
      trial.firstSeconds = Math.min(trial.firstSeconds, onsetSeconds().getAsDouble());
    }
    if (segment != null && !isLive()) {
      onsetSeconds().ifPresent(segment::include);
      endSeconds().ifPresent(segment::include);
    }
  }

  /** Whether its trial is valid only if it was in view. */
  public boolean mustBeSeen() {
    return label != null && MUST_BE_SEEN.contains(label.event());
  }

  /** Whether its trial has had such a cue out of view. */
  public boolean isTrialOutOfView() {
    return trial != null && trial.outOfView;
  }

  private void noteView(boolean seen) {
    inView = Optional.of(seen);
    if (trial != null && segment != null) {
      trial.outOfView |= !seen && !segment.looksAround && mustBeSeen();
    }
  }

  /** What its row says of its films, and of a sound that goes with something seen. */
  Columns playbackColumns() {
    Columns columns =
        onlySounds || Double.isNaN(soundDelaySeconds)
            ? Columns.NONE
            : Columns.NONE.with("sound_delay", soundDelaySeconds);
    OptionalDouble lag = films.values().stream().mapToDouble(film -> film.secondsUntil(end)).max();
    return Double.isFinite(lag.orElse(Double.NaN))
        ? columns.with(FilmFrames.LAG, lag.getAsDouble())
        : columns;
  }

  /** A sound by itself begins when the audio clock says. */
  private double perceivedOnset() {
    boolean byEar = onlySounds && !Double.isNaN(heard.soundLagSeconds);
    return onset + latencySeconds + (byEar ? heard.soundLagSeconds : 0);
  }

  private double displayedEnd() {
    return opens ? end : onset;
  }

  /**
   * Where time ends it, this is not the reported end, so that a dropped frame shows as an error.
   */
  private double dueEnd() {
    return endedByTrigger || durationSeconds == 0 ? displayedEnd() : onset + durationSeconds;
  }

  private double due() {
    if (anchor == null) {
      return targetSeconds;
    }
    double moment =
        switch (after.getMoment()) {
          case MOMENT_ONSET -> anchor.onset;
          case MOMENT_TRIGGER ->
              anchor.firings.stream()
                  .filter(fired -> fired.getTriggerId().equals(after.getTriggerId()))
                  .mapToDouble(fired -> fired.getDisplay().getClientSeconds())
                  .findFirst()
                  .orElse(Double.NaN);
          default -> anchor.dueEnd();
        };
    double due = moment + after.getDelaySeconds();
    return joined == null ? due : Math.max(due, joined.dueEnd());
  }

  private static <T> ImmutableList<T> appended(List<T> list, T last) {
    return ImmutableList.<T>builder().addAll(list).add(last).build();
  }

  private static OptionalDouble known(double seconds) {
    return Double.isNaN(seconds) ? OptionalDouble.empty() : OptionalDouble.of(seconds);
  }
}

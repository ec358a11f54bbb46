package org.onsetry.study.session;

import com.google.common.base.Preconditions;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onsetry.archive.history.CueOutcome;
import org.onsetry.archive.journal.Entry;
import org.onsetry.protocol.adaptation.LiveTarget;
import org.onsetry.study.paradigm.Columns;
import org.onsetry.study.paradigm.Response;
import org.onsetry.study.paradigm.Script;
import org.onsetry.study.paradigm.Step;
import org.onsetry.v1.Action;
import org.onsetry.v1.After;
import org.onsetry.v1.Cue;
import org.onsetry.v1.Moment;
import org.onsetry.v1.Pointer;
import org.onsetry.v1.Task;
import org.onsetry.v1.Trigger;

/**
 * Turns the steps that a paradigm writes for one trial, or for a lead-in, into cues that are
 * chained onto those before them. Once they are sent, it tells how the trial went.
 */
final class TrialScript implements Script {
  /** Time for a result to reach the server, and the next trial's cues the renderer. */
  private static final double RESULT_GAP_SECONDS = 0.1;

  /** A moment that the trial's result waits for. */
  private record Awaited(CueStep step, Moment moment) {
    OptionalDouble seconds() {
      return moment == Moment.MOMENT_END ? step.endSeconds() : step.onsetSeconds();
    }
  }

  final int trial;

  private final CueSender sender;
  private final LiveValues values;
  private final List<CueStep> steps = new ArrayList<>();
  private final List<CueStep> mainLine = new ArrayList<>();
  private Supplier<Columns> scorer = () -> Columns.NONE;

  /** The steps that the scorer reads; null for all. */
  private @Nullable List<Step> deciding;

  private @Nullable CueStep last;
  private Task task;

  TrialScript(int trial, CueSender sender, LiveValues values, @Nullable TrialScript before) {
    this.trial = trial;
    this.sender = sender;
    this.values = values;
    last = before == null ? null : before.last;
    task = before == null ? Task.getDefaultInstance() : before.task;
  }

  @Override
  public Step then() {
    CueStep step = add();
    // Following a cue that has ended already would make this one late.
    if (last == null || last.isOver()) {
      step.cue.setTargetSeconds(sender.soonSeconds());
    } else {
      step.cue.setAfter(after(last, Moment.MOMENT_END));
    }
    mainLine.add(step);
    last = step;
    return step;
  }

  @Override
  public Step during(Step other, double delaySeconds) {
    CueStep step = add();
    step.cue.setAfter(after(other, Moment.MOMENT_ONSET).setDelaySeconds(delaySeconds));
    return step;
  }

  @Override
  public Step on(Step other, String triggerId) {
    CueStep step = add();
    step.cue.setAfter(after(other, Moment.MOMENT_TRIGGER).setTriggerId(triggerId));
    return step;
  }

  @Override
  public void score(Supplier<Columns> newScorer) {
    scorer = newScorer;
    deciding = null;
  }

  @Override
  public void scoreAfter(List<Step> decidingSteps, Supplier<Columns> newScorer) {
    scorer = newScorer;
    deciding = List.copyOf(decidingSteps);
  }

  /**
   * For a trial that has waited for the result of the one before: it starts at that one's end, but
   * no sooner than it can have arrived. Both are counted in frames, so the network's delay shows in
   * neither.
   */
  void followResultOf(TrialScript before) {
    CueStep previous = before.last;
    Optional<Awaited> result =
        before
            .awaited()
            .filter(each -> each.seconds().isPresent())
            .max(Comparator.comparingDouble(each -> each.seconds().orElseThrow()));
    if (mainLine.isEmpty() || previous == null || result.isEmpty()) {
      return;
    }
    CueStep first = mainLine.get(0);
    double blankSeconds = isBlank(first) ? first.cue.getDurationSeconds() : 0;
    boolean outlasted =
        previous.endSeconds().orElse(Double.NaN) < result.get().seconds().orElseThrow();
    if (blankSeconds >= RESULT_GAP_SECONDS && !outlasted) {
      // An opening blank is gap enough, and nobody sees that it was sent after it had begun.
      first.cue.setAfter(after(previous, Moment.MOMENT_END).setDelaySeconds(blankSeconds));
      first.cue.clearDurationSeconds();
    } else {
      first.cue.setAfter(
          after(result.get().step(), result.get().moment())
              .setDelaySeconds(RESULT_GAP_SECONDS)
              .setNotBeforeEndOf(previous.cue.getId()));
    }
  }

  void send() {
    for (CueStep step : mainLine) {
      if (!step.cue.hasTask()) {
        step.cue.setTask(task.toBuilder().clearCorrectTriggerIds().clearRare().clearAreas());
      }
      task = step.cue.getTask();
    }
    steps.forEach(CueStep::send);
  }

  /** Adds a step that follows no other, for {@link #sendUnchained}. */
  Step unchained() {
    return add();
  }

  /** Sends the steps so far, to be shown as soon as they can be, and forgets them. */
  void sendUnchained() {
    for (CueStep step : steps) {
      step.cue.setTargetSeconds(sender.soonSeconds());
      step.send();
    }
    steps.clear();
  }

  boolean isOver() {
    return steps.stream().allMatch(CueStep::isOver);
  }

  /** Whether its score, and whether it is valid, can no longer change. */
  boolean isScorable() {
    return awaited().allMatch(each -> each.step().isOver() || each.seconds().isPresent());
  }

  boolean isOutOfView() {
    return outcomes().anyMatch(CueOutcome::isTrialOutOfView);
  }

  Optional<String> failure(double nowSeconds, double graceSeconds) {
    return outcomes().flatMap(cue -> cue.failure(nowSeconds, graceSeconds).stream()).findFirst();
  }

  Columns scored() {
    Columns score = withAnticipation(scorer.get());
    List<Pointer> pointers =
        triggers()
            .map(
                each ->
                    each.hasDwell() ? each.getDwell().getPointer() : each.getChoose().getPointer())
            .filter(pointer -> pointer != Pointer.POINTER_UNSPECIFIED)
            .toList();
    return pointers.isEmpty() ? score : score.withTracker(!pointers.contains(Pointer.POINTER_HEAD));
  }

  /** Marks a press that came before the stimulus was visible, and so cannot be an answer to it. */
  private Columns withAnticipation(Columns score) {
    if (score.isEmpty() || triggers().noneMatch(Trigger::hasPress)) {
      return score;
    }
    Optional<Response> first =
        outcomes()
            .flatMap(cue -> cue.firstPress().stream())
            .min(Comparator.comparingDouble(Response::seconds));
    return score.withAnticipation(
        first.filter(press -> press.reactionSeconds() < 0).isPresent() || score.isBeforeOnset());
  }

  /** From the first onset of its main line to the last end. */
  double measuredSeconds() {
    DoubleSummaryStatistics times = new DoubleSummaryStatistics();
    for (CueStep step : mainLine) {
      step.onsetSeconds().ifPresent(times);
      step.endSeconds().ifPresent(times);
    }
    return times.getCount() == 0 ? 0 : times.getMax() - times.getMin();
  }

  private Stream<Awaited> awaited() {
    return steps.stream()
        .flatMap(
            step ->
                deciding == null || deciding.contains(step)
                    ? Stream.of(new Awaited(step, Moment.MOMENT_END))
                    : step.outcome != null && step.outcome.mustBeSeen()
                        ? Stream.of(new Awaited(step, Moment.MOMENT_ONSET))
                        : Stream.empty());
  }

  /** Whether only its end matters. */
  private boolean isBlank(CueStep step) {
    return step.label == null
        && step.cue.getActionsCount() + step.cue.getTriggersCount() == 0
        && steps.stream()
            .map(other -> other.cue.getAfter())
            .noneMatch(
                start ->
                    start.getCueId().equals(step.cue.getId())
                        && start.getMoment() == Moment.MOMENT_ONSET);
  }

  private Stream<Trigger> triggers() {
    return steps.stream().flatMap(step -> step.cue.getTriggersList().stream());
  }

  private Stream<CueOutcome> outcomes() {
    return steps.stream().map(step -> step.outcome).filter(Objects::nonNull);
  }

  private CueStep add() {
    CueStep step = new CueStep();
    steps.add(step);
    return step;
  }

  private static After.Builder after(Step step, Moment moment) {
    return After.newBuilder().setCueId(((CueStep) step).cue.getId()).setMoment(moment);
  }

  /** A cue under construction until it is sent, and from then on a view of its outcome. */
  private final class CueStep implements Step, LiveTarget.Holder {
    final Cue.Builder cue = Cue.newBuilder().setId(sender.newId());
    private final List<LiveTarget> followed = new ArrayList<>();
    private Entry.@Nullable Label label;
    private @Nullable CueOutcome outcome;

    void send() {
      // Chosen here, so that the record says for certain whether the eyes or the head counted.
      Pointer pointer = sender.rendererHas("gaze") ? Pointer.POINTER_GAZE : Pointer.POINTER_HEAD;
      for (Trigger.Builder trigger : cue.getTriggersBuilderList()) {
        if (trigger.hasDwell() && trigger.getDwell().getPointer() == Pointer.POINTER_UNSPECIFIED) {
          trigger.getDwellBuilder().setPointer(pointer);
        } else if (trigger.getChoose().getDwellSeconds() > 0
            && trigger.getChoose().getPointer() == Pointer.POINTER_UNSPECIFIED) {
          trigger.getChooseBuilder().setPointer(pointer);
        }
      }

      CueOutcome sent = sender.send(cue.build(), trial, label);
      outcome = sent;
      followed.forEach(target -> values.follow(target, sent, trial));
    }

    @Override
    public void follow(LiveTarget target) {
      atOnset(values.whole(target));
      followed.add(target);
    }

    boolean isOver() {
      return outcome != null && outcome.isOver();
    }

    @Override
    public Step atOnset(Action action) {
      unsent().addActions(action);
      return this;
    }

    @Override
    public Step atEnd(Action action) {
      unsent().addEndActions(action);
      return this;
    }

    @Override
    public Step lasting(double seconds) {
      Preconditions.checkArgument(
          seconds >= 0 && Double.isFinite(seconds), "A step cannot last %s s", seconds);
      unsent().setDurationSeconds(seconds);
      return this;
    }

    @Override
    public Step notBeforeEndOf(Step other) {
      Preconditions.checkState(unsent().hasAfter(), "The step follows none");
      cue.getAfterBuilder().setNotBeforeEndOf(((CueStep) other).cue.getId());
      return this;
    }

    @Override
    public Step trigger(Trigger.Builder trigger) {
      unsent().addTriggers(trigger);
      return this;
    }

    @Override
    public Step task(Task.Builder task) {
      unsent().setTask(task);
      return this;
    }

    @Override
    public Step record(String event, String trialType, Columns columns) {
      unsent();
      label = new Entry.Label(event, trialType, columns);
      return this;
    }

    @Override
    public OptionalDouble onsetSeconds() {
      return outcome == null ? OptionalDouble.empty() : outcome.onsetSeconds();
    }

    @Override
    public OptionalDouble endSeconds() {
      return outcome == null ? OptionalDouble.empty() : outcome.endSeconds();
    }

    @Override
    public double eyesLostShare() {
      return sender.eyeLoss.share(
          onsetSeconds().orElse(Double.NaN), endSeconds().orElse(Double.NaN));
    }

    @Override
    public List<Response> responses() {
      return outcome == null ? List.of() : outcome.responses();
    }

    @CanIgnoreReturnValue
    private Cue.Builder unsent() {
      Preconditions.checkState(outcome == null, "The step has been sent already");
      return cue;
    }
  }
}

package org.onsetry.simulator.cue;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.onsetry.simulator.scene.RenderedScene;
import org.onsetry.simulator.scene.View;
import org.onsetry.v1.Action;
import org.onsetry.v1.After;
import org.onsetry.v1.BlankCause;
import org.onsetry.v1.Cancel;
import org.onsetry.v1.Cue;
import org.onsetry.v1.DroppedFrames;
import org.onsetry.v1.End;
import org.onsetry.v1.EndReason;
import org.onsetry.v1.FilmFrame;
import org.onsetry.v1.Fired;
import org.onsetry.v1.FollowCuesResponse;
import org.onsetry.v1.Input;
import org.onsetry.v1.LatePolicy;
import org.onsetry.v1.Moment;
import org.onsetry.v1.Onset;
import org.onsetry.v1.Report;
import org.onsetry.v1.SkipReason;
import org.onsetry.v1.Skipped;
import org.onsetry.v1.Thing;
import org.onsetry.v1.Trigger;

/**
 * Turns cues into changes of the scene and reports, frame by frame, as cue.proto prescribes. It
 * knows neither clocks nor networks. Not thread-safe.
 */
public final class CueScheduler {
  private static final int REMEMBERED_CUES = 1024;
  private static final double DEFAULT_LATE_FRAMES = 1.5;
  private static final After AT_THE_END = After.newBuilder().setMoment(Moment.MOMENT_END).build();

  /** Far more than a server sends ahead. A cue beyond this is skipped as failed. */
  private static final int MAX_WAITING_CUES = 65_536;

  /** Gets each report in order, just after the scene has changed. */
  @FunctionalInterface
  public interface Listener {
    /** The report has no sequence number yet. The cue is null if it concerns none. */
    void onReport(Report report, @Nullable Cue cue);
  }

  /** A cue that has not started, and those that its {@code after} names, if they are known. */
  private record Waiting(
      CueProgress progress, @Nullable CueProgress leader, @Nullable CueProgress joined) {}

  private final RenderedScene scene;
  private final LoadedAssets assets;
  private final Listener listener;
  private final List<Waiting> waiting = new ArrayList<>();
  private final List<CueProgress> open = new ArrayList<>();
  private final Map<String, CueProgress> known = new LinkedHashMap<>();
  private final Set<CueProgress> cancelled = new LinkedHashSet<>();
  private final Blanking blanking = new Blanking();
  private Refresh refresh = new Refresh(-1, 0, 1);

  /** This frame has put the head at the room's viewer, which its view does not show yet. */
  private boolean recentred;

  public CueScheduler(RenderedScene scene, LoadedAssets assets, Listener listener) {
    this.scene = scene;
    this.assets = assets;
    this.listener = listener;
  }

  public void schedule(Cue cue) {
    CueProgress progress = new CueProgress(cue);
    if (waiting.size() < MAX_WAITING_CUES) {
      After after = cue.getAfter();
      waiting.add(
          new Waiting(progress, known.get(after.getCueId()), known.get(after.getNotBeforeEndOf())));
    } else {
      skip(progress, SkipReason.SKIP_REASON_FAILED, "Too many cues are waiting.");
    }
    known.put(cue.getId(), progress);
    if (known.size() > REMEMBERED_CUES) {
      // A cue that still waits or is open can be cancelled, however old it is.
      known.values().stream()
          .limit(known.size() - REMEMBERED_CUES)
          .filter(old -> old.over)
          .toList()
          .forEach(old -> known.remove(old.cue.getId()));
    }
  }

  public void cancel(Cancel cancel) {
    Set<String> ids = Set.copyOf(cancel.getCueIdsList());
    for (CueProgress progress : known.values()) {
      if (cancel.getAll() || ids.contains(progress.cue.getId())) {
        cancelled.add(progress);
      }
    }
  }

  /** Follows a cue, a cancellation, or the start or end of a blank. */
  public void follow(FollowCuesResponse direction) {
    switch (direction.getKindCase()) {
      case CUE -> schedule(direction.getCue());
      case CANCEL -> cancel(direction.getCancel());
      case BLANK -> blanking.ask(BlankCause.BLANK_CAUSE_EXPERIMENTER);
      case UNBLANK -> blanking.lift(direction.getUnblank());
      default -> {}
    }
  }

  /** Call it before each frame for which the server has been silent too long. */
  public void serverIsSilent() {
    if (scene.flickers()) {
      blanking.ask(BlankCause.BLANK_CAUSE_SILENCE);
    }
  }

  /** The report that blanked the display, while that is black. */
  public Optional<Report> blank() {
    return blanking.current();
  }

  /** Drops every cue without a report, and empties the scene: their server is gone. */
  public void reset() {
    waiting.clear();
    open.clear();
    known.clear();
    cancelled.clear();
    scene.clear();
  }

  /**
   * Makes one frame. Frames left out since the last one count as dropped.
   *
   * @param time null while the clock has no mapping, and cues with a target have to wait
   * @param acts what the participant has done since the last frame
   */
  public void draw(Refresh next, @Nullable ServerTime time, List<HandAction> acts, View view) {
    int dropped = refresh.frame() < 0 ? 0 : next.frame() - refresh.frame() - 1;
    refresh = next;
    recentred = false;
    if (dropped > 0) {
      DroppedFrames.Builder frames =
          DroppedFrames.newBuilder().setCount(dropped).setDisplay(refresh.display());
      listener.onReport(Report.newBuilder().setDroppedFrames(frames).build(), null);
    }
    if (acts.stream().anyMatch(Blanking::isPress)
        && (scene.room().getBlankable() || scene.flickers())) {
      blanking.ask(BlankCause.BLANK_CAUSE_PARTICIPANT);
    }
    blanking.draw(refresh).ifPresent(report -> listener.onReport(report, null));
    for (CueProgress progress : cancelled) {
      if (!progress.over && progress.onsetFrame == CueProgress.NOT_YET) {
        skip(progress, SkipReason.SKIP_REASON_CANCELLED, "");
      } else if (!progress.over) {
        end(progress, EndReason.END_REASON_CANCELLED);
      }
    }
    cancelled.clear();
    acts.forEach(act -> react(act, view));
    open.forEach(progress -> checkDwells(progress, view));
    for (CueProgress progress : open) {
      double seconds = progress.cue.getDurationSeconds();
      if (!progress.over
          && seconds > 0
          && refresh.frame() >= progress.onsetFrame + Math.max(1, refresh.framesIn(seconds))) {
        end(progress, EndReason.END_REASON_DURATION);
      }
    }
    open.removeIf(progress -> progress.over);
    // One pass is enough: a start can only make a later cue due, and no trigger is armed, nor any
    // duration over, on the frame of its own onset.
    waiting.forEach(cue -> startIfDue(cue, time, view));
    waiting.removeIf(cue -> cue.progress.over || cue.progress.onsetFrame != CueProgress.NOT_YET);
    for (FilmFrame.Builder frame : scene.advanceFilms(refresh.clientSeconds())) {
      listener.onReport(
          Report.newBuilder().setFilmFrame(frame.setDisplay(refresh.display())).build(), null);
    }
  }

  private void react(HandAction act, View view) {
    double seconds = refresh.clientSeconds();
    if (Blanking.isPress(act) || !TriggerMatcher.isPossible(act, scene, seconds)) {
      return;
    }
    Fired.Builder fired = Fired.newBuilder().setInputClientSeconds(act.clientSeconds());
    if (act instanceof HandAction.Press press) {
      fired.setButton(press.button());
      Input.Builder input =
          Input.newBuilder().setButton(press.button()).setClientSeconds(act.clientSeconds());
      listener.onReport(Report.newBuilder().setInput(input).build(), null);
    } else if (act instanceof HandAction.Release release) {
      scene.place(release.thingId(), release.position(), seconds);
    } else if (act instanceof HandAction.Answer answer) {
      fired.setChoice(answer.choice());
    } else if (act instanceof HandAction.Slide slide) {
      scene.slide(slide.thingId(), slide.places(), slide.relative());
    }
    // Matched first, so that a trigger that hides a zone cannot keep the next from firing.
    record Match(CueProgress progress, int trigger) {}
    ImmutableList.Builder<Match> matches = ImmutableList.builder();
    for (CueProgress progress : open) {
      int pointedAt =
          act instanceof HandAction.Point point
              ? TriggerMatcher.pointedAt(progress.cue, point, scene, seconds, view)
              : -1;
      for (int i = 0; i < progress.cue.getTriggersCount(); i++) {
        if (i == pointedAt
            || TriggerMatcher.matches(progress.cue.getTriggers(i), act, scene, seconds, view)) {
          matches.add(new Match(progress, i));
        }
      }
    }
    if (act instanceof HandAction.Release release
        && matches.build().isEmpty()
        && !scene.inView(List.of(release.thingId()), seconds, view).orElse(true)) {
      scene.putBack(release.thingId(), seconds);
    }
    for (Match match : matches.build()) {
      if (match.progress.isArmed(match.trigger)) {
        fire(match.progress, match.trigger, fired);
      }
    }
    if (act instanceof HandAction.Press press && press.button().equals("primary")) {
      scene
          .handles()
          .forEach(
              (id, place) -> react(new HandAction.Answer(act.clientSeconds(), id, place), view));
    }
  }

  private void checkDwells(CueProgress progress, View view) {
    int lookedAt = TriggerMatcher.lookedAt(progress.cue, scene, refresh.clientSeconds(), view);
    for (int i = 0; i < progress.cue.getTriggersCount(); i++) {
      Trigger trigger = progress.cue.getTriggers(i);
      if (!progress.isArmed(i)) {
        continue;
      }
      boolean holds =
          trigger.hasDwell()
              ? TriggerMatcher.holds(trigger.getDwell(), scene, refresh.clientSeconds(), view)
              : i == lookedAt;
      if (!holds) {
        progress.dwellFrames[i] = CueProgress.NOT_YET;
        continue;
      }
      if (progress.dwellFrames[i] == CueProgress.NOT_YET) {
        progress.dwellFrames[i] = refresh.frame();
      }
      long frames =
          refresh.framesIn(
              trigger.hasDwell()
                  ? trigger.getDwell().getDurationSeconds()
                  : trigger.getChoose().getDwellSeconds());
      if (refresh.frame() >= progress.dwellFrames[i] + frames) {
        progress.dwellFrames[i] = refresh.frame();
        fire(progress, i, Fired.newBuilder().setInputClientSeconds(refresh.clientSeconds()));
      }
    }
  }

  private void fire(CueProgress progress, int index, Fired.Builder fired) {
    Trigger trigger = progress.cue.getTriggers(index);
    if (progress.firedFrames[index] == CueProgress.NOT_YET) {
      progress.firedFrames[index] = refresh.frame();
    }
    scene.apply(trigger.getActionsList(), refresh.clientSeconds());
    fired
        .setCueId(progress.cue.getId())
        .setTriggerId(trigger.getId())
        .setDisplay(refresh.display());
    listener.onReport(Report.newBuilder().setFired(fired).build(), progress.cue);
    if (trigger.getEndsCue()) {
      end(progress, EndReason.END_REASON_TRIGGER);
    }
  }

  private void startIfDue(Waiting candidate, @Nullable ServerTime time, View view) {
    CueProgress progress = candidate.progress;
    Cue cue = progress.cue;
    if (progress.over) {
      return;
    }
    double behindSeconds = 0;
    if (cue.hasAfter()) {
      long moment =
          candidate.leader == null ? CueProgress.NEVER : candidate.leader.frameOf(cue.getAfter());
      long earliest = 0;
      if (!cue.getAfter().getNotBeforeEndOf().isEmpty()) {
        earliest =
            candidate.joined == null ? CueProgress.NEVER : candidate.joined.frameOf(AT_THE_END);
      }
      if (moment == CueProgress.NEVER || earliest == CueProgress.NEVER) {
        skip(progress, SkipReason.SKIP_REASON_UNREACHED, "It follows " + cue.getAfter().getCueId());
      }
      if (moment < 0 || earliest < 0) {
        return;
      }
      long dueFrame =
          Math.max(earliest, moment + refresh.framesIn(cue.getAfter().getDelaySeconds()));
      behindSeconds = (refresh.frame() - dueFrame) * refresh.periodSeconds();
    } else if (cue.hasTargetSeconds()) {
      if (time == null) {
        return;
      }
      if (!cue.getEpochId().equals(time.epochId())) {
        skip(progress, SkipReason.SKIP_REASON_FAILED, "Its time is from another run of the clock.");
        return;
      }
      behindSeconds = refresh.clientSeconds() - time.toClient(cue.getTargetSeconds());
    }
    if (behindSeconds >= -refresh.periodSeconds() / 2) {
      double allowedSeconds =
          cue.getLateAfterSeconds() > 0
              ? cue.getLateAfterSeconds()
              : DEFAULT_LATE_FRAMES * refresh.periodSeconds();
      start(progress, behindSeconds > allowedSeconds, view);
    }
  }

  private void start(CueProgress progress, boolean late, View view) {
    Cue cue = progress.cue;
    if (late && cue.getIfLate() == LatePolicy.LATE_POLICY_SKIP) {
      skip(progress, SkipReason.SKIP_REASON_LATE, "");
      return;
    }
    Optional<String> problem = assets.problem(cue, refresh.periodSeconds());
    if (problem.isPresent()) {
      skip(progress, SkipReason.SKIP_REASON_FAILED, problem.get());
      return;
    }
    progress.onsetFrame = refresh.frame();
    scene.apply(cue.getActionsList(), refresh.clientSeconds());
    recentred |= cue.getActionsList().stream().anyMatch(Action::hasRecenter);
    if (cue.getDurationSeconds() > 0 || cue.getTriggersCount() > 0) {
      open.add(progress);
    } else {
      progress.over = true;
      progress.endFrame = refresh.frame();
      // It is remembered for minutes, and only for its frames.
      progress.cue = Cue.newBuilder().setId(cue.getId()).build();
      scene.apply(cue.getEndActionsList(), refresh.clientSeconds());
    }
    Onset.Builder onset =
        Onset.newBuilder().setCueId(cue.getId()).setDisplay(refresh.display()).setLate(late);
    scene
        .inView(
            stimuliOf(cue),
            refresh.clientSeconds(),
            recentred ? view.recentredIn(scene.room()) : view)
        .ifPresent(onset::setInView);
    listener.onReport(Report.newBuilder().setOnset(onset).build(), cue);
  }

  private static List<String> stimuliOf(Cue cue) {
    return cue.getActionsList().stream()
        .filter(Action::hasShow)
        .map(Action::getShow)
        .filter(thing -> HeadlessKind.of(thing).isStimulus() && !thing.getModel().getSurrounds())
        .filter(thing -> !thing.hasPanorama() && !thing.getFilm().getPanoramic())
        .map(Thing::getId)
        .toList();
  }

  private void end(CueProgress progress, EndReason reason) {
    progress.over = true;
    if (reason != EndReason.END_REASON_CANCELLED) {
      progress.endFrame = refresh.frame();
    }
    scene.apply(progress.cue.getEndActionsList(), refresh.clientSeconds());
    End.Builder end =
        End.newBuilder()
            .setCueId(progress.cue.getId())
            .setDisplay(refresh.display())
            .setReason(reason);
    listener.onReport(Report.newBuilder().setEnd(end).build(), progress.cue);
  }

  private void skip(CueProgress progress, SkipReason reason, String detail) {
    progress.over = true;
    Skipped.Builder skipped =
        Skipped.newBuilder().setCueId(progress.cue.getId()).setReason(reason).setDetail(detail);
    listener.onReport(Report.newBuilder().setSkipped(skipped).build(), progress.cue);
  }
}

package org.onsetry.runtime.prediction;

import com.google.common.cache.CacheBuilder;
import com.google.common.collect.EvictingQueue;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import org.onsetry.core.clock.ClockMapping;
import org.onsetry.protocol.paradigms.crowd.Walks;
import org.onsetry.simulator.scene.Appearance;
import org.onsetry.study.scene.Space;
import org.onsetry.study.stage.Stage;
import org.onsetry.v1.Action;
import org.onsetry.v1.Cue;
import org.onsetry.v1.Display;
import org.onsetry.v1.Move;
import org.onsetry.v1.Pose;
import org.onsetry.v1.Renderer;
import org.onsetry.v1.Report;
import org.onsetry.v1.Room;
import org.onsetry.v1.SetProperty;
import org.onsetry.v1.Thing;

/**
 * What has lately been shown in the scene, by the renderer's reports. A thing that is carried
 * counts as where it was shown. Thread-safe.
 */
public final class SceneHistory implements Stage.Listener {
  /** Beyond these, the cues that were sent first and the things that went first are forgotten. */
  private static final int MOST_CUES = 4096;

  private static final int MOST_GONE = 1024;

  /** Looks and predictions ask about the last few seconds. */
  private static final double GONE_SECONDS = 15;

  private static final double SWEEP_SECONDS = 1;

  /**
   * A thing, and the time for which it was there.
   *
   * @param thing at its goal, if it moves
   * @param start where its move began
   */
  public record Shown(
      Thing thing, double fromSeconds, double toSeconds, Pose start, double moveSeconds) {
    /** As far as its move has got by then. */
    public Thing at(double seconds) {
      double share = (seconds - fromSeconds) / moveSeconds;
      return share >= 0 && share < 1
          ? thing.toBuilder().setPose(Space.between(start, thing.getPose(), share)).build()
          : thing;
    }
  }

  private final Map<String, Cue> cues =
      CacheBuilder.newBuilder()
          .concurrencyLevel(1)
          .maximumSize(MOST_CUES)
          .<String, Cue>build()
          .asMap();
  private final Map<String, Shown> present = new LinkedHashMap<>();
  private final Queue<Shown> gone = EvictingQueue.create(MOST_GONE);
  private @Nullable Room room;
  private double sweptSeconds;

  @Override
  public synchronized void joined(Renderer renderer) {
    present.clear();
    gone.clear();
    room = null;
  }

  @Override
  public void sending(Cue cue) {
    cues.put(cue.getId(), cue);
  }

  @Override
  public synchronized void reported(Renderer renderer, Report raw, ClockMapping mapping) {
    if (raw.hasOnset()) {
      Cue cue = cue(raw.getOnset().getCueId());
      apply(cue.getActionsList(), raw.getOnset().getDisplay(), mapping);
      if (cue.getDurationSeconds() == 0 && cue.getTriggersCount() == 0) {
        apply(cue.getEndActionsList(), raw.getOnset().getDisplay(), mapping);
        cues.remove(cue.getId());
      }
    } else if (raw.hasFired()) {
      cue(raw.getFired().getCueId()).getTriggersList().stream()
          .filter(trigger -> trigger.getId().equals(raw.getFired().getTriggerId()))
          .forEach(
              trigger -> apply(trigger.getActionsList(), raw.getFired().getDisplay(), mapping));
    } else if (raw.hasEnd()) {
      apply(cue(raw.getEnd().getCueId()).getEndActionsList(), raw.getEnd().getDisplay(), mapping);
      cues.remove(raw.getEnd().getCueId());
    } else if (raw.hasSkipped()) {
      cues.remove(raw.getSkipped().getCueId());
    }
  }

  /** The things that were there at some time in this span, in the order in which they came. */
  public synchronized List<Shown> during(double fromSeconds, double toSeconds) {
    List<Shown> all = new ArrayList<>(gone);
    all.addAll(present.values());
    all.removeIf(shown -> shown.toSeconds <= fromSeconds || shown.fromSeconds >= toSeconds);
    all.sort(Comparator.comparingDouble(Shown::fromSeconds));
    return all;
  }

  public synchronized Optional<Room> room() {
    return Optional.ofNullable(room);
  }

  private Cue cue(String id) {
    return cues.getOrDefault(id, Cue.getDefaultInstance());
  }

  private void apply(List<Action> actions, Display display, ClockMapping mapping) {
    double seconds = mapping.toLocal(display.getClientSeconds());
    if (Math.abs(seconds - sweptSeconds) >= SWEEP_SECONDS) {
      sweptSeconds = seconds;
      // Nobody hides a walker that has reached the end of its path.
      present.values().removeIf(shown -> shown.toSeconds < seconds - GONE_SECONDS);
      gone.removeIf(shown -> shown.toSeconds < seconds - GONE_SECONDS);
    }
    for (Action action : actions) {
      switch (action.getKindCase()) {
        case SHOW -> show(action.getShow(), seconds);
        case HIDE -> hide(action.getHide(), seconds);
        case CLEAR -> List.copyOf(present.keySet()).forEach(id -> hide(id, seconds));
        case SET_ROOM -> room = action.getSetRoom();
        case MOVE -> move(action.getMove(), seconds);
        case SET_PROPERTY -> set(action.getSetProperty(), seconds);
        default -> {}
      }
    }
  }

  private void move(Move move, double seconds) {
    Shown shown = present.get(move.getThingId());
    if (shown != null) {
      Thing moved = shown.thing.toBuilder().setPose(move.getTo()).build();
      show(moved, seconds, shown.at(seconds).getPose(), move.getDurationSeconds());
    }
  }

  private void set(SetProperty change, double seconds) {
    Shown shown = present.get(change.getTargetId());
    if (shown != null && !shown.thing.hasWalker()) {
      Thing now = shown.at(seconds);
      Thing.Builder thing = now.toBuilder();
      switch (change.getPropertyCase()) {
        case POSITION -> thing.getPoseBuilder().setPosition(change.getPosition());
        case ROTATION -> thing.getPoseBuilder().setRotation(change.getRotation());
        case SIZE, OPACITY -> thing = Appearance.changed(now, change).toBuilder();
        default -> {
          return;
        }
      }
      show(thing.build(), seconds);
    }
  }

  private void show(Thing thing, double seconds) {
    show(thing, seconds, thing.getPose(), 0);
  }

  private void show(Thing thing, double seconds, Pose start, double moveSeconds) {
    hide(thing.getId(), seconds);
    double toSeconds = seconds + Walks.staySeconds(thing.getWalker());
    present.put(thing.getId(), new Shown(thing, seconds, toSeconds, start, moveSeconds));
  }

  private void hide(String id, double seconds) {
    Shown shown = present.remove(id);
    if (shown != null) {
      double toSeconds = Math.min(seconds, shown.toSeconds);
      gone.add(
          new Shown(shown.thing, shown.fromSeconds, toSeconds, shown.start, shown.moveSeconds));
    }
  }
}

package org.onsetry.protocol.paradigms.gaze;

import com.google.common.collect.EvictingQueue;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import org.onsetry.study.paradigm.Look;
import org.onsetry.study.paradigm.Presenter;
import org.onsetry.study.paradigm.Step;
import org.onsetry.v1.Thing;

/** Keeps the latest looks, for scoring a step once it is over. The oldest are dropped. */
public abstract class GazePresenter implements Presenter {
  /** Two minutes of a headset's tracker, or half a minute at 1 kHz. */
  private static final int KEPT = 30_000;

  private final Queue<Look> looks = EvictingQueue.create(KEPT);

  @Override
  public final void looked(Look look) {
    looks.add(look);
  }

  /** How well the eyes held a dot over the second half of its step. */
  protected final Optional<Fixation> fixation(Step step, Thing dot, double seconds) {
    return Fixation.of(takeLooksDuring(step, seconds / 2), dot.getPose().getPosition());
  }

  /**
   * From this long after the step's measured onset to its end; none if it was not shown. Steps are
   * scored once and in order, so the looks up to that end are then dropped.
   */
  protected final List<Look> takeLooksDuring(Step step, double afterSeconds) {
    double from = step.onsetSeconds().orElse(Double.POSITIVE_INFINITY) + afterSeconds;
    double to = step.endSeconds().orElse(Double.POSITIVE_INFINITY);
    List<Look> during =
        looks.stream().filter(look -> look.seconds() >= from && look.seconds() < to).toList();
    step.endSeconds().ifPresent(end -> looks.removeIf(look -> look.seconds() < end));
    return during;
  }
}

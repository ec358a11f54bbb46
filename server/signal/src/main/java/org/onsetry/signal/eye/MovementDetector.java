package org.onsetry.signal.eye;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.onsetry.signal.eye.EyeMovements.Blink;
import org.onsetry.signal.eye.EyeMovements.Fixation;
import org.onsetry.signal.eye.EyeMovements.Saccade;

/**
 * Gives each sample to one event: first the losses, then the saccades from the fastest down, and
 * what is left to fixations. Thresholds and durations follow Nyström and Holmqvist 2010. As in
 * Larsson et al. 2013, a saccade ends where it stops going its own way, which keeps the eye's
 * wobble out of it.
 */
final class MovementDetector {
  private static final double PEAK_DEVIATIONS = 6;
  private static final double EDGE_DEVIATIONS = 3;

  // In degrees a second. The floors hold for trackers that smooth their noise away.
  private static final double LEAST_PEAK_SPEED = 30;
  private static final double LEAST_EDGE_SPEED = 15;
  private static final double IMPOSSIBLE_SPEED = 1000;

  /** Once this far below its peak, a saccade that speeds up again has ended. */
  private static final double SLOWED_SHARE = 0.2;

  private static final double SHORTEST_SACCADE_SECONDS = 0.010;
  private static final double SHORTEST_FIXATION_SECONDS = 0.040;
  private static final double SHORTEST_BLINK_SECONDS = 0.050;
  private static final double LONGEST_BLINK_SECONDS = 0.7;

  /** How far to either side of a loss the lid can drag the measured gaze. */
  private static final double LID_SECONDS = 0.2;

  private final GazeVelocity velocity;
  private final GazeTrace trace;
  private final double[] times;
  private final double[] speed;
  private final double peakSpeed;
  private final double edgeSpeed;

  /** Samples that belong to a loss, a saccade or its wobble. */
  private final boolean[] taken;

  /** Samples too soon after or before a saccade for another to peak there. */
  private final boolean[] refractory;

  MovementDetector(GazeVelocity velocity) {
    this.velocity = velocity;
    trace = velocity.trace;
    times = trace.times();
    speed = velocity.speed;
    peakSpeed = Math.max(LEAST_PEAK_SPEED, velocity.threshold(PEAK_DEVIATIONS));
    edgeSpeed = Math.max(LEAST_EDGE_SPEED, velocity.threshold(EDGE_DEVIATIONS));
    taken = new boolean[times.length];
    refractory = new boolean[times.length];
  }

  EyeMovements detect() {
    List<Blink> blinks = blinks();
    List<Saccade> saccades = saccades();
    return new EyeMovements(saccades, fixations(), blinks);
  }

  private List<Blink> blinks() {
    for (int i = 0; i < times.length; i++) {
      if (Double.isNaN(speed[i])) {
        int first = i;
        while (i + 1 < times.length && Double.isNaN(speed[i + 1])) {
          i++;
        }
        // A sample or two that the tracker dropped say nothing of the lid.
        boolean brief =
            times[i] - times[first] < SHORTEST_SACCADE_SECONDS + 2 * velocity.periodSeconds;
        take(brief ? first : lidEdge(first, -1), brief ? i : lidEdge(i, 1));
      }
    }
    // One lost sample costs its two neighbours their velocity as well.
    double shortest = Math.max(SHORTEST_BLINK_SECONDS, 3.5 * velocity.periodSeconds);
    List<Blink> blinks = new ArrayList<>();
    for (int[] run : runs(true)) {
      double seconds = end(run[1]) - start(run[0]);
      boolean whole = run[0] > 0 && run[1] < times.length - 1;
      if (whole && seconds >= shortest && seconds <= LONGEST_BLINK_SECONDS) {
        blinks.add(new Blink(start(run[0]), end(run[1])));
      }
    }
    return List.copyOf(blinks);
  }

  /** The furthest fast sample before the gaze has been calm for as long as a fixation. */
  private int lidEdge(int loss, int direction) {
    int edge = loss;
    for (int i = loss + direction; i >= 0 && i < times.length; i += direction) {
      if (apart(i, edge) > SHORTEST_FIXATION_SECONDS || apart(i, loss) > LID_SECONDS) {
        break;
      }
      if (speed[i] > peakSpeed) {
        edge = i;
      }
    }
    return edge;
  }

  private List<Saccade> saccades() {
    List<Integer> fastestFirst =
        IntStream.range(0, times.length)
            .filter(i -> speed[i] > peakSpeed)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -speed[i]))
            .toList();
    List<Saccade> saccades = new ArrayList<>();
    for (int peak : fastestFirst) {
      if (taken[peak] || refractory[peak]) {
        continue;
      }
      int first = saccadeEdge(peak, -1);
      int last = saccadeEdge(peak, 1);
      if (speed[peak] > IMPOSSIBLE_SPEED) {
        take(first, last);
      } else if (end(last) - start(first) >= SHORTEST_SACCADE_SECONDS - 1e-9) {
        saccades.add(
            new Saccade(
                start(first),
                end(last),
                trace.xDegrees()[last] - trace.xDegrees()[first],
                trace.yDegrees()[last] - trace.yDegrees()[first],
                speed[peak]));
        take(first, last);
        markRefractory(first, -1);
        markRefractory(last, 1);
      }
    }
    saccades.sort(Comparator.comparingDouble(Saccade::startSeconds));
    return List.copyOf(saccades);
  }

  private int saccadeEdge(int peak, int direction) {
    int edge = peak;
    for (int i = peak + direction; i >= 0 && i < times.length && !taken[i]; i += direction) {
      double onward =
          (velocity.x[i] * velocity.x[peak] + velocity.y[i] * velocity.y[peak]) / speed[peak];
      boolean revives = speed[edge] < SLOWED_SHARE * speed[peak] && speed[i] > speed[edge];
      if (onward < edgeSpeed || revives) {
        break;
      }
      edge = i;
    }
    return edge;
  }

  /** Also takes the wobble, up to its last fast sample. */
  private void markRefractory(int edge, int direction) {
    for (int i = edge; i >= 0 && i < times.length; i += direction) {
      if (apart(i, edge) > SHORTEST_FIXATION_SECONDS) {
        break;
      }
      refractory[i] = true;
      if (direction > 0 && speed[i] > peakSpeed) {
        take(edge, i);
      }
    }
  }

  private List<Fixation> fixations() {
    return runs(false).stream()
        .filter(run -> end(run[1]) - start(run[0]) >= SHORTEST_FIXATION_SECONDS)
        .map(
            run ->
                new Fixation(
                    start(run[0]),
                    end(run[1]),
                    mean(trace.xDegrees(), run),
                    mean(trace.yDegrees(), run)))
        .toList();
  }

  /** The first and last sample of each stretch that is taken, or that is not. */
  private List<int[]> runs(boolean wanted) {
    List<int[]> runs = new ArrayList<>();
    int first = 0;
    for (int i = 0; i < taken.length; i++) {
      if (taken[i] != wanted) {
        first = i + 1;
      } else if (i + 1 == taken.length || taken[i + 1] != wanted) {
        runs.add(new int[] {first, i});
      }
    }
    return runs;
  }

  private void take(int first, int last) {
    Arrays.fill(taken, first, last + 1, true);
  }

  private double apart(int a, int b) {
    return Math.abs(times[a] - times[b]);
  }

  private double start(int sample) {
    return (times[Math.max(0, sample - 1)] + times[sample]) / 2;
  }

  private double end(int sample) {
    return (times[sample] + times[Math.min(times.length - 1, sample + 1)]) / 2;
  }

  private static double mean(double[] values, int[] run) {
    return Arrays.stream(values, run[0], run[1] + 1).average().orElseThrow();
  }
}

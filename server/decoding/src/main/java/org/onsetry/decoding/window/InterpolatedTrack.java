package org.onsetry.decoding.window;

import java.util.Arrays;
import org.onsetry.decoding.window.Epoch.Fault;

/**
 * A stream of any rate or none, such as an eye tracker's, interpolated linearly onto an even grid.
 * Blinks are normal there, so holes stay NaN and it is for the features to judge them.
 */
final class InterpolatedTrack extends Track {
  /** Samples that lie further apart are not joined by a line. */
  private static final double LONGEST_STEP_SECONDS = 0.1;

  /** Sizes the ring of a stream that states no rate. */
  private static final double ASSUMED_RATE_HZ = 1000;

  private final int length;

  InterpolatedTrack(InputSpec input, int[] columns, WindowSpec window, double nominalRateHz) {
    super(
        input, columns, columns.length, window.seconds(), Math.max(ASSUMED_RATE_HZ, nominalRateHz));
    length = input.sampleCount(window);
  }

  @Override
  void store(float[] sample, int slot, double stepSeconds) {
    for (int channel = 0; channel < sample.length; channel++) {
      values[channel][slot] = sample[channel];
    }
  }

  @Override
  Cut cut(double startSeconds) {
    double start = startSeconds - input.lagSeconds();
    double end = start + (length - 1) / input.rateHz();
    if (!(newestSeconds() >= end)) {
      return WAITING;
    }
    float[][] epoch = new float[values.length][length];
    long after = firstFrom(start);
    for (int i = 0; i < length; i++) {
      double seconds = start + i / input.rateHz();
      while (time(after) < seconds) {
        after++;
      }
      boolean exact = time(after) == seconds;
      long before = exact || after == oldest() ? after : after - 1;
      double step = time(after) - time(before);
      double share = exact ? 0 : Double.NaN;
      if (step > 0 && step <= LONGEST_STEP_SECONDS) {
        share = (seconds - time(before)) / step;
      }
      for (int channel = 0; channel < values.length; channel++) {
        epoch[channel][i] =
            between(values[channel][slot(before)], values[channel][slot(after)], share);
      }
    }
    Fault[] faults = new Fault[values.length];
    Arrays.setAll(faults, channel -> isFrozen(epoch[channel]) ? Fault.FLAT : Fault.NONE);
    return new Whole(new Epoch(epoch, faults), start, end);
  }

  /** A line to a lost pupil would pass for a small one, so there the nearer sample stands. */
  private static float between(float from, float to, double share) {
    if (Double.isFinite(share) && (meansLost(from) || meansLost(to))) {
      return share < 0.5 ? from : to;
    }
    return (float) (from + share * (to - from));
  }

  /** Some trackers hold their last value through a blink, so it takes over half of the window. */
  private boolean isFrozen(float[] series) {
    double most = Math.max(length / 2.0, input.flatSeconds() * input.rateHz());
    int repeats = 1;
    for (int i = 1; i < length; i++) {
      repeats = series[i] == series[i - 1] && !meansLost(series[i]) ? repeats + 1 : 1;
      if (repeats > most) {
        return true;
      }
    }
    return false;
  }

  /** What trackers send in place of NaN. */
  private static boolean meansLost(float value) {
    return value == 0 || value == -1;
  }
}

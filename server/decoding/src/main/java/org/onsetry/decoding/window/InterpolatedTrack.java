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
    super(input, columns, window.seconds(), Math.max(ASSUMED_RATE_HZ, nominalRateHz));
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
        float from = values[channel][slot(before)];
        epoch[channel][i] = (float) (from + share * (values[channel][slot(after)] - from));
      }
    }
    Fault[] faults = new Fault[values.length];
    Arrays.fill(faults, Fault.NONE);
    return new Whole(new Epoch(epoch, faults), start, end);
  }
}

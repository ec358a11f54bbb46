package org.onsetry.signal.eye;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.onsetry.signal.series.Series;

/** A trace's velocity in degrees a second, and its noise. It is NaN at and beside lost samples. */
final class GazeVelocity {
  /** Five samples at 500 Hz, as in Engbert and Kliegl 2003. Wider blurs a saccade's ends. */
  private static final double REACH_SECONDS = 0.004;

  /** Samples further apart than this, and than three periods, have lost data between them. */
  private static final double GAP_SECONDS = 0.04;

  final GazeTrace trace;
  final double periodSeconds;
  final double[] x;
  final double[] y;
  final double[] speed;
  private final double medianSpeed;
  private final double speedDeviation;

  GazeVelocity(GazeTrace trace) {
    this.trace = trace;
    double[] times = trace.times();
    periodSeconds =
        Series.median(
            IntStream.range(1, times.length)
                .mapToDouble(i -> times[i] - times[i - 1])
                .filter(step -> step > 0)
                .toArray());
    x = slopes(trace.xDegrees());
    y = slopes(trace.yDegrees());
    speed = new double[times.length];
    Arrays.setAll(speed, i -> Math.hypot(x[i], y[i]));
    double[] known = Series.finite(speed);
    medianSpeed = Series.median(known);
    speedDeviation = Series.robustDeviation(known);
  }

  /** The speed that lies so many deviations above the noise. Saccades are too brief to move it. */
  double threshold(double deviations) {
    return medianSpeed + deviations * speedDeviation;
  }

  /** Whether the tracker sent nothing for a while before this sample. */
  boolean followsGap(int sample) {
    double[] times = trace.times();
    return sample > 0
        && times[sample] - times[sample - 1] > Math.max(GAP_SECONDS, 3 * periodSeconds);
  }

  /** The slope of a straight line through the samples around each one. */
  private double[] slopes(double[] degrees) {
    double[] times = trace.times();
    int reach = (int) Math.max(1, Math.min(50, Math.round(REACH_SECONDS / periodSeconds)));
    double[] slopes = new double[degrees.length];
    for (int i = 0; i < degrees.length; i++) {
      double n = 0;
      double t = 0;
      double tt = 0;
      double d = 0;
      double td = 0;
      int from = Math.max(0, i - reach);
      for (int j = from; j <= Math.min(degrees.length - 1, i + reach); j++) {
        double seconds = times[j] - times[i];
        double moved = j > from && followsGap(j) ? Double.NaN : degrees[j] - degrees[i];
        n++;
        t += seconds;
        tt += seconds * seconds;
        d += moved;
        td += seconds * moved;
      }
      slopes[i] = (n * td - t * d) / (n * tt - t * t);
    }
    return slopes;
  }
}

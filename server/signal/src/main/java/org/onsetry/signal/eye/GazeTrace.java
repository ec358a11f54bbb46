package org.onsetry.signal.eye;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Arrays;

/**
 * Where the eyes pointed, as angles. The rate may be uneven.
 *
 * @param times in seconds, never falling
 * @param xDegrees to the right; NaN where the eyes were not tracked
 * @param yDegrees upwards, or downwards if the tracker has it so
 */
public record GazeTrace(double[] times, double[] xDegrees, double[] yDegrees) {
  public GazeTrace {
    checkArgument(
        times.length == xDegrees.length && times.length == yDegrees.length,
        "times and angles differ in length");
  }

  /** From direction vectors with x right, y up and z forward. A zero vector is lost tracking. */
  public static GazeTrace ofDirections(double[] times, double[] x, double[] y, double[] z) {
    double[] azimuth = new double[times.length];
    double[] elevation = new double[times.length];
    Arrays.fill(azimuth, Double.NaN);
    Arrays.fill(elevation, Double.NaN);
    double last = 0;
    for (int i = 0; i < times.length; i++) {
      double length = Math.sqrt(x[i] * x[i] + y[i] * y[i] + z[i] * z[i]);
      if (length > 0 && Double.isFinite(length)) {
        // Unwrapped, so that looking past straight behind is not a leap of 360°.
        last += Math.IEEEremainder(Math.toDegrees(Math.atan2(x[i], z[i])) - last, 360);
        azimuth[i] = last;
        elevation[i] = Math.toDegrees(Math.asin(y[i] / length));
      }
    }
    return new GazeTrace(times, azimuth, elevation);
  }

  /**
   * Untracked wherever the pupil is 0 or less, unless it was never seen. Many trackers go on giving
   * a position, often (0, 0), for an eye whose pupil they have lost.
   */
  public GazeTrace whereSeen(double[] diameters) {
    if (Pupil.missingShare(diameters) == 1) {
      return this;
    }
    double[] x = new double[count()];
    Arrays.setAll(x, i -> diameters[i] <= 0 ? Double.NaN : xDegrees[i]);
    return new GazeTrace(times, x, yDegrees);
  }

  public int count() {
    return times.length;
  }

  public boolean isTracked(int sample) {
    return Double.isFinite(xDegrees[sample]) && Double.isFinite(yDegrees[sample]);
  }
}

package org.onsetry.signal.eye;

import java.util.List;

/**
 * What the eyes did, each list in order of time. Events do not overlap, and their ends lie halfway
 * between samples. Time in none of them is lost tracking, or the eye's wobble after a saccade.
 */
public record EyeMovements(List<Saccade> saccades, List<Fixation> fixations, List<Blink> blinks) {
  /** A jump of the eyes by (dx, dy). */
  public record Saccade(
      double startSeconds,
      double endSeconds,
      double dxDegrees,
      double dyDegrees,
      double peakDegreesPerSecond) {
    public double amplitudeDegrees() {
      return Math.hypot(dxDegrees, dyDegrees);
    }

    /** From 0 to 360, turning from +x towards +y. */
    public double directionDegrees() {
      return (Math.toDegrees(Math.atan2(dyDegrees, dxDegrees)) + 360) % 360;
    }
  }

  /** A rest of the eyes around a mean place. Slow pursuit counts as one too. */
  public record Fixation(
      double startSeconds, double endSeconds, double xDegrees, double yDegrees) {}

  /** A brief loss of the eyes, with the lid's closing and opening. */
  public record Blink(double startSeconds, double endSeconds) {}

  /**
   * Finds the events. Thresholds follow the noise of the whole trace and each event's ends look
   * ahead, so this is for recordings and complete windows.
   */
  public static EyeMovements detect(GazeTrace trace) {
    return new MovementDetector(new GazeVelocity(trace)).detect();
  }
}

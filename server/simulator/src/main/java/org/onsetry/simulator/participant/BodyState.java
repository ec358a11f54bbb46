package org.onsetry.simulator.participant;

/**
 * The participant during one millisecond. Angles are in degrees, from the way the room's viewer
 * faces. Objects are reused, so a reader keeps none.
 */
public final class BodyState {
  double gazeAzimuth;
  double gazeElevation;
  double headAzimuth;
  double headElevation;
  double dioptres;
  double lid;
  double resting;
  double internal;
  double external;
  double pupilMillimetres;

  /** The eyes' turn to the right within the head. */
  public double eyeXDegrees() {
    return gazeAzimuth - headAzimuth;
  }

  /** The eyes' turn upwards within the head. */
  public double eyeYDegrees() {
    return gazeElevation - headElevation;
  }

  /** From 0, open, to 1. */
  public double lid() {
    return lid;
  }

  /** From 0 to 1, rising over a second or two with the eyes kept shut. */
  public double resting() {
    return resting;
  }

  /** From 0 to 1: how far attention has turned inward. */
  public double internal() {
    return internal;
  }

  /** From 0 to 1: how far attention has turned to the surroundings. */
  public double external() {
    return external;
  }

  boolean eyesOpen() {
    return lid < 0.3;
  }
}

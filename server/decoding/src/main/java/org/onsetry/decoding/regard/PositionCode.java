package org.onsetry.decoding.regard;

import org.joml.Vector3f;
import org.joml.Vector3fc;

/**
 * A query point as a decoder reads it: x, y, z; then their sines at π, 2π, 4π and so on, octave by
 * octave; then the cosines likewise.
 */
public final class PositionCode {
  private static final int OCTAVES = 10;
  private static final int WAVES = 3 * OCTAVES;

  public static final int SIZE = 3 + 2 * WAVES;

  private PositionCode() {}

  public static void write(Vector3fc point, float[] code) {
    for (int axis = 0; axis < 3; axis++) {
      code[axis] = point.get(axis);
      double sin = Math.sin(Math.PI * code[axis]);
      double cos = Math.cos(Math.PI * code[axis]);
      for (int wave = axis; wave < WAVES; wave += 3) {
        code[3 + wave] = (float) sin;
        code[3 + WAVES + wave] = (float) cos;
        double doubledSin = 2 * sin * cos;
        cos = cos * cos - sin * sin;
        sin = doubledSin;
      }
    }
  }

  /** From a gradient with respect to a point's code to one with respect to the point. */
  static void pullBack(float[] code, float[] codeGradient, Vector3f gradient) {
    for (int axis = 0; axis < 3; axis++) {
      double sum = codeGradient[axis];
      double frequency = Math.PI;
      for (int sin = 3 + axis; sin < 3 + WAVES; sin += 3, frequency *= 2) {
        int cos = sin + WAVES;
        sum += frequency * (codeGradient[sin] * code[cos] - codeGradient[cos] * code[sin]);
      }
      gradient.setComponent(axis, (float) sum);
    }
  }

  /** By axis and wave: what turns a point into the angles of its waves. */
  static double[][] frequencies() {
    double[][] frequencies = new double[3][WAVES];
    for (int wave = 0; wave < WAVES; wave++) {
      frequencies[wave % 3][wave] = Math.scalb(Math.PI, wave / 3);
    }
    return frequencies;
  }
}

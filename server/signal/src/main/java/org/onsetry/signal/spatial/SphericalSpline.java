package org.onsetry.signal.spatial;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.joml.Vector3dc;

/** Estimates the scalp's potential between electrodes (Perrin et al. 1989), with MNE's settings. */
public final class SphericalSpline {
  private static final int STIFFNESS = 4;
  private static final int TERMS = 50;
  private static final double SMOOTHING = 1e-5;

  private SphericalSpline() {}

  /**
   * Replaces the bad channels with estimates from the others.
   *
   * @param positions of all the channels, from the centre of the head, in any unit
   */
  public static SpatialFilter repair(List<? extends Vector3dc> positions, Set<Integer> bad) {
    int[] good = IntStream.range(0, positions.size()).filter(i -> !bad.contains(i)).toArray();
    checkArgument(good.length > 0, "a repair needs a good channel");
    DMatrixRMaj system = new DMatrixRMaj(good.length + 1, good.length + 1);
    for (int i = 0; i < good.length; i++) {
      for (int j = 0; j < good.length; j++) {
        system.set(i, j, influence(positions.get(good[i]), positions.get(good[j])));
      }
      system.add(i, i, SMOOTHING);
      system.set(i, good.length, 1);
      system.set(good.length, i, 1);
    }
    CommonOps_DDRM.invert(system);
    double[][] matrix = SpatialFilter.identity(positions.size()).matrix();
    for (int channel : bad) {
      matrix[channel][channel] = 0;
      for (int i = 0; i <= good.length; i++) {
        double weight =
            i == good.length ? 1 : influence(positions.get(channel), positions.get(good[i]));
        for (int j = 0; j < good.length; j++) {
          matrix[channel][good[j]] += weight * system.get(i, j);
        }
      }
    }
    return new SpatialFilter(matrix);
  }

  /** A sum of Legendre polynomials of the angle between two places. */
  private static double influence(Vector3dc a, Vector3dc b) {
    double cosine = a.angleCos(b);
    double previous = 1;
    double legendre = cosine;
    double sum = 0;
    for (int n = 1; n <= TERMS; n++) {
      sum += (2 * n + 1) * legendre / Math.pow(n * (n + 1.0), STIFFNESS);
      double next = ((2 * n + 1) * cosine * legendre - n * previous) / (n + 1);
      previous = legendre;
      legendre = next;
    }
    return sum / (4 * Math.PI);
  }
}

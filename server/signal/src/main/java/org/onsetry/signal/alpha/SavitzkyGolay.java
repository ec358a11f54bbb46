package org.onsetry.signal.alpha;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Smooths and differentiates by fitting a polynomial around each point. */
final class SavitzkyGolay {
  private final int reach;

  /** Row {@code p} turns a frame of values into the fit's coefficient of the p-th power. */
  private final DMatrixRMaj fit;

  SavitzkyGolay(int width, int order) {
    reach = width / 2;
    DMatrixRMaj powers = new DMatrixRMaj(width, order + 1);
    for (int i = 0; i < width; i++) {
      for (int p = 0; p <= order; p++) {
        powers.set(i, p, Math.pow(i - reach, p));
      }
    }
    fit = new DMatrixRMaj(order + 1, width);
    CommonOps_DDRM.pinv(powers, fit);
  }

  /** Derivative 0 is the smoothed series. Values beyond the ends count as zero. */
  double[] derivative(double[] values, int degree, double spacing) {
    double scale = 1;
    for (int p = 1; p <= degree; p++) {
      scale *= p / spacing;
    }
    double[] result = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      for (int j = Math.max(0, i - reach); j <= Math.min(values.length - 1, i + reach); j++) {
        result[i] += scale * fit.get(degree, j - i + reach) * values[j];
      }
    }
    return result;
  }
}

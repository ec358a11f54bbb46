package org.onsetry.signal.artifact;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.onsetry.signal.covariance.Covariance;
import org.onsetry.signal.series.Series;
import org.onsetry.signal.spatial.SpatialFilter;

/**
 * Independent components by extended Infomax, the one with most variance on the scalp first.
 *
 * @param unmixing gives the components from the channels, each with unit variance
 * @param topographies by component and channel: how each shows on the scalp, in the signal's unit
 */
record Ica(SpatialFilter unmixing, double[][] topographies) {
  /**
   * Relative to the greatest: a direction with less variance was removed by a reference or repair.
   */
  private static final double LEAST_VARIANCE = 1e-8;

  /** Bounds the time and memory of a fit. Longer data is thinned evenly. */
  private static final int MOST_SAMPLES = 40_000;

  /** A rule of thumb: a stable fit needs this many samples for each weight. */
  private static final int SAMPLES_PER_WEIGHT = 20;

  /**
   * Fits {@code signal[channel][sample]}, which should be high-passed. Samples with a NaN are left
   * out. There are as many components as the data's rank and length allow, up to the given number.
   */
  static Ica fit(double[][] signal, int mostComponents) {
    double[][] kept = thinned(signal);
    checkArgument(
        kept[0].length >= SAMPLES_PER_WEIGHT, "ICA cannot learn from %s samples", kept[0].length);
    int supported = (int) Math.sqrt((double) kept[0].length / SAMPLES_PER_WEIGHT);
    DMatrixRMaj whitener = whitener(kept, Math.min(mostComponents, supported));
    DMatrixRMaj white = CommonOps_DDRM.mult(whitener, new DMatrixRMaj(kept), null);
    DMatrixRMaj weights = ExtendedInfomax.unmix(CommonOps_DDRM.transpose(white, null).get2DData());
    double[][] rows = weights.get2DData();
    Arrays.setAll(rows, i -> scaled(rows[i], 1 / length(rows[i])));

    DMatrixRMaj unmixing = CommonOps_DDRM.mult(new DMatrixRMaj(rows), whitener, null);
    DMatrixRMaj mixing = new DMatrixRMaj(unmixing.numCols, unmixing.numRows);
    CommonOps_DDRM.pinv(unmixing, mixing);
    double[][] filters = unmixing.get2DData();
    double[][] maps = CommonOps_DDRM.transpose(mixing, null).get2DData();
    List<Integer> order =
        IntStream.range(0, maps.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -length(maps[i])))
            .toList();
    return new Ica(
        new SpatialFilter(order.stream().map(i -> filters[i]).toArray(double[][]::new)),
        order.stream().map(i -> maps[i]).toArray(double[][]::new));
  }

  /** Subtracts these components from the channels, and leaves all else as it is. */
  SpatialFilter without(Set<Integer> components) {
    double[][] matrix = SpatialFilter.identity(topographies[0].length).matrix();
    for (int component : components.stream().sorted().toList()) {
      for (int out = 0; out < matrix.length; out++) {
        for (int in = 0; in < matrix.length; in++) {
          matrix[out][in] -= topographies[component][out] * unmixing.matrix()[component][in];
        }
      }
    }
    return new SpatialFilter(matrix);
  }

  /** The samples to learn from, less each channel's mean. */
  private static double[][] thinned(double[][] signal) {
    int[] whole =
        IntStream.range(0, signal[0].length)
            .filter(i -> Arrays.stream(signal).allMatch(channel -> Double.isFinite(channel[i])))
            .toArray();
    int count = Math.min(whole.length, MOST_SAMPLES);
    double[][] kept = new double[signal.length][count];
    for (int channel = 0; channel < signal.length; channel++) {
      double[] values = kept[channel];
      double[] all = signal[channel];
      Arrays.setAll(values, i -> all[whole[(int) ((long) i * whole.length / count)]]);
      double mean = Series.mean(values);
      Arrays.setAll(values, i -> values[i] - mean);
    }
    return kept;
  }

  /** The leading principal components, scaled to unit variance. */
  private static DMatrixRMaj whitener(double[][] signal, int most) {
    EigenDecomposition_F64<DMatrixRMaj> eigen =
        DecompositionFactory_DDRM.eig(signal.length, true, true);
    eigen.decompose(new DMatrixRMaj(Covariance.sample(signal).matrix()));
    double[] variances = new double[signal.length];
    Arrays.setAll(variances, k -> eigen.getEigenvalue(k).real);
    double greatest = Arrays.stream(variances).max().orElse(0);
    checkArgument(greatest > 0, "ICA cannot learn from flat channels");
    return new DMatrixRMaj(
        IntStream.range(0, signal.length)
            .filter(k -> variances[k] > LEAST_VARIANCE * greatest)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> -variances[k]))
            .limit(most)
            .map(k -> scaled(eigen.getEigenVector(k).data, 1 / Math.sqrt(variances[k])))
            .toArray(double[][]::new));
  }

  private static double length(double[] vector) {
    return Math.sqrt(Arrays.stream(vector).map(value -> value * value).sum());
  }

  private static double[] scaled(double[] vector, double factor) {
    return Arrays.stream(vector).map(value -> value * factor).toArray();
  }
}

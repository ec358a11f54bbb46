package org.onsetry.decoding.feature;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.onsetry.decoding.window.InputSpec;
import org.onsetry.decoding.window.WindowSpec;
import org.onsetry.signal.covariance.Covariance;
import org.onsetry.signal.covariance.TangentSpace;

/**
 * The covariance of a few spatially filtered signals with each class's mean response and with each
 * other, in the tangent space. A plain covariance would lose the waveform; the responses keep it.
 *
 * @param sources a name for each filter
 * @param filters by source, then channel
 * @param responses by source, then sample
 */
public record ErpCovariance(
    String role,
    int[] channels,
    List<String> sources,
    double[][] filters,
    double[][] responses,
    double[][] reference)
    implements Feature {

  @Override
  public List<String> names(InputSpec input, WindowSpec window) {
    return BandCovariance.pairNames(
        Stream.concat(
                sources.stream().map(name -> name + " response"),
                sources.stream().map(name -> name + " source"))
            .toList(),
        "");
  }

  @Override
  public Function<double[][], double[]> extractor(InputSpec input, WindowSpec window) {
    TangentSpace space = new TangentSpace(reference);
    return epoch -> space.project(covariance(epoch));
  }

  /** The step that does not depend on the reference. */
  public double[][] covariance(double[][] epoch) {
    double[][] stacked = Arrays.copyOf(responses, 2 * filters.length);
    for (int source = 0; source < filters.length; source++) {
      stacked[filters.length + source] = source(filters[source], channels, epoch);
    }
    return Covariance.ledoitWolf(stacked).matrix();
  }

  /** The weighted sum of some channels. */
  public static double[] source(double[] weights, int[] channels, double[][] epoch) {
    double[] sum = new double[epoch[channels[0]].length];
    for (int c = 0; c < channels.length; c++) {
      double[] row = epoch[channels[c]];
      for (int i = 0; i < sum.length; i++) {
        sum[i] += weights[c] * row[i];
      }
    }
    return sum;
  }
}

package org.onsetry.decoding.feature;

import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.onsetry.decoding.window.InputSpec;
import org.onsetry.decoding.window.WindowSpec;
import org.onsetry.signal.covariance.Covariance;
import org.onsetry.signal.covariance.TangentSpace;
import org.onsetry.signal.filter.IirDesign;
import org.onsetry.signal.filter.IirFilter;
import org.onsetry.signal.filter.StreamFilter;
import org.onsetry.signal.spectrum.Band;

/**
 * The channels' covariance in each band, in the tangent space at a reference.
 *
 * @param bands none takes the window as it is
 * @param references one for each covariance
 */
public record BandCovariance(
    String role, int[] channels, List<Band> bands, List<double[][]> references) implements Feature {
  private static final int ORDER = 3;

  @Override
  public List<String> names(InputSpec input, WindowSpec window) {
    List<String> labels = Arrays.stream(channels).mapToObj(input.channels()::get).toList();
    if (bands.isEmpty()) {
      return pairNames(labels, "");
    }
    return bands.stream()
        .map(band -> String.format(" %s-%s Hz", plain(band.lowHz()), plain(band.highHz())))
        .flatMap(suffix -> pairNames(labels, suffix).stream())
        .toList();
  }

  @Override
  public Function<double[][], double[]> extractor(InputSpec input, WindowSpec window) {
    return covariances(input.rateHz()).andThen(projection());
  }

  /** The first step, which does not depend on the references. */
  public Function<double[][], List<double[][]>> covariances(double rateHz) {
    List<IirDesign> filters =
        bands.isEmpty()
            ? List.of(IirDesign.NONE)
            : bands.stream()
                .map(band -> IirDesign.bandPass(ORDER, band.lowHz(), band.highHz(), rateHz))
                .toList();
    return epoch -> filters.stream().map(filter -> covariance(epoch, filter)).toList();
  }

  /** The second step. */
  public Function<List<double[][]>, double[]> projection() {
    List<TangentSpace> spaces = references.stream().map(TangentSpace::new).toList();
    return covariances -> {
      double[][] parts = new double[spaces.size()][];
      Arrays.setAll(parts, i -> spaces.get(i).project(covariances.get(i)));
      return Doubles.concat(parts);
    };
  }

  private double[][] covariance(double[][] epoch, IirDesign filter) {
    double[][] filtered = new double[channels.length][];
    Arrays.setAll(
        filtered, i -> IirFilter.apply(filter, epoch[channels[i]], StreamFilter.Start.STEADY));
    return Covariance.ledoitWolf(filtered).matrix();
  }

  /** In the order of {@link TangentSpace#project}. */
  static List<String> pairNames(List<String> labels, String suffix) {
    List<String> names = new ArrayList<>();
    for (int i = 0; i < labels.size(); i++) {
      for (int j = i; j < labels.size(); j++) {
        names.add(labels.get(i) + (i == j ? "" : " × " + labels.get(j)) + suffix);
      }
    }
    return names;
  }

  private static String plain(double hz) {
    return hz == Math.rint(hz) ? Long.toString((long) hz) : Double.toString(hz);
  }
}

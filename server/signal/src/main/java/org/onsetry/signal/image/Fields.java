package org.onsetry.signal.image;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.math.Quantiles;
import java.util.Arrays;
import java.util.Collection;
import java.util.stream.IntStream;

/**
 * Square images of a series, for convolutional networks (Wang and Oates 2015), as pyts makes them.
 * Each has a row and a column for every value: stretch the series to the image's size first.
 */
public final class Fields {
  private Fields() {}

  /** At (i, j), how often a value in i's quantile bin is followed by one in j's. From 0 to 1. */
  public static double[][] markovTransition(double[] series, int binCount) {
    checkArgument(binCount >= 2, "there must be 2 bins or more, not %s", binCount);
    Collection<Double> edges =
        Quantiles.scale(binCount)
            .indexes(IntStream.range(1, binCount).toArray())
            .compute(series)
            .values();
    int[] bins =
        Arrays.stream(series)
            .mapToInt(value -> (int) edges.stream().filter(edge -> edge < value).count())
            .toArray();
    double[][] transitions = new double[binCount][binCount];
    int[] departures = new int[binCount];
    for (int i = 1; i < bins.length; i++) {
      transitions[bins[i - 1]][bins[i]]++;
      departures[bins[i - 1]]++;
    }
    double[][] field = new double[bins.length][bins.length];
    for (int i = 0; i < bins.length; i++) {
      int from = bins[i];
      Arrays.setAll(field[i], j -> transitions[from][bins[j]] / Math.max(1, departures[from]));
    }
    return field;
  }

  /** The cosine of the sum of two values' angles, once the series is scaled to -1 to 1. */
  public static double[][] gramianSummation(double[] series) {
    double[] cos = scaled(series);
    double[] sin = sines(cos);
    return outerDifference(cos, cos, sin, sin);
  }

  /** The sine of the difference of those angles. */
  public static double[][] gramianDifference(double[] series) {
    double[] cos = scaled(series);
    double[] sin = sines(cos);
    return outerDifference(sin, cos, cos, sin);
  }

  private static double[][] outerDifference(double[] a, double[] b, double[] c, double[] d) {
    double[][] field = new double[a.length][a.length];
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < a.length; j++) {
        field[i][j] = a[i] * b[j] - c[i] * d[j];
      }
    }
    return field;
  }

  private static double[] scaled(double[] series) {
    double least = Arrays.stream(series).min().orElseThrow();
    double range = Arrays.stream(series).max().orElseThrow() - least;
    return Arrays.stream(series).map(v -> range == 0 ? -1 : 2 * (v - least) / range - 1).toArray();
  }

  private static double[] sines(double[] cosines) {
    return Arrays.stream(cosines).map(cos -> Math.sqrt(Math.max(0, 1 - cos * cos))).toArray();
  }
}

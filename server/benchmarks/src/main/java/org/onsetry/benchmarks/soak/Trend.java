package org.onsetry.benchmarks.soak;

import com.google.common.math.PairedStatsAccumulator;
import com.google.common.math.Quantiles;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.onsetry.benchmarks.Case;

/** A quantity over the course of a run. Values are added in order of time. */
final class Trend {
  private static final int PARTS = 6;

  private record Point(double seconds, double value) {}

  private final List<Point> points = new ArrayList<>();

  void add(double seconds, double value) {
    points.add(new Point(seconds, value));
  }

  double[] values() {
    return points.stream().mapToDouble(Point::value).toArray();
  }

  /** A percentile in each sixth of the time. One with no value is left out. */
  List<Double> bySixth(int percentile) {
    return IntStream.range(0, PARTS)
        .mapToObj(part -> within(part, part + 1).stream().map(Point::value).toList())
        .filter(values -> !values.isEmpty())
        .map(values -> Case.rounded(Quantiles.percentiles().index(percentile).compute(values)))
        .toList();
  }

  /** The least-squares slope over the second half, when warm-up is over. NaN with too few. */
  double growthPerHour() {
    PairedStatsAccumulator line = new PairedStatsAccumulator();
    within(PARTS / 2, PARTS).forEach(point -> line.add(point.seconds / 3600, point.value));
    return line.count() > 1 && line.xStats().populationVariance() > 0
        ? Case.rounded(line.leastSquaresFit().slope())
        : Double.NaN;
  }

  private List<Point> within(int fromPart, int toPart) {
    return points.stream().filter(p -> partOf(p) >= fromPart && partOf(p) < toPart).toList();
  }

  private int partOf(Point point) {
    double first = points.get(0).seconds;
    double span = points.get(points.size() - 1).seconds - first;
    return Math.min(PARTS - 1, (int) (PARTS * (point.seconds - first) / span));
  }
}

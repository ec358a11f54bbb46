package org.onsetry.signal.alpha;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.onsetry.signal.series.Series;
import org.onsetry.signal.spectrum.Spectrum;

/** One channel's smoothed spectrum from 1 to 40 Hz, and the alpha hump in it. Places are bins. */
final class ChannelAlpha {
  static final double HIGHEST_HZ = 40;
  private static final double LOWEST_HZ = 1;
  private static final double SEARCH_FROM_HZ = 7;
  private static final double SEARCH_TO_HZ = 13;

  /** A second summit this high, relative to the first, leaves the peak undecided. */
  private static final double RIVAL = 0.8;

  /** A second summit this high belongs to the hump even if it is under the background. */
  private static final double SHOULDER = 0.5;

  /** In mean densities per Hz: a gentler flank has ended. */
  private static final double LEVEL_SLOPE = 1;

  private static final SavitzkyGolay SMOOTHER = new SavitzkyGolay(11, 5);

  /**
   * @param distinct false if the summit has a rival: the hump then has bounds but no peak
   * @param quality the mean height between the summit's inflections
   */
  record Hump(double lowHz, double summitHz, double highHz, boolean distinct, double quality) {}

  private final int firstBin;
  private final double resolutionHz;
  private final double[] height;
  private final double[] slope;
  private final double[] curvature;
  private final double[] background;

  /** The spectrum must be finite and above zero. */
  ChannelAlpha(Spectrum spectrum, double segmentSeconds) {
    resolutionHz = spectrum.resolutionHz();
    firstBin = spectrum.nearestBin(LOWEST_HZ);
    double[] density =
        Arrays.copyOfRange(spectrum.density(), firstBin, spectrum.nearestBin(HIGHEST_HZ) + 1);
    double mean = Series.mean(density);
    Arrays.setAll(density, k -> density[k] / mean);
    height = SMOOTHER.derivative(density, 0, 1 / segmentSeconds);
    slope = SMOOTHER.derivative(density, 1, 1 / segmentSeconds);
    curvature = SMOOTHER.derivative(density, 2, 1 / segmentSeconds);
    background = background(density);
  }

  /** Empty if nothing in the alpha range rises above the background. */
  Optional<Hump> hump() {
    List<Integer> summits =
        IntStream.rangeClosed(bin(SEARCH_FROM_HZ) - 1, bin(SEARCH_TO_HZ) + 1)
            .filter(k -> turnsDown(slope, k))
            .mapToObj(k -> height[k] >= height[k + 1] ? k : k + 1)
            .toList();
    List<Integer> tallestFirst =
        summits.stream().sorted(Comparator.comparingDouble(k -> -height[k])).toList();
    if (summits.isEmpty() || height[tallestFirst.get(0)] <= background[tallestFirst.get(0)]) {
      return Optional.empty();
    }
    int top = tallestFirst.get(0);
    boolean distinct = summits.size() == 1 || height[tallestFirst.get(1)] < RIVAL * height[top];
    // Each side's summits are held to the background at its outermost one, as the authors do.
    double lowBar = Math.min(background[summits.get(0)], SHOULDER * height[top]);
    double highBar = Math.min(background[summits.get(summits.size() - 1)], SHOULDER * height[top]);
    int lowest = summits.stream().filter(k -> height[k] > lowBar).reduce(top, Math::min);
    int highest = summits.stream().filter(k -> height[k] > highBar).reduce(top, Math::max);
    return Optional.of(
        new Hump(hz(foot(lowest, -1)), hz(top), hz(foot(highest, 1)), distinct, quality(top)));
  }

  /** The power-weighted mean frequency between two bounds. */
  double gravityHz(double lowHz, double highHz) {
    double moment = 0;
    double mass = 0;
    for (int k = bin(lowHz); k <= bin(highHz); k++) {
      moment += height[k] * hz(k);
      mass += height[k];
    }
    return moment / mass;
  }

  /** Walks away from a summit to the first trough, or to where the next 1 Hz climbs no more. */
  private int foot(int summit, int direction) {
    int ahead = (int) Math.round(1 / resolutionHz);
    int k = summit + direction;
    for (; k > 1 && k < height.length - ahead - 1; k += direction) {
      if (turnsUp(slope, k)) {
        return IntStream.rangeClosed(k - 1, k + 1)
            .boxed()
            .min(Comparator.comparingDouble(i -> Math.abs(height[i])))
            .orElseThrow();
      }
      if (Math.abs(slope[k]) < LEVEL_SLOPE
          && Arrays.stream(slope, k + 1, k + 1 + ahead).allMatch(s -> s < LEVEL_SLOPE)) {
        break;
      }
    }
    return k;
  }

  private double quality(int summit) {
    int before = summit - 1;
    while (before > 0 && !turnsDown(curvature, before)) {
      before--;
    }
    int after = summit + 1;
    while (after < height.length - 2 && !turnsUp(curvature, after)) {
      after++;
    }
    int from = straighter(before);
    int to = straighter(after);
    double area = Arrays.stream(height, from, to + 1).sum() - (height[from] + height[to]) / 2;
    return area / (to - from);
  }

  private int straighter(int k) {
    return Math.abs(curvature[k]) <= Math.abs(curvature[k + 1]) ? k : k + 1;
  }

  /** A straight line through the log densities, raised by one standard error of prediction. */
  private static double[] background(double[] density) {
    int count = density.length;
    double[] logs = Arrays.stream(density).map(Math::log).toArray();
    double[] places = IntStream.range(0, count).mapToDouble(k -> k - (count - 1) / 2.0).toArray();
    double r = Series.correlation(places, logs);
    double spread = Series.deviation(places);
    double gradient = r * Series.deviation(logs) / spread;
    double error = Series.deviation(logs) * Math.sqrt((1 - r * r) * count / (count - 2));
    double level = Series.mean(logs);
    return Arrays.stream(places)
        .map(
            x ->
                level + gradient * x + error * Math.sqrt(1 + (1 + Math.pow(x / spread, 2)) / count))
        .map(Math::exp)
        .toArray();
  }

  private static boolean turnsDown(double[] values, int k) {
    return Math.signum(values[k]) > Math.signum(values[k + 1]);
  }

  private static boolean turnsUp(double[] values, int k) {
    return Math.signum(values[k]) < Math.signum(values[k + 1]);
  }

  private int bin(double hz) {
    return (int) Math.round(hz / resolutionHz) - firstBin;
  }

  private double hz(int bin) {
    return (firstBin + bin) * resolutionHz;
  }
}

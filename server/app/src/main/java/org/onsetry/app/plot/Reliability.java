package org.onsetry.app.plot;

import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Whether probabilities mean what they say: of the claims near 0.8, four in five should be true.
 */
public final class Reliability {
  private static final int MOST_BINS = 10;
  private static final int LEAST_CLAIMS_A_BIN = 20;

  private Reliability() {}

  /** Bins hold equally many claims, so that each point is as sure as the next. */
  public static Element svg(double[] probabilities, boolean[] cameTrue) {
    List<Integer> order =
        IntStream.range(0, probabilities.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> probabilities[i]))
            .toList();
    int binCount = Math.max(1, Math.min(MOST_BINS, order.size() / LEAST_CLAIMS_A_BIN));
    List<Double> claimed = new ArrayList<>();
    List<Double> observed = new ArrayList<>();
    int from = 0;
    while (from < order.size()) {
      int to = Math.min(order.size(), from + (order.size() + binCount - 1) / binCount);
      // Equal claims stay together, or the order of the data would show as miscalibration.
      while (to < order.size()
          && probabilities[order.get(to)] == probabilities[order.get(to - 1)]) {
        to++;
      }
      List<Integer> bin = order.subList(from, to);
      claimed.add(bin.stream().collect(Collectors.averagingDouble(i -> probabilities[i])));
      observed.add(bin.stream().collect(Collectors.averagingDouble(i -> cameTrue[i] ? 1 : 0)));
      from = to;
    }
    double[] diagonal = {0, 1};
    return new Chart("Predicted probability", "Share that came true")
        .guide("Perfect calibration", diagonal, diagonal)
        .points("Held-out predictions", Doubles.toArray(claimed), Doubles.toArray(observed))
        .svg();
  }
}

package org.onsetry.training.fit;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Calibrates probabilities by temperature scaling: the one factor on the scores that gives the
 * least log loss on held-out windows, with every class weighing the same. It never changes which
 * class is likeliest.
 *
 * @param loss that least loss, in nats
 */
record Sharpness(double factor, double loss) {
  private static final int HALVINGS = 30;

  static Sharpness fit(double[][] scores, int[] labels) {
    int classCount = scores[0].length;
    int[] sizes = new int[classCount];
    Arrays.stream(labels).forEach(label -> sizes[label]++);
    double spread =
        Arrays.stream(scores)
            .map(row -> Arrays.stream(row).summaryStatistics())
            .mapToDouble(row -> row.getMax() - row.getMin())
            .average()
            .orElse(0);
    if (!(spread > 0)) {
      return new Sharpness(1, Math.log(classCount));
    }
    // The lower bound leaves a useless model's classes just far enough apart to rank in floats.
    double low = Math.log(0.01 / spread);
    double high = Math.log(100 / spread);
    for (int i = 0; i < HALVINGS; i++) {
      double middle = (low + high) / 2;
      double factor = Math.exp(middle);
      if (loss(scores, labels, sizes, 1.001 * factor) < loss(scores, labels, sizes, factor)) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return new Sharpness(Math.exp(low), loss(scores, labels, sizes, Math.exp(low)));
  }

  private static double loss(double[][] scores, int[] labels, int[] sizes, double factor) {
    int classCount = sizes.length;
    return IntStream.range(0, scores.length)
        .mapToDouble(
            i -> {
              double[] row = scores[i];
              double most = row[0];
              double sum = 0;
              for (double score : row) {
                most = Math.max(most, score);
                sum += score;
              }
              double total = 0;
              for (double score : row) {
                total += Math.exp(factor * (score - most));
              }
              // Platt's soft targets: with n windows, none can be surer than about 1 - 1/n.
              int size = sizes[labels[i]];
              double expected = (size * row[labels[i]] + sum) / (size + classCount);
              return (Math.log(total) - factor * (expected - most)) / size / classCount;
            })
        .sum();
  }
}

package org.onsetry.training.fit;

import java.util.Arrays;
import org.onsetry.decoding.onnx.GraphBuilder;

/** Gives each feature a mean of 0 and a deviation of 1, in float arithmetic as the graph does. */
record Standardiser(double[] means, double[] deviations) {
  static Standardiser none(int size) {
    double[] ones = new double[size];
    Arrays.fill(ones, 1);
    return new Standardiser(new double[size], ones);
  }

  static Standardiser fit(float[][] rows) {
    int size = rows[0].length;
    double[] means = new double[size];
    double[] squares = new double[size];
    for (float[] row : rows) {
      for (int i = 0; i < size; i++) {
        means[i] += row[i];
      }
    }
    Arrays.setAll(means, i -> means[i] / rows.length);
    for (float[] row : rows) {
      for (int i = 0; i < size; i++) {
        squares[i] += (row[i] - means[i]) * (row[i] - means[i]);
      }
    }
    double[] deviations = new double[size];
    for (int i = 0; i < size; i++) {
      double deviation = Math.sqrt(squares[i] / rows.length);
      // A feature that varies by rounding alone is a constant.
      deviations[i] = deviation > 1e-6 * Math.abs(means[i]) && deviation > 1e-30 ? deviation : 1;
    }
    return new Standardiser(means, deviations);
  }

  float[] apply(float[] row) {
    float[] standard = new float[row.length];
    for (int i = 0; i < row.length; i++) {
      standard[i] = (row[i] - (float) means[i]) / (float) deviations[i];
    }
    return standard;
  }

  String write(GraphBuilder graph, String input) {
    if (Arrays.stream(means).allMatch(m -> m == 0)
        && Arrays.stream(deviations).allMatch(d -> d == 1)) {
      return input;
    }
    return graph.node(
        "Div", graph.node("Sub", input, graph.constant(means)), graph.constant(deviations));
  }
}

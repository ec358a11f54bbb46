package org.onsetry.training.learn;

import java.util.Optional;
import org.onsetry.decoding.onnx.GraphBuilder;

/**
 * Scores that are weighted sums.
 *
 * @param coefficients by output, then feature
 */
public record LinearModel(double[][] coefficients, double[] biases) implements Model {
  @Override
  public double[] scores(float[] features) {
    double[] scores = biases.clone();
    for (int output = 0; output < scores.length; output++) {
      for (int i = 0; i < features.length; i++) {
        scores[output] += coefficients[output][i] * features[i];
      }
    }
    return scores;
  }

  @Override
  public String write(GraphBuilder graph, String features) {
    return graph.linear(features, coefficients, biases);
  }

  @Override
  public Optional<double[][]> weights() {
    return Optional.of(coefficients);
  }
}

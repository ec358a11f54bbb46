package org.onsetry.training.evaluation;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A regression's errors, in the unit of its targets.
 *
 * @param rmse over windows and targets alike
 * @param meanDistance between the predicted and the true point
 * @param constantRmse of always guessing the mean of the scored windows' targets
 */
public record ValueScores(
    double rmse, double meanDistance, double constantRmse, double constantMeanDistance)
    implements Scores {

  static ValueScores of(List<HeldOut> scored, int targetCount) {
    double[] centre = new double[targetCount];
    for (HeldOut prediction : scored) {
      for (int i = 0; i < targetCount; i++) {
        centre[i] += prediction.targets()[i] / scored.size();
      }
    }
    double[] squares = new double[2];
    double[] distances = new double[2];
    for (HeldOut prediction : scored) {
      double[][] guesses = {prediction.outputs(), centre};
      for (int guess = 0; guess < guesses.length; guess++) {
        double square = 0;
        for (int i = 0; i < targetCount; i++) {
          square += Math.pow(guesses[guess][i] - prediction.targets()[i], 2);
        }
        squares[guess] += square;
        distances[guess] += Math.sqrt(square);
      }
    }
    int count = scored.size();
    return new ValueScores(
        Math.sqrt(squares[0] / count / targetCount),
        distances[0] / count,
        Math.sqrt(squares[1] / count / targetCount),
        distances[1] / count);
  }

  @Override
  public double headline() {
    return meanDistance;
  }

  @Override
  public Map<String, Double> figures() {
    Map<String, Double> figures = new LinkedHashMap<>();
    figures.put("rmse", rmse);
    figures.put("meanDistance", meanDistance);
    figures.put("constantRmse", constantRmse);
    figures.put("constantMeanDistance", constantMeanDistance);
    figures.values().removeIf(value -> value.isNaN());
    return figures;
  }
}

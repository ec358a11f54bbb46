package org.onsetry.training.fit;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import org.onsetry.decoding.onnx.GraphBuilder;
import org.onsetry.training.dataset.Truth;
import org.onsetry.training.feature.FeatureTable;
import org.onsetry.training.learn.Learner;
import org.onsetry.training.learn.Model;

/** A model with the features that it was fitted on, its standardising and its calibration. */
public final class FittedModel {
  private final FeatureTable table;
  private final Truth truth;
  private final Standardiser standardiser;
  private final Learner learner;
  private final Model model;
  private final double sharpness;

  FittedModel(
      FeatureTable table,
      Truth truth,
      Standardiser standardiser,
      Learner learner,
      Model model,
      double sharpness) {
    this.table = table;
    this.truth = truth;
    this.standardiser = standardiser;
    this.learner = learner;
    this.model = model;
    this.sharpness = sharpness;
  }

  public FeatureTable table() {
    return table;
  }

  public Learner learner() {
    return learner;
  }

  /** See {@link Model#weights}. They apply to the standardised features. */
  public Optional<double[][]> weights() {
    return model.weights();
  }

  /** The uncalibrated scores of examples whose signal is good, without going through ONNX. */
  public double[][] scores(int[] examples) {
    return Arrays.stream(examples)
        .mapToObj(i -> model.scores(standardiser.apply(table.readings().get(i).features())))
        .toArray(double[][]::new);
  }

  /** The ONNX file, from features to calibrated probabilities or to the targets. */
  public byte[] graph() {
    GraphBuilder graph = new GraphBuilder(table.names().size());
    String scores = model.write(graph, standardiser.write(graph, GraphBuilder.INPUT));
    if (truth.regression()) {
      return graph.build(scores, "values", truth.names().size());
    }
    String scaled = graph.node("Mul", scores, graph.constant(sharpness));
    return graph.build(
        graph.node("Softmax", Map.of("axis", 1), scaled), "probabilities", truth.names().size());
  }
}

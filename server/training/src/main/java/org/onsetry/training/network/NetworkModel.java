package org.onsetry.training.network;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.onsetry.decoding.onnx.GraphBuilder;
import org.onsetry.decoding.onnx.OnnxGraph;
import org.onsetry.decoding.regard.DisplacementDecoder;
import org.onsetry.decoding.regard.SolverKind;
import org.onsetry.decoding.regard.Volume;
import org.onsetry.training.learn.Model;
import org.onsetry.training.learn.PointModel;

/**
 * A network as PyTorch exported it, from {@code [1, channels, samples]} to {@code [1, outputs]}.
 */
record NetworkModel(byte[] onnx, int channels, int samples, int outputs) implements Model {
  @Override
  public double[] scores(float[] features) {
    return scores(List.of(features))[0];
  }

  @Override
  public double[][] scores(List<float[]> rows) {
    return run(rows).stream()
        .map(row -> IntStream.range(0, row.length).mapToDouble(i -> row[i]).toArray())
        .toArray(double[][]::new);
  }

  @Override
  public String write(GraphBuilder graph, String features) {
    return graph.embed(onnx, graph.node("Reshape", features, graph.integers(1, channels, samples)));
  }

  /** Through the graph as a bundle would hold it. */
  List<float[]> run(List<float[]> rows) {
    GraphBuilder builder = new GraphBuilder(channels * samples);
    byte[] whole = builder.build(write(builder, GraphBuilder.INPUT), "outputs", outputs);
    try (OnnxGraph graph = OnnxGraph.load(whole, channels * samples, outputs, "the network")) {
      return rows.stream().map(graph::run).toList();
    }
  }

  /** A network whose outputs end with a decoder's context. */
  record Locating(
      NetworkModel encoder,
      DisplacementDecoder decoder,
      Volume volume,
      SolverKind solver,
      double[] saliency)
      implements PointModel {
    @Override
    public double[] scores(float[] features) {
      return scores(List.of(features))[0];
    }

    @Override
    public double[][] scores(List<float[]> rows) {
      return Arrays.stream(encoder.scores(rows))
          .map(both -> Arrays.copyOf(both, classCount()))
          .toArray(double[][]::new);
    }

    @Override
    public String write(GraphBuilder graph, String features) {
      return graph.columns(writeWithContext(graph, features), 0, classCount());
    }

    @Override
    public String writeWithContext(GraphBuilder graph, String features) {
      return encoder.write(graph, features);
    }

    private int classCount() {
      return encoder.outputs - decoder.contextSize();
    }
  }
}

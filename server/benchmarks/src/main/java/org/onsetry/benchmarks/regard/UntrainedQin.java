package org.onsetry.benchmarks.regard;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.onsetry.decoding.onnx.GraphBuilder;
import org.onsetry.decoding.regard.DisplacementDecoder;
import org.onsetry.decoding.regard.PositionCode;

/**
 * The network that {@code models/} builds for Qin's paper preset, layer for layer, with seeded
 * weights. It takes as long as a trained one and needs no Python, and its points mean nothing.
 */
final class UntrainedQin {
  static final int CHANNELS = 128;
  static final int SAMPLES = 1000;
  static final int CLASSES = 4;
  static final List<Integer> DECODER_WIDTHS = List.of(512, 128, 64);

  private static final int WIDTH = 60;
  private static final int HEADS = 6;
  private static final int BLOCKS = 3;

  private final Random random = new Random(0);
  private final GraphBuilder graph = new GraphBuilder(CHANNELS * SAMPLES);
  private final byte[] encoder;
  private final DisplacementDecoder decoder;
  private long parameterCount;
  private long multiplyAdds;

  UntrainedQin() {
    String windows = reshape(GraphBuilder.INPUT, CHANNELS, SAMPLES);
    String standard = graph.node("Div", graph.node("Sub", windows, column(0)), column(10));
    String tokens = perceptron(standard, CHANNELS, SAMPLES, 512, 256, WIDTH);
    tokens =
        graph.node(
            "Transpose",
            perceptron(graph.node("Transpose", tokens), WIDTH, CHANNELS, CHANNELS, CHANNELS));
    for (int block = 0; block < BLOCKS; block++) {
      tokens = graph.node("Add", tokens, attention(normalised(tokens)));
      String hidden = gelu(linear(normalised(tokens), CHANNELS, WIDTH, 4 * WIDTH));
      tokens = graph.node("Add", tokens, linear(hidden, CHANNELS, 4 * WIDTH, WIDTH));
    }
    int latentSize = CHANNELS * WIDTH;
    int contextSize = DECODER_WIDTHS.get(0);
    String latent = reshape(tokens, 1, latentSize);
    String context = linear(latent, 1, latentSize, contextSize);
    // The paper's sizes are those without the classifier.
    String scores = graph.linear(latent, weights(CLASSES, latentSize), new double[CLASSES]);
    String both = graph.node("Concat", Map.of("axis", 1), graph.node("Softmax", scores), context);
    encoder = graph.build(both, "encoded", CLASSES + contextSize);

    List<Integer> sizes = new ArrayList<>(List.of(PositionCode.SIZE));
    sizes.addAll(DECODER_WIDTHS);
    sizes.add(3);
    decoder = new DisplacementDecoder(new Perceptron(sizes, random).layers());
    multiplyAdds += decoder.multiplyAdds();
    // Its first layer's biases were counted with the context.
    parameterCount += decoder.multiplyAdds() + sizes.stream().skip(2).mapToInt(size -> size).sum();
  }

  byte[] encoder() {
    return encoder;
  }

  DisplacementDecoder decoder() {
    return decoder;
  }

  long parameterCount() {
    return parameterCount;
  }

  /** For one window and one query point. */
  long multiplyAdds() {
    return multiplyAdds;
  }

  private String attention(String tokens) {
    String query =
        graph.node(
            "Mul", heads(tokens, 1, 0, 2), graph.constant(Math.sqrt((double) HEADS / WIDTH)));
    String weights = graph.node("Softmax", graph.node("MatMul", query, heads(tokens, 1, 2, 0)));
    String mixed = transposed(graph.node("MatMul", weights, heads(tokens, 1, 0, 2)), 1, 0, 2);
    multiplyAdds += 2L * CHANNELS * CHANNELS * WIDTH;
    return linear(reshape(mixed, CHANNELS, WIDTH), CHANNELS, WIDTH, WIDTH);
  }

  private String heads(String tokens, long... order) {
    return transposed(
        reshape(linear(tokens, CHANNELS, WIDTH, WIDTH), CHANNELS, HEADS, WIDTH / HEADS), order);
  }

  private String normalised(String tokens) {
    Map<String, Object> last = Map.of("axes", new long[] {-1});
    String centred = graph.node("Sub", tokens, graph.node("ReduceMean", last, tokens));
    String variance = graph.node("ReduceMean", last, graph.node("Pow", centred, graph.constant(2)));
    String deviation = graph.node("Sqrt", graph.node("Add", variance, graph.constant(1e-5)));
    parameterCount += 2 * WIDTH;
    String scaled =
        graph.node(
            "Mul",
            graph.node("Div", centred, deviation),
            graph.constant(random.doubles(WIDTH, 0.9, 1.1).toArray()));
    return graph.node("Add", scaled, graph.constant(weights(1, WIDTH)[0]));
  }

  private String gelu(String values) {
    String erf = graph.node("Erf", graph.node("Div", values, graph.constant(Math.sqrt(2))));
    String twice = graph.node("Mul", values, graph.node("Add", erf, graph.constant(1)));
    return graph.node("Mul", twice, graph.constant(0.5));
  }

  private String perceptron(String input, int rows, int... widths) {
    String value = linear(input, rows, widths[0], widths[1]);
    for (int layer = 2; layer < widths.length; layer++) {
      value = linear(graph.node("Relu", value), rows, widths[layer - 1], widths[layer]);
    }
    return value;
  }

  private String linear(String input, int rows, int inputs, int outputs) {
    parameterCount += (inputs + 1L) * outputs;
    multiplyAdds += (long) rows * inputs * outputs;
    return graph.linear(input, weights(outputs, inputs), weights(1, outputs)[0]);
  }

  private double[][] weights(int outputs, int inputs) {
    double bound = 1 / Math.sqrt(inputs);
    double[][] weights = new double[outputs][];
    Arrays.setAll(weights, output -> random.doubles(inputs, -bound, bound).toArray());
    return weights;
  }

  /** A value near this one for each channel. */
  private String column(double value) {
    return graph.constant(
        random
            .doubles(CHANNELS)
            .mapToObj(noise -> new double[] {value + noise})
            .toArray(double[][]::new));
  }

  private String reshape(String value, long... shape) {
    return graph.node("Reshape", value, graph.integers(shape));
  }

  private String transposed(String value, long... order) {
    return graph.node("Transpose", Map.of("perm", order), value);
  }
}

package org.onsetry.decoding.onnx;

import ai.onnx.proto.OnnxMl.GraphProto;
import ai.onnx.proto.OnnxMl.ModelProto;
import ai.onnx.proto.OnnxMl.NodeProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import ai.onnx.proto.OnnxMl.TensorShapeProto.Dimension;
import ai.onnx.proto.OnnxMl.ValueInfoProto;
import com.google.common.primitives.Longs;
import com.google.protobuf.InvalidProtocolBufferException;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.onsetry.core.input.BadInputException;

/** Someone else's ONNX model, to be given the input and output that a bundle's graph has. */
public final class ForeignGraph {
  private static final String PREFIX = "onsetry/";

  /** Reshape has taken its shape as an input since this one. */
  private static final int OLDEST_OPSET = 7;

  private final ModelProto model;
  private final ValueInfoProto input;
  private final String source;

  /**
   * Refuses what is not a model with one float input.
   *
   * @param source where it came from, for messages
   */
  public ForeignGraph(byte[] bytes, String source) {
    this.source = source;
    model = parse(bytes, source);
    GraphProto graph = model.getGraph();
    List<String> weights = graph.getInitializerList().stream().map(TensorProto::getName).toList();
    List<ValueInfoProto> inputs =
        graph.getInputList().stream().filter(each -> !weights.contains(each.getName())).toList();
    if (inputs.size() != 1) {
      throw refusal(
          "it has the inputs "
              + inputs.stream().map(ValueInfoProto::getName).toList()
              + ". Export it with one.");
    }
    input = inputs.get(0);
    if (!isFloat(input)) {
      throw refusal("its input \"" + input.getName() + "\" is not float32. Export it as that.");
    }
    if (graph.getInitializerList().stream().anyMatch(t -> t.getExternalDataCount() > 0)) {
      throw refusal("its weights are in another file. Export it as one, with external_data=False.");
    }
    if (model.getOpsetImportList().stream()
        .anyMatch(set -> set.getDomain().isEmpty() && set.getVersion() < OLDEST_OPSET)) {
      throw refusal("its opset is older than " + OLDEST_OPSET + ". Export it again.");
    }
  }

  /**
   * The model, reading a window that lies flat, channel after channel. Its first float output
   * becomes the only one.
   *
   * @param samplesFirst the model takes samples by channels
   * @param softmax its outputs are scores that have yet to be made probabilities
   */
  public byte[] adapt(
      int channels, int samples, boolean samplesFirst, int outputs, boolean softmax) {
    GraphBuilder before = new GraphBuilder(channels * samples);
    String window = before.node("Reshape", GraphBuilder.INPUT, before.integers(channels, samples));
    long[] shape =
        samplesFirst
            ? shape(samples, channels, "samples of %d channels")
            : shape(channels, samples, "channels of %d samples");
    window =
        before.node(
            "Reshape",
            samplesFirst ? before.node("Transpose", window) : window,
            before.integers(shape));

    ValueInfoProto output =
        model.getGraph().getOutputList().stream()
            .filter(ForeignGraph::isFloat)
            .findFirst()
            .orElseThrow(
                () ->
                    refusal(
                        "none of its outputs is a float32 tensor. From scikit-learn, export it with zipmap=False."));
    List<Long> sizes = dimensions(output);
    // The first axis is the batch, unless it is the only one.
    List<Long> each = sizes.size() > 1 ? sizes.subList(1, sizes.size()) : List.of(0L);
    if (each.stream().allMatch(size -> size > 0) && product(each) != outputs) {
      throw refusal(
          String.format(
              "its output is %s, but the manifest names %d. Name one class or target for each output.",
              describe(output), outputs));
    }
    GraphBuilder after = new GraphBuilder(outputs);
    String row = after.node("Reshape", GraphBuilder.INPUT, after.integers(1, -1));
    row = softmax ? after.node("Softmax", Map.of("axis", 1), row) : row;

    GraphProto first =
        renamed(before.build(window, "out", 0), "before/", Map.of("out", input.getName()));
    GraphProto last =
        renamed(
            after.build(row, "out", outputs),
            "after/",
            Map.of(GraphBuilder.INPUT, output.getName()));
    GraphProto.Builder whole =
        model.getGraph().toBuilder()
            .clearInput()
            .addInput(first.getInput(0))
            .clearOutput()
            .addOutput(last.getOutput(0))
            .clearNode()
            .addAllNode(first.getNodeList())
            .addAllNode(model.getGraph().getNodeList())
            .addAllNode(last.getNodeList())
            .addAllInitializer(first.getInitializerList())
            .addAllInitializer(last.getInitializerList());
    ModelProto.Builder adapted = model.toBuilder().setGraph(whole);
    if (model.getOpsetImportList().stream().noneMatch(set -> set.getDomain().isEmpty())) {
      adapted.addOpsetImportBuilder().setDomain("").setVersion(OLDEST_OPSET);
    }
    // Before version 4, every weight had to be listed among the inputs.
    return adapted.setIrVersion(Math.max(4, model.getIrVersion())).build().toByteArray();
  }

  /** The input's shape for one window: these two sizes in order, or their product, among ones. */
  private long[] shape(long rows, long columns, String words) {
    List<Long> declared = dimensions(input);
    List<List<Long>> tries = List.of(List.of(rows, columns), List.of(rows * columns));
    if (declared.isEmpty()) {
      return new long[] {1, rows, columns};
    }
    for (List<Long> sizes : tries) {
      long[] shape = new long[declared.size()];
      int left = sizes.size();
      for (int axis = shape.length - 1; axis >= 0; axis--) {
        long size = declared.get(axis);
        boolean fills = left > 0 && (size == sizes.get(left - 1) || (size <= 0 && axis > 0));
        shape[axis] = fills ? sizes.get(--left) : Math.max(1, size);
      }
      if (left == 0 && product(Longs.asList(shape)) == rows * columns) {
        return shape;
      }
    }
    throw refusal(
        String.format(
            "its input is %s, but the manifest gives %d %s. Change the channels, the rate, the window or \"layout\" to match.",
            describe(input), rows, words.formatted(columns)));
  }

  /** A graph of ours, with names that cannot be the model's. */
  private GraphProto renamed(byte[] part, String folder, Map<String, String> joints) {
    GraphProto.Builder graph = parse(part, source).getGraph().toBuilder();
    UnaryOperator<String> name = old -> joints.getOrDefault(old, PREFIX + folder + old);
    graph.getInputBuilderList().forEach(value -> value.setName(name.apply(value.getName())));
    graph.getOutputBuilderList().forEach(value -> value.setName(name.apply(value.getName())));
    graph.getInitializerBuilderList().forEach(value -> value.setName(name.apply(value.getName())));
    List<NodeProto> nodes =
        graph.getNodeList().stream().map(node -> GraphBuilder.renamed(node, name)).toList();
    return graph.clearNode().addAllNode(nodes).build();
  }

  private BadInputException refusal(String problem) {
    return new BadInputException(source + ": " + problem);
  }

  private static ModelProto parse(byte[] bytes, String source) {
    String refusal = source + ": this is not an ONNX model. Export one, as torch.onnx.export does.";
    try {
      ModelProto model = ModelProto.parseFrom(bytes);
      if (!model.hasGraph()) {
        throw new BadInputException(refusal);
      }
      return model;
    } catch (InvalidProtocolBufferException e) {
      throw new BadInputException(refusal, e);
    }
  }

  private static boolean isFloat(ValueInfoProto value) {
    return value.getType().getTensorType().getElemType() == TensorProto.DataType.FLOAT_VALUE;
  }

  /** 0 or less where any size will do. */
  private static List<Long> dimensions(ValueInfoProto value) {
    return value.getType().getTensorType().getShape().getDimList().stream()
        .map(Dimension::getDimValue)
        .toList();
  }

  private static long product(List<Long> sizes) {
    return sizes.stream().reduce(1L, (a, b) -> a * b);
  }

  private static String describe(ValueInfoProto value) {
    return dimensions(value).stream()
        .map(size -> size > 0 ? size.toString() : "any")
        .collect(Collectors.joining(", ", "[", "]"));
  }
}

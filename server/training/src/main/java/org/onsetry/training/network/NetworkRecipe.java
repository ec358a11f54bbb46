package org.onsetry.training.network;

import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.onsetry.core.yaml.YamlValue;
import org.onsetry.decoding.regard.SolverKind;
import org.onsetry.decoding.regard.Volume;

/**
 * A recipe's {@code model}, where that is a network.
 *
 * @param place for messages
 * @param changes to the preset, by the recipe's keys
 * @param validationShare of the training data, which is kept back to say when to stop
 */
record NetworkRecipe(
    YamlValue place,
    String network,
    String preset,
    Map<String, Object> changes,
    int seed,
    double validationShare,
    Hardware hardware,
    Optional<Point> point) {

  /** What every network takes. */
  static final List<String> KEYS =
      List.of(
          "preset",
          "learning-rate",
          "batch",
          "epochs",
          "patience",
          "decay-every",
          "weight-decay",
          "validation",
          "seed",
          "device",
          "processes",
          "threads",
          "point");

  private static final Map<String, Function<YamlValue, Object>> CHANGES =
      Map.ofEntries(
          Map.entry("learning-rate", v -> v.number(1e-9, 1)),
          Map.entry("batch", v -> v.integer(2, 1_000_000)),
          Map.entry("epochs", v -> v.integer(1, 1_000_000)),
          Map.entry("patience", v -> v.integer(1, 1_000_000)),
          Map.entry("decay-every", v -> v.integer(0, 1_000_000)),
          Map.entry("weight-decay", v -> v.number(0, 10)),
          Map.entry("dropout", v -> v.number(0, 0.95)),
          Map.entry("temporal", NetworkRecipe::widths),
          Map.entry("blocks", v -> v.integer(0, 48)),
          Map.entry("heads", v -> v.integer(1, 64)),
          Map.entry("width", v -> v.integer(1, 8192)),
          Map.entry("filters", v -> v.integer(1, 1024)),
          Map.entry("kernel", v -> v.integer(1, 1024)),
          Map.entry("pool", v -> v.integer(1, 64)),
          Map.entry("quantiles", v -> v.integer(2, 256)),
          Map.entry("pretrained", NetworkRecipe::weights),
          Map.entry("decoder", NetworkRecipe::widths),
          Map.entry("decoder-dropout", v -> v.number(0, 0.95)),
          Map.entry("latent-dropout", v -> v.number(0, 0.95)),
          Map.entry("queries", v -> v.integer(1, 10_000)));

  /**
   * What fits it.
   *
   * @param threads of each process
   */
  record Hardware(String device, int processes, int threads) {}

  /** Where a point of regard is sought, and how. */
  record Point(YamlValue place, Volume volume, SolverKind solver) {}

  static NetworkRecipe read(String network, YamlValue model) {
    Optional<YamlValue> point = model.find("point");
    Map<String, Object> changes = new TreeMap<>();
    CHANGES.forEach(
        (key, reader) ->
            model
                .find(key)
                .or(() -> point.flatMap(section -> section.find(key)))
                .ifPresent(value -> changes.put(key, reader.apply(value))));
    return new NetworkRecipe(
        model,
        network,
        model.find("preset").map(v -> v.oneOf(List.of("paper", "small"))).orElse("paper"),
        changes,
        model.find("seed").map(v -> v.integer(0, Integer.MAX_VALUE)).orElse(0),
        model.find("validation").map(v -> v.number(0.01, 0.5)).orElse(0.2),
        new Hardware(
            model.find("device").map(NetworkRecipe::device).orElse("cpu"),
            model.find("processes").map(v -> v.integer(1, 64)).orElse(1),
            model.find("threads").map(v -> v.integer(1, 256)).orElse(1)),
        point.map(NetworkRecipe::point));
  }

  private static Point point(YamlValue point) {
    point.allowKeys(
        "centre", "size", "solver", "decoder", "decoder-dropout", "latent-dropout", "queries");
    return new Point(
        point,
        new Volume(axes(point.get("centre"), -1e6), axes(point.get("size"), 1e-3)),
        point.find("solver").map(v -> v.oneOf(SolverKind.class)).orElse(SolverKind.FAST));
  }

  private static List<Double> axes(YamlValue value, double least) {
    if (value.items().size() != 3) {
      throw value.error("write x, y and z in metres, such as [4, 3, 6].");
    }
    return value.items().stream().map(axis -> axis.number(least, 1e6)).toList();
  }

  private static List<Integer> widths(YamlValue value) {
    if (value.items().isEmpty()) {
      throw value.error("list each layer's width, such as [128, 64].");
    }
    return value.items().stream().map(width -> width.integer(1, 8192)).toList();
  }

  private static String device(YamlValue value) {
    String device = value.text().strip().toLowerCase(Locale.ROOT);
    if (!device.matches("[a-z]+(:\\d+)?")) {
      throw value.error("found \"" + value.text() + "\". Write cpu, cuda, cuda:1 or mps.");
    }
    return device;
  }

  private static String weights(YamlValue value) {
    return Files.isDirectory(value.path())
        ? value.path().toAbsolutePath().toString()
        : value.text().strip();
  }
}

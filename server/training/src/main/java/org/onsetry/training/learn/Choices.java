package org.onsetry.training.learn;

import java.math.BigDecimal;
import java.util.List;
import java.util.function.Function;
import org.onsetry.core.yaml.YamlValue;

/** A setting of a model: one value, or a list for the inner folds to choose from. */
final class Choices {
  private Choices() {}

  static <T> List<T> of(YamlValue model, String key, Function<YamlValue, T> read, T otherwise) {
    return model
        .find(key)
        .map(values -> values.items().stream().map(read).toList())
        .orElse(List.of(otherwise));
  }

  /** The strength of a penalty, or its inverse. */
  static List<Double> penalties(YamlValue model, String key) {
    return of(model, key, value -> value.number(1e-6, 1e6), 1.0);
  }

  /** As a person would type it: 0.0001 and 10. */
  static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}

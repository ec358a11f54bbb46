package org.onsetry.training.learn;

import com.google.auto.service.AutoService;
import java.util.List;
import java.util.OptionalDouble;
import org.onsetry.core.yaml.YamlValue;

/** {@code kind: lda}, whose {@code shrinkage} is auto, a share, or a list of these to search. */
@AutoService(LearnerKind.class)
public final class LdaKind implements LearnerKind {
  @Override
  public String name() {
    return "lda";
  }

  @Override
  public List<String> keys() {
    return List.of("shrinkage");
  }

  @Override
  public List<Learner> candidates(YamlValue model) {
    return model
        .find("shrinkage")
        .map(values -> values.items().stream().map(LdaKind::withShrinkage).toList())
        .orElse(List.of(new Lda(OptionalDouble.empty())));
  }

  private static Learner withShrinkage(YamlValue value) {
    return new Lda(
        value.text().strip().equalsIgnoreCase("auto")
            ? OptionalDouble.empty()
            : OptionalDouble.of(value.number(0, 1)));
  }
}

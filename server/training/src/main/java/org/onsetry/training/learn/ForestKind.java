package org.onsetry.training.learn;

import com.google.auto.service.AutoService;
import java.util.ArrayList;
import java.util.List;
import org.onsetry.core.yaml.YamlValue;

/**
 * {@code kind: forest}: so many {@code trees}, of a greatest {@code depth} and a least {@code leaf}
 * size.
 */
@AutoService(LearnerKind.class)
public final class ForestKind implements LearnerKind {
  private static final int DEFAULT_TREES = 100;
  private static final int GREATEST_DEPTH = 64;

  @Override
  public String name() {
    return "forest";
  }

  @Override
  public List<String> keys() {
    return List.of("trees", "depth", "leaf");
  }

  @Override
  public List<Learner> candidates(YamlValue model) {
    List<Learner> candidates = new ArrayList<>();
    for (int trees : Choices.of(model, "trees", value -> value.integer(1, 5000), DEFAULT_TREES)) {
      for (int depth :
          Choices.of(model, "depth", value -> value.integer(1, GREATEST_DEPTH), GREATEST_DEPTH)) {
        for (int leaf : Choices.of(model, "leaf", value -> value.integer(1, 10_000), 1)) {
          candidates.add(new Forest(trees, depth, leaf));
        }
      }
    }
    return candidates;
  }
}

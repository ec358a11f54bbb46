package org.onsetry.training.learn;

import com.google.auto.service.AutoService;
import java.util.List;
import org.onsetry.core.yaml.YamlValue;

/** {@code kind: logistic}. A smaller {@code c} gives smaller weights. */
@AutoService(LearnerKind.class)
public final class LogisticKind implements LearnerKind {
  @Override
  public String name() {
    return "logistic";
  }

  @Override
  public List<String> keys() {
    return List.of("c");
  }

  @Override
  public List<Learner> candidates(YamlValue model) {
    return Choices.penalties(model, "c").stream().<Learner>map(Logistic::new).toList();
  }
}

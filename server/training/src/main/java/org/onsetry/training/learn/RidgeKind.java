package org.onsetry.training.learn;

import com.google.auto.service.AutoService;
import java.util.List;
import org.onsetry.core.yaml.YamlValue;

/** {@code kind: ridge}, which predicts targets. A greater {@code alpha} gives smaller weights. */
@AutoService(LearnerKind.class)
public final class RidgeKind implements LearnerKind {
  @Override
  public String name() {
    return "ridge";
  }

  @Override
  public boolean regresses() {
    return true;
  }

  @Override
  public List<String> keys() {
    return List.of("alpha");
  }

  @Override
  public List<Learner> candidates(YamlValue model) {
    return Choices.penalties(model, "alpha").stream().<Learner>map(Ridge::new).toList();
  }
}

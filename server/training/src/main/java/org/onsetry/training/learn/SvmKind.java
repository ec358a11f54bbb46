package org.onsetry.training.learn;

import com.google.auto.service.AutoService;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.onsetry.core.yaml.YamlValue;

/**
 * {@code kind: svm}, with a {@code kernel} (rbf or linear), {@code c} and, for rbf, {@code gamma}.
 */
@AutoService(LearnerKind.class)
public final class SvmKind implements LearnerKind {
  @Override
  public String name() {
    return "svm";
  }

  @Override
  public List<String> keys() {
    return List.of("kernel", "c", "gamma");
  }

  @Override
  public List<Learner> candidates(YamlValue model) {
    List<Svm.Kernel> kernels =
        Choices.of(model, "kernel", value -> value.oneOf(Svm.Kernel.class), Svm.Kernel.RBF);
    if (model.has("gamma") && !kernels.contains(Svm.Kernel.RBF)) {
      throw model
          .get("gamma")
          .error("only the rbf kernel has a gamma. Remove it, or use that kernel.");
    }
    List<OptionalDouble> gammas =
        Choices.of(model, "gamma", SvmKind::gamma, OptionalDouble.empty());
    List<Learner> candidates = new ArrayList<>();
    for (Svm.Kernel kernel : kernels) {
      for (double c : Choices.penalties(model, "c")) {
        for (OptionalDouble gamma :
            kernel == Svm.Kernel.RBF ? gammas : List.of(OptionalDouble.empty())) {
          candidates.add(new Svm(kernel, c, gamma));
        }
      }
    }
    return candidates;
  }

  private static OptionalDouble gamma(YamlValue value) {
    return value.text().strip().equalsIgnoreCase("scale")
        ? OptionalDouble.empty()
        : OptionalDouble.of(value.number(1e-9, 1e3));
  }
}

package org.onsetry.decoding.regard;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.function.Function;

/** The solvers that a recipe can name. */
public enum SolverKind {
  FAST("fast", FastSolver::new),
  GRADIENT_DESCENT("gradient-descent", GradientDescent::new),
  BRUTE_FORCE("brute-force", decoder -> new BruteForce(decoder, 0.002)),
  BRUTE_FORCE_1("brute-force-1", decoder -> new BruteForce(decoder, 0.01)),
  BRUTE_FORCE_5("brute-force-5", decoder -> new BruteForce(decoder, 0.05));

  private final String word;

  @SuppressWarnings("ImmutableEnumChecker") // They capture nothing.
  private final Function<DisplacementDecoder, Solver> opener;

  SolverKind(String word, Function<DisplacementDecoder, Solver> opener) {
    this.word = word;
    this.opener = opener;
  }

  public Solver open(DisplacementDecoder decoder) {
    return opener.apply(decoder);
  }

  /** As recipes, manifests and results spell it. */
  @JsonValue
  @Override
  public String toString() {
    return word;
  }
}

package org.onsetry.training.regard;

import java.util.Map;
import java.util.Objects;
import org.joml.Vector3fc;
import org.onsetry.decoding.regard.Estimate;
import org.onsetry.decoding.regard.SolverKind;

/**
 * What a model that never saw a window made of it. Points are in unit coordinates.
 *
 * @param location the window's class
 * @param constantGuess the centroid of the training windows' places
 * @param context the latent, as the decoder sees it
 * @param model tells the folds apart, since their contexts cannot be compared
 */
public record RegardTrial(
    String location,
    Vector3fc target,
    Vector3fc constantGuess,
    Map<SolverKind, Estimate> estimates,
    float[] context,
    String model) {
  public Estimate estimate(SolverKind solver) {
    return Objects.requireNonNull(estimates.get(solver));
  }
}

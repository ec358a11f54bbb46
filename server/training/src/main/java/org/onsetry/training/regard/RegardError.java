package org.onsetry.training.regard;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.onsetry.decoding.regard.Estimate;
import org.onsetry.decoding.regard.SolverKind;
import org.onsetry.decoding.regard.Volume;

/**
 * One solver's errors over some trials. All but the metres are in unit coordinates, as in Qin 2025.
 *
 * @param l2 the mean distance of its point from the target
 * @param candidateL2 the mean distance of its candidates from the target
 * @param dispersion the root mean square distance of the trials' points from their own mean
 * @param constantL2 of always guessing the centroid of the training places
 */
public record RegardError(
    int trialCount,
    double l2,
    double candidateL2,
    double dispersion,
    double constantL2,
    double errorMetres) {

  static RegardError of(List<RegardTrial> trials, SolverKind solver, Volume volume) {
    return new RegardError(
        trials.size(),
        mean(trials, t -> t.estimate(solver).point().distance(t.target())),
        mean(trials, t -> t.estimate(solver).meanDistance(t.target())),
        Estimate.of(trials.stream().map(t -> t.estimate(solver).point()).toList()).dispersion(),
        mean(trials, t -> t.constantGuess().distance(t.target())),
        mean(
            trials,
            t -> volume.toScene(t.estimate(solver).point()).distance(volume.toScene(t.target()))));
  }

  private static double mean(List<RegardTrial> trials, ToDoubleFunction<RegardTrial> figure) {
    return trials.stream().mapToDouble(figure).average().orElseThrow();
  }
}

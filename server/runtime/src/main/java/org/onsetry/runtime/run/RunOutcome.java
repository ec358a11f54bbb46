package org.onsetry.runtime.run;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.google.common.math.Quantiles;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.onsetry.archive.folder.SessionFolder;
import org.onsetry.archive.folder.SessionManifest;
import org.onsetry.archive.history.LiveScore;
import org.onsetry.archive.history.ResultsSummary;
import org.onsetry.simulator.truth.TrueOnset;
import org.onsetry.study.session.Session;

/**
 * How a session ended. It is what {@code run --json} prints.
 *
 * @param state "finished", "stopped" or "interrupted"
 * @param report absent if it could not be written
 * @param truth only where the renderer was simulated
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record RunOutcome(
    String folder,
    @Nullable String report,
    String state,
    boolean simulated,
    boolean pilot,
    List<ResultsSummary.Model> models,
    List<LiveScore> live,
    ResultsSummary.Timing timing,
    @Nullable OnsetError truth,
    List<ResultsSummary.BlockResult> blocks) {

  /** How far the recorded onsets lie from the simulator's true ones. */
  public record OnsetError(
      int onsetCount, double medianErrorMs, double p99ErrorMs, double maxErrorMs) {}

  static RunOutcome of(Session session, List<TrueOnset> trueOnsets, Optional<Path> report) {
    // The session's own history has forgotten its older cues.
    OnsetError truth =
        trueOnsets.isEmpty()
            ? null
            : compare(SessionFolder.history(session.folder()).onsets(), trueOnsets);
    return of(session.folder(), session.summary(), truth, report);
  }

  static RunOutcome of(
      Path folder, ResultsSummary summary, @Nullable OnsetError truth, Optional<Path> report) {
    SessionManifest manifest = SessionFolder.manifest(folder);
    return new RunOutcome(
        folder.toString(),
        report.map(Path::toString).orElse(null),
        manifest.state(),
        manifest.simulated(),
        manifest.pilot(),
        summary.models(),
        summary.live(),
        summary.timing(),
        truth,
        summary.blocks());
  }

  @JsonIgnore
  public boolean isInterrupted() {
    return state.equals("interrupted");
  }

  private static @Nullable OnsetError compare(Map<String, Double> recorded, List<TrueOnset> truth) {
    double[] errorsMs =
        truth.stream()
            .filter(onset -> recorded.containsKey(onset.cueId()))
            .mapToDouble(
                onset ->
                    1000 * Math.abs(recorded.getOrDefault(onset.cueId(), 0.0) - onset.seconds()))
            .toArray();
    return errorsMs.length == 0
        ? null
        : new OnsetError(
            errorsMs.length,
            Quantiles.median().compute(errorsMs),
            Quantiles.percentiles().index(99).compute(errorsMs),
            Quantiles.percentiles().index(100).compute(errorsMs));
  }
}

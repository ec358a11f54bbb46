package org.onsetry.training.recipe;

import java.util.List;
import java.util.Optional;
import org.onsetry.core.yaml.Place;
import org.onsetry.decoding.feature.Waveform.Scaling;
import org.onsetry.signal.spectrum.Band;

/**
 * One entry of a recipe's {@code features}, before anything is fitted.
 *
 * @param channels among its input's; those that are not there are left out
 * @param restSpan the calibration span whose mean is subtracted; empty for none
 */
public record FeatureRecipe(
    Place place, String role, ChannelChoice channels, String restSpan, Kind kind) {

  /** The settings of each kind. */
  public sealed interface Kind {}

  /**
   * The signal, binned.
   *
   * @param bins 0 for every sample
   */
  public record WaveformKind(int bins, Scaling scaling, double baselineSeconds) implements Kind {}

  /**
   * Welch power.
   *
   * @param individual places the named bands around the person's alpha
   * @param alphaSpan the calibration span that alpha is found in, if there is one
   */
  public record BandPowerKind(
      List<NamedBand> bands,
      boolean perChannel,
      boolean log,
      double segmentSeconds,
      boolean individual,
      String alphaSpan)
      implements Kind {}

  /**
   * A band and where it is measured.
   *
   * @param edges empty for those of its name, from delta to gamma
   */
  public record NamedBand(String name, Optional<Band> edges, ChannelChoice channels) {}

  /**
   * The pupil's three figures, or its course.
   *
   * @param points of that course; 0 for the figures
   */
  public record PupilKind(double maxMissing, int points) implements Kind {}

  /** Covariances by band. */
  public record TangentKind(List<Band> bands) implements Kind {}

  /** Covariances with the classes' responses, through so many spatial filters for each class. */
  public record ErpKind(int filters) implements Kind {}

  /** Whether fitting it uses the classes, so that it must be fitted again for each inner fold. */
  public boolean readsLabels() {
    return kind instanceof ErpKind;
  }
}

package org.onsetry.signal.artifact;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.onsetry.signal.filter.IirDesign;
import org.onsetry.signal.filter.ZeroPhase;
import org.onsetry.signal.spatial.SpatialFilter;

/**
 * Removes the eyes and the heart from EEG. It is fitted once, on calibration data, and is then one
 * matrix with no delay. Components are marked by correlation and topography, where Long 2024 uses
 * the trained network ICLabel, so muscle and electrode noise stay in.
 *
 * @param filter channels in, the same channels out
 */
public record IcaCleaning(SpatialFilter filter, List<Component> components) {
  /** Eyes and heart are among the largest, and the time of a fit grows with the square. */
  private static final int MOST_COMPONENTS = 32;

  private static final double LEAST_RATE_HZ = 40;

  /** Where a component comes from. */
  public enum Origin {
    EYE,
    HEART,
    OTHER
  }

  /** One component, with the evidence for its mark. Correlations are 0 with nothing to compare. */
  public record Component(
      Origin origin, double eyeCorrelation, double heartCorrelation, double[] topography) {}

  /**
   * Arrays are by channel and sample, of equal length, without bad channels. The fit sees a copy
   * high-passed at 1 Hz, since drift spoils it; the matrix suits any filtering of these channels.
   *
   * @param labels the 10-10 names of {@code eeg}, in any case. It may hold EOG channels, named so.
   * @param eog further channels that only help to mark components; may be empty
   * @param ecg likewise
   */
  public static IcaCleaning fit(
      double[][] eeg, List<String> labels, double[][] eog, double[][] ecg, double rateHz) {
    checkArgument(
        eeg.length == labels.size(), "%s labels for %s channels", labels.size(), eeg.length);
    checkArgument(
        rateHz >= LEAST_RATE_HZ, "ICA needs %s Hz or more, not %s", LEAST_RATE_HZ, rateHz);
    IirDesign highPass = IirDesign.highPass(2, 1, rateHz);
    double[][] steady =
        Arrays.stream(eeg).map(c -> ZeroPhase.filter(highPass, c)).toArray(double[][]::new);
    Ica ica = Ica.fit(steady, MOST_COMPONENTS);
    EyeSigns eyes = new EyeSigns(eeg, labels, eog, rateHz);
    HeartSigns heart = new HeartSigns(ecg, rateHz);
    List<Component> components = new ArrayList<>();
    Set<Integer> removed = new HashSet<>();
    for (double[] source : ica.unmixing().apply(steady)) {
      double[] topography = ica.topographies()[components.size()];
      double withEyes = eyes.correlation(source);
      double withHeart = heart.correlation(source);
      Origin origin = Origin.OTHER;
      if (eyes.matches(withEyes, topography)) {
        origin = Origin.EYE;
      } else if (heart.matches(withHeart, source)) {
        origin = Origin.HEART;
      }
      if (origin != Origin.OTHER) {
        removed.add(components.size());
      }
      components.add(new Component(origin, withEyes, withHeart, topography));
    }
    return new IcaCleaning(ica.without(removed), List.copyOf(components));
  }

  public long count(Origin origin) {
    return components.stream().filter(component -> component.origin == origin).count();
  }
}

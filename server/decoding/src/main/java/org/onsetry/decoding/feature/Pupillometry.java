package org.onsetry.decoding.feature;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.onsetry.decoding.window.InputSpec;
import org.onsetry.decoding.window.WindowSpec;
import org.onsetry.signal.eye.Pupil;

/**
 * The pupil's mean, standard deviation and index of activity, with blinks bridged.
 *
 * @param channels one diameter, or the left and the right
 * @param maxMissing the share of a window without a pupil beyond which there is no saying
 */
public record Pupillometry(String role, int[] channels, double maxMissing) implements Feature {
  @Override
  public List<String> names(InputSpec input, WindowSpec window) {
    return List.of("pupil mean", "pupil deviation", "pupil activity");
  }

  @Override
  public Function<double[][], double[]> extractor(InputSpec input, WindowSpec window) {
    double rateHz = input.rateHz();
    double[] times = new double[input.sampleCount(window)];
    Arrays.setAll(times, i -> i / rateHz);
    return epoch -> {
      double[] diameters =
          channels.length == 1
              ? epoch[channels[0]]
              : Pupil.combine(epoch[channels[0]], epoch[channels[1]]);
      if (Pupil.missingShare(diameters) > maxMissing) {
        return new double[] {Double.NaN, Double.NaN, Double.NaN};
      }
      Pupil pupil = Pupil.of(Pupil.interpolate(times, diameters, 0, rateHz, times.length), rateHz);
      return new double[] {pupil.mean(), pupil.deviation(), pupil.activityHz()};
    };
  }
}

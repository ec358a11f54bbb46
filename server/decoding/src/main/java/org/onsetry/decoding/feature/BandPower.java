package org.onsetry.decoding.feature;

import java.util.List;
import java.util.function.Function;
import org.onsetry.decoding.window.InputSpec;
import org.onsetry.decoding.window.WindowSpec;
import org.onsetry.signal.spectrum.Band;
import org.onsetry.signal.spectrum.Spectrum;
import org.onsetry.signal.spectrum.Taper;
import org.onsetry.signal.spectrum.Welch;

/**
 * Welch power density, averaged over bands and groups of channels.
 *
 * @param segmentSamples of Welch's Hamming segments, which overlap by half
 * @param log takes the logarithm to base 10 of each average
 */
public record BandPower(String role, List<Group> groups, int segmentSamples, boolean log)
    implements Feature {

  /** One number: a band over some channels. */
  public record Group(String name, Band band, int[] channels) {}

  @Override
  public List<String> names(InputSpec input, WindowSpec window) {
    return groups.stream().map(Group::name).toList();
  }

  @Override
  public Function<double[][], double[]> extractor(InputSpec input, WindowSpec window) {
    Welch welch = new Welch(segmentSamples, Taper.HAMMING, input.rateHz());
    return epoch -> {
      Spectrum[] spectra = new Spectrum[epoch.length];
      double[] features = new double[groups.size()];
      for (int i = 0; i < features.length; i++) {
        Group group = groups.get(i);
        for (int channel : group.channels) {
          if (spectra[channel] == null) {
            spectra[channel] = welch.spectrum(epoch[channel]);
          }
          features[i] += spectra[channel].meanDensity(group.band) / group.channels.length;
        }
        if (log) {
          features[i] = Math.log10(features[i]);
        }
      }
      return features;
    };
  }
}

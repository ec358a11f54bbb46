package org.onsetry.decoding.feature;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.onsetry.decoding.window.InputSpec;
import org.onsetry.decoding.window.Resampling;
import org.onsetry.decoding.window.WindowSpec;
import org.onsetry.signal.series.Series;

/**
 * The signal itself, channel after channel, averaged in bins. With a bin for each sample it is the
 * raw window, {@code [channels, samples]}, that a network takes.
 *
 * @param baselineSamples how many at the start {@link Scaling#BASELINE} averages
 */
public record Waveform(String role, int[] channels, int bins, Scaling scaling, int baselineSamples)
    implements Feature {

  /** What is done to each channel of each window, before it is binned. */
  public enum Scaling {
    NONE,
    /** Less the mean of its first samples. */
    BASELINE,
    /** Less its median. */
    MEDIAN,
    /** Less its median, over its mean absolute deviation from that. */
    MEDIAN_DEVIATION,
    /** Less its mean, over its standard deviation. */
    STANDARD
  }

  @Override
  public List<String> names(InputSpec input, WindowSpec window) {
    List<String> names = new ArrayList<>();
    for (int channel : channels) {
      for (int bin = 0; bin < bins; bin++) {
        double middle = window.fromSeconds() + (bin + 0.5) * window.seconds() / bins;
        names.add(input.channels().get(channel) + " " + Math.round(1000 * middle) + " ms");
      }
    }
    return names;
  }

  @Override
  public Function<double[][], double[]> extractor(InputSpec input, WindowSpec window) {
    Writer writer = writer(input, window);
    return epoch -> {
      double[] features = new double[channels.length * bins];
      writer.write(epoch, features, 0);
      return features;
    };
  }

  @Override
  public Writer writer(InputSpec input, WindowSpec window) {
    float[] samples = new float[input.sampleCount(window)];
    return (epoch, features, at) -> {
      int next = at;
      for (int channel : channels) {
        double[] scaled = scaled(epoch[channel]);
        if (bins == samples.length) {
          System.arraycopy(scaled, 0, features, next, bins);
          next += bins;
          continue;
        }
        for (int i = 0; i < samples.length; i++) {
          samples[i] = (float) scaled[i];
        }
        for (float mean : Resampling.binMeans(samples, samples.length, bins)) {
          features[next++] = mean;
        }
      }
    };
  }

  private double[] scaled(double[] values) {
    return switch (scaling) {
      case NONE -> values;
      case BASELINE -> shifted(values, Series.mean(Arrays.copyOf(values, baselineSamples)), 1);
      case MEDIAN -> shifted(values, Series.median(values), 1);
      case MEDIAN_DEVIATION -> Series.medianNormalised(values);
      case STANDARD -> shifted(values, Series.mean(values), Series.deviation(values));
    };
  }

  private static double[] shifted(double[] values, double centre, double scale) {
    double[] result = new double[values.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = (values[i] - centre) / scale;
    }
    return result;
  }
}

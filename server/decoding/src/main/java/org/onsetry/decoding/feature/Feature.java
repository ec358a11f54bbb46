package org.onsetry.decoding.feature;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.List;
import java.util.function.Function;
import org.onsetry.decoding.window.InputSpec;
import org.onsetry.decoding.window.WindowSpec;

/**
 * Numbers that describe one input's cleaned epoch. It holds all that training fitted for it, and is
 * stored in the manifest. Channels are places in the input's list.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
@JsonSubTypes({
  @JsonSubTypes.Type(value = Waveform.class, name = "waveform"),
  @JsonSubTypes.Type(value = BandPower.class, name = "band-power"),
  @JsonSubTypes.Type(value = Pupillometry.class, name = "pupil"),
  @JsonSubTypes.Type(value = PupilSeries.class, name = "pupil-series"),
  @JsonSubTypes.Type(value = BandCovariance.class, name = "tangent-space"),
  @JsonSubTypes.Type(value = ErpCovariance.class, name = "erp-covariance")
})
public sealed interface Feature
    permits Waveform, BandPower, Pupillometry, PupilSeries, BandCovariance, ErpCovariance {
  String role();

  /** A name for each number, in order. */
  List<String> names(InputSpec input, WindowSpec window);

  /**
   * From an epoch, by channel and then sample, to the numbers; NaN where there is no saying. The
   * function may keep buffers, so each thread makes its own.
   */
  Function<double[][], double[]> extractor(InputSpec input, WindowSpec window);

  /** An extractor that puts its numbers into an array, from a place on. */
  interface Writer {
    void write(double[][] epoch, double[] numbers, int at);
  }

  /** The {@link #extractor} as a writer. One with many numbers spares the live loop their copy. */
  default Writer writer(InputSpec input, WindowSpec window) {
    Function<double[][], double[]> extractor = extractor(input, window);
    return (epoch, numbers, at) -> {
      double[] own = extractor.apply(epoch);
      System.arraycopy(own, 0, numbers, at, own.length);
    };
  }
}

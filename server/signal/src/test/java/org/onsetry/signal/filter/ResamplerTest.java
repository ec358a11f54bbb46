package org.onsetry.signal.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.onsetry.signal.Reference;
import org.onsetry.signal.Waves;
import org.onsetry.signal.series.Series;

class ResamplerTest {
  @ParameterizedTest
  @CsvSource({"50, 1e-5", "128, 0.01", "600, 0.04"})
  void matchesScipyButForItsUnevenGain(int rateHz, double tolerance) {
    Reference.assertMatches(
        "/filters/resampled/" + rateHz,
        Resampler.resample(Reference.signal(), Reference.RATE_HZ, rateHz),
        tolerance);
  }

  @Test
  void anOffsetMakesNoTone() {
    double[] offset = new double[1000];
    Arrays.fill(offset, 50_000);
    assertThat(Series.peakToPeak(Resampler.resample(offset, 500, 128))).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {100, 128, 500, 1200})
  void anyChunksGiveTheOfflineValuesAfterTheStatedDelay(int rateHz) {
    Random random = new Random(2);
    double[] signal = Waves.noise(random, 10, 2000);
    Resampler resampler = new Resampler(500, rateHz, 2);
    List<Double> live = new ArrayList<>();
    int at = 0;
    while (at < signal.length) {
      int count = Math.min(random.nextInt(30), signal.length - at);
      float[] in = new float[2 * count];
      for (int i = 0; i < count; i++) {
        in[2 * i + 1] = (float) signal[at++];
      }
      float[] out = new float[2 * resampler.mostOutputs(count)];
      IntStream.range(0, resampler.process(in, count, out))
          .forEach(i -> live.add((double) out[2 * i + 1]));
    }
    assertThat(Resampler.resample(signal, 500, rateHz)).startsWith(live.toArray(Double[]::new));
    assertThat((double) live.size())
        .isCloseTo((4 - resampler.delaySeconds()) * rateHz, within(1.0));
  }
}

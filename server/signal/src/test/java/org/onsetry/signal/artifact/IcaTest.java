package org.onsetry.signal.artifact;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.onsetry.signal.Reference;
import org.onsetry.signal.Waves;
import org.onsetry.signal.artifact.IcaCleaning.Origin;
import org.onsetry.signal.series.Series;
import org.onsetry.signal.spatial.SpatialFilter;

class IcaTest {
  private static final double RATE_HZ = 128;
  private static final int COUNT = 60 * 128;
  private static final List<String> LABELS =
      List.of("Fp1", "FP2", "Fz", "C3", "C4", "Pz", "O1", "O2");
  private static final double[][] NONE = {};

  private final Random random = new Random(6);
  private final double[] blinks = pulses(3, 1.5, 0.07, 150);
  private final double[] beats = pulses(0.85, 0.05, 0.012, 40);

  @Test
  void findsTheComponentsThatMneFinds() {
    double[][] mixed = Reference.matrix("/ica/mixed");
    double[][] ours = Ica.fit(mixed, 4).unmixing().apply(mixed);
    for (double[] theirs : new SpatialFilter(Reference.matrix("/ica/unmixing")).apply(mixed)) {
      assertThat(Arrays.stream(ours).map(source -> Math.abs(Series.correlation(source, theirs))))
          .anyMatch(r -> r > 0.9999);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void removesBlinksAndHeartbeatsAndKeepsTheBrain(boolean withEcg) {
    double[][] brain = brain();
    double[][] eeg =
        add(
            add(brain, blinks, 1, 0.95, 0.4, 0.15, 0.15, 0.05, 0, 0),
            beats,
            0.1,
            -0.2,
            0,
            0.6,
            -0.6,
            0.2,
            1,
            -0.7);
    eeg[3][900] = Double.NaN;
    IcaCleaning cleaning =
        IcaCleaning.fit(eeg, LABELS, NONE, withEcg ? new double[][] {beats} : NONE, RATE_HZ);
    assertThat(cleaning.count(Origin.EYE)).isEqualTo(1);
    assertThat(cleaning.count(Origin.HEART)).isEqualTo(1);
    double[][] cleaned = cleaning.filter().apply(eeg);
    for (int channel : new int[] {0, 6}) {
      assertThat(
              Series.correlation(
                  Arrays.copyOf(cleaned[channel], 900), Arrays.copyOf(brain[channel], 900)))
          .isGreaterThan(0.95);
    }
  }

  @Test
  void leavesASharpResponseToRegularStimuliAlone() {
    double[][] eeg = add(brain(), pulses(0.5, 0, 0.012, 40), 0, 0, 0.1, 0.3, 0.3, 0.6, 1, 1);
    IcaCleaning cleaning = IcaCleaning.fit(eeg, LABELS, NONE, NONE, RATE_HZ);
    assertThat(cleaning.components()).isNotEmpty().allMatch(c -> c.origin() == Origin.OTHER);
  }

  @Test
  void anAverageReferenceCostsOneComponent() {
    double[][] eeg = new double[5][];
    Arrays.setAll(eeg, c -> random.doubles(3000).toArray());
    assertThat(
            Ica.fit(SpatialFilter.averageReference(5, Set.of()).apply(eeg), 99)
                .topographies()
                .length)
        .isEqualTo(4);
  }

  /** Six sources that are not Gaussian, with broad topographies. */
  private double[][] brain() {
    double[][] eeg = new double[LABELS.size()][COUNT];
    for (int source = 0; source < 6; source++) {
      double[] weights = new double[eeg.length];
      int centre = source + 2;
      Arrays.setAll(weights, c -> Math.exp(-Math.abs(c - centre) / 2.0));
      eeg = add(eeg, random.doubles(COUNT, -15, 15).toArray(), weights);
    }
    return eeg;
  }

  private double[] pulses(
      double everySeconds, double jitterSeconds, double widthSeconds, double height) {
    double[] wave = new double[COUNT];
    for (double at = 1; at < 59; at += everySeconds + jitterSeconds * random.nextDouble(-1, 1)) {
      double centre = at;
      Arrays.setAll(
          wave,
          i ->
              wave[i]
                  + height * Math.exp(-0.5 * Math.pow((i / RATE_HZ - centre) / widthSeconds, 2)));
    }
    return wave;
  }

  private static double[][] add(double[][] eeg, double[] source, double... weights) {
    return IntStream.range(0, eeg.length)
        .mapToObj(c -> Waves.sum(eeg[c], Arrays.stream(source).map(v -> v * weights[c]).toArray()))
        .toArray(double[][]::new);
  }
}

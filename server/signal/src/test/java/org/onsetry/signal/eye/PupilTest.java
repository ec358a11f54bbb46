package org.onsetry.signal.eye;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.onsetry.signal.Reference;

class PupilTest {
  @Test
  void activityMatchesPyWavelets() {
    double[] diameters = Reference.vector("/pupil/diameters");
    Reference.assertMatches(
        "/pupil/details", Symlet16.detail(Symlet16.approximation(diameters)), 1e-12);
    assertThat(Pupil.of(diameters, 120).activityHz())
        .isPositive()
        .isEqualTo(Reference.number("/pupil/changes") / 8);
  }

  @Test
  void aStillPupilHasNoActivity() {
    double[] still = new double[480];
    Arrays.fill(still, 3.5);
    assertThat(Pupil.of(still, 120)).isEqualTo(new Pupil(3.5, 0, 0));
  }

  @Test
  void bridgesEveryKindOfMissingValueAndHoldsTheEnds() {
    double[] times = {0, 1, 2, 3, 4, 5};
    double[] diameters = {-1, 2, 0, Double.NaN, 5, 0};
    assertThat(Pupil.interpolate(times, diameters, 0.5, 1, 5))
        .containsExactly(new double[] {2, 2.5, 3.5, 4.5, 5}, within(1e-12));
    assertThat(Pupil.missingShare(diameters)).isEqualTo(4.0 / 6);
    assertThat(Pupil.of(Pupil.interpolate(times, new double[6], 0, 1, 5), 1).activityHz()).isNaN();
  }

  @Test
  void losingOneEyeMakesNoJump() {
    assertThat(Pupil.combine(new double[] {4, 4, 0}, new double[] {3, -1, 3})).containsOnly(3.5);
  }
}

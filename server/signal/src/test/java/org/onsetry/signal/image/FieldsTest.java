package org.onsetry.signal.image;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.onsetry.signal.Reference;

class FieldsTest {
  @Test
  void matchPyts() {
    double[] series = Reference.vector("/shapes/a");
    Reference.assertMatches("/shapes/markov", Fields.markovTransition(series, 16), 1e-12);
    // The square root magnifies rounding at the series' extremes.
    Reference.assertMatches("/shapes/summation", Fields.gramianSummation(series), 1e-7);
    Reference.assertMatches("/shapes/difference", Fields.gramianDifference(series), 1e-7);
  }

  @Test
  void aConstantSeriesGivesAPlainImage() {
    assertThat(Fields.markovTransition(new double[8], 4)[3]).containsOnly(1);
    assertThat(Fields.gramianSummation(new double[8])[3]).containsOnly(1);
  }
}

package org.onsetry.signal.series;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SeriesTest {
  @Test
  void aSymmetricSeriesCanBeNormalised() {
    assertThat(Series.medianNormalised(new double[] {7, 10, 13})).containsExactly(-1.5, 0, 1.5);
    assertThat(Series.medianNormalised(new double[] {7, 7})).containsOnly(0);
  }

  @Test
  void stretchingKeepsBothEnds() {
    assertThat(Series.stretched(new double[] {0, 4, 2}, 5)).containsExactly(0, 2, 4, 3, 2);
  }
}

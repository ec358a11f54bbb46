package org.onsetry.signal.artifact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.onsetry.signal.artifact.ChannelCheck.Verdict.FLAT;
import static org.onsetry.signal.artifact.ChannelCheck.Verdict.GOOD;
import static org.onsetry.signal.artifact.ChannelCheck.Verdict.LINE_NOISE;
import static org.onsetry.signal.artifact.ChannelCheck.Verdict.NOISY;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.onsetry.signal.Waves;

class ChannelCheckTest {
  @Test
  void namesWhatIsWrongAndForgivesDriftAndABlink() {
    Random random = new Random(7);
    double[][] raw = new double[9][];
    Arrays.setAll(raw, c -> Waves.noise(random, 20, 1250));
    Arrays.fill(raw[0], 187_500);
    Arrays.fill(raw[1], Double.NaN);
    raw[2] = Waves.noise(random, 120, 1250);
    raw[3] = Waves.sum(raw[3], Waves.sine(60, 50, 250, 1250));
    Arrays.setAll(raw[4], i -> raw[4][i] + 30_000 + 0.4 * i);
    Arrays.fill(raw[5], 600, 650, 400);
    List<ChannelCheck> checks = ChannelCheck.assess(raw, 250, 0);
    assertThat(checks)
        .extracting(ChannelCheck::verdict)
        .containsExactly(FLAT, FLAT, NOISY, LINE_NOISE, GOOD, GOOD, GOOD, GOOD, GOOD);
    assertThat(checks.get(3).lineMicrovolts()).isCloseTo(50 / Math.sqrt(2), within(2.0));
    assertThat(ChannelCheck.unusable(checks)).containsOnly(0, 1, 2);
  }
}

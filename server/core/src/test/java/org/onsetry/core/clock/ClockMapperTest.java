package org.onsetry.core.clock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.function.DoubleSupplier;
import org.junit.jupiter.api.Test;

class ClockMapperTest {
  private final ClockMapper mapper = new ClockMapper();
  private final Random random = new Random(1);
  private double remoteStart = 100_000;

  private double remoteAt(double local) {
    return remoteStart + local * (1 + 50e-6);
  }

  private void probe(double local, DoubleSupplier delay) {
    double received = local + delay.getAsDouble();
    mapper.addRoundTrip(
        remoteAt(local), received, received, remoteAt(received + delay.getAsDouble()));
  }

  private double errorAt(double local) {
    return Math.abs(mapper.mapping().orElseThrow().toLocal(remoteAt(local)) - local);
  }

  @Test
  void followsOffsetAndDriftThroughHeavyJitter() {
    for (int i = 0; i < 6000; i++) {
      double local = i * 0.1;
      probe(local, () -> random.nextDouble(0.002, 0.030));
      assertThat(errorAt(local))
          .isLessThanOrEqualTo(mapper.mapping().orElseThrow().uncertaintySeconds());
      if (local > 60) {
        assertThat(errorAt(local + 0.1)).isLessThan(0.0005);
      }
    }
    assertThat(mapper.mapping().orElseThrow().drift()).isCloseTo(-50e-6, within(5e-6));
    assertThat(mapper.resetCount()).isZero();
  }

  @Test
  void startsAnewWhenTheRemoteClockIsReset() {
    for (int i = 0; i < 200; i++) {
      remoteStart = i < 100 ? 100_000 : -3;
      probe(i * 0.1, () -> 0.0003);
    }
    assertThat(mapper.resetCount()).isOne();
    assertThat(errorAt(20)).isLessThan(1e-5);
  }

  @Test
  void ignoresImpossibleProbes() {
    mapper.addRoundTrip(10, 5, 5, 9);
    mapper.addRoundTrip(Double.NaN, 5, 5, 9);
    assertThat(mapper.mapping()).isEmpty();
  }

  @Test
  void mappingInvertsItself() {
    ClockMapping mapping = new ClockMapping(100_000, -99_000, 5e-5, 0);
    assertThat(mapping.toRemote(mapping.toLocal(103_600))).isCloseTo(103_600, within(1e-9));
  }
}

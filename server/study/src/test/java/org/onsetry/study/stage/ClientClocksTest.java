package org.onsetry.study.stage;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.onsetry.core.clock.VirtualClock;
import org.onsetry.v1.ProbeResponse;

class ClientClocksTest {
  @ParameterizedTest
  @CsvSource({"0.2, 8", "2.01, 302", "20, 600", "100, 192"})
  void aSlowerNetworkIsProbedMoreBeforeItGetsAMapping(double delayMs, int tripCount) {
    VirtualClock clock = new VirtualClock(1000);
    Probes probes = new Probes(clock, new ClientClocks(clock), "headset", 0);
    for (int trips = 0; trips <= tripCount; trips++) {
      ProbeResponse response = probes.next(delayMs / 1000);
      assertThat(response.hasMapping()).as("after %d trips", trips).isEqualTo(trips == tripCount);
      clock.advanceBy(response.getNextProbeSeconds());
    }
  }

  @Test
  void aBreakDoesNotCountAsProbing() {
    VirtualClock clock = new VirtualClock(1000);
    Probes probes = new Probes(clock, new ClientClocks(clock), "headset", 0);
    for (int trips = 0; trips < 20; trips++) {
      assertThat(probes.next(0.1).hasMapping()).isFalse();
      clock.advanceBy(trips == 10 ? 60 : 0);
    }
  }
}

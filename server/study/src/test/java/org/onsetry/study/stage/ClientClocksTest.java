package org.onsetry.study.stage;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.onsetry.core.clock.VirtualClock;
import org.onsetry.v1.ProbeRequest;
import org.onsetry.v1.ProbeResponse;
import org.onsetry.v1.RoundTrip;

class ClientClocksTest {
  @ParameterizedTest
  @CsvSource({"0.2, 8", "2.01, 302", "20, 600"})
  void aSlowerNetworkIsProbedMoreBeforeItGetsAMapping(double delayMs, int tripCount) {
    VirtualClock clock = new VirtualClock(1000);
    ClientClocks clocks = new ClientClocks(clock);
    ProbeRequest.Builder request = ProbeRequest.newBuilder().setClockId("headset");
    for (int trips = 0; trips <= tripCount; trips++) {
      double sent = clock.nowSeconds();
      clock.advanceBy(delayMs / 1000);
      ProbeResponse response = clocks.probe(request.build());
      clock.advanceBy(delayMs / 1000);
      assertThat(response.hasMapping()).as("after %d trips", trips).isEqualTo(trips == tripCount);
      request.setPrevious(
          RoundTrip.newBuilder()
              .setEpochId(response.getEpoch().getId())
              .setClientSentSeconds(sent)
              .setServerReceivedSeconds(response.getReceivedSeconds())
              .setServerSentSeconds(response.getSentSeconds())
              .setClientReceivedSeconds(clock.nowSeconds()));
      clock.advanceBy(response.getNextProbeSeconds());
    }
  }
}

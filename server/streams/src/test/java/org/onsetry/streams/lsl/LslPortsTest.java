package org.onsetry.streams.lsl;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import org.junit.jupiter.api.Test;

class LslPortsTest {
  @Test
  void saysWhenEveryPortIsTaken() throws IOException {
    LslPorts ports;
    try (DatagramSocket outlet = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      ports = LslPorts.of("[ports]\nBasePort = " + outlet.getLocalPort() + "\nPortRange = 1\n");
      assertThat(ports.shortage().orElseThrow()).contains("All 1 of", "PortRange");
    }
    assertThat(ports.shortage()).isEmpty();
    assertThat(LslPorts.of("; PortRange = 2")).isEqualTo(new LslPorts(16572, 32));
  }
}

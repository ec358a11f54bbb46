package org.onsetry.streams.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.onsetry.streams.sample.Channel.Position;
import org.onsetry.testing.ReferenceTools;

class ElectrodesTest {
  @ParameterizedTest
  @CsvSource({"Cz,0,0", "EEG T3,-0.8,0", "C4..,0.4,0", "FPz,0,0.8", "Iz,0,-1", "T10,1,0"})
  void drawsTheHeadFromAbove(String label, double x, double y) {
    Electrodes.MapPoint point = Electrodes.onMap(Electrodes.position(label).orElseThrow());
    assertThat(new double[] {point.x(), point.y()})
        .containsExactly(new double[] {x, y}, within(1e-9));
  }

  @Test
  void knowsNoPlaceForOtherChannels() {
    assertThat(Electrodes.position("Right AUX")).isEmpty();
  }

  @Test
  void agreesWithMneWithinAMillimetre() {
    JsonNode expected = ReferenceTools.python("server/streams/src/test/python/electrodes.py");
    assertThat(expected.size()).isGreaterThan(300);
    assertThat(expected.properties())
        .allSatisfy(
            entry -> {
              Position at =
                  Electrodes.position(entry.getKey())
                      .orElseThrow(() -> new AssertionError(entry.getKey()));
              JsonNode unit = entry.getValue();
              assertThat(new double[] {at.x(), at.y(), at.z()})
                  .as(entry.getKey())
                  .containsExactly(
                      new double[] {
                        95 * unit.get(0).asDouble(),
                        95 * unit.get(1).asDouble(),
                        95 * unit.get(2).asDouble()
                      },
                      within(1.0));
            });
  }
}

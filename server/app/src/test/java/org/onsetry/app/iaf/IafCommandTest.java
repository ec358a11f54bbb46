package org.onsetry.app.iaf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.onsetry.app.Cli;
import org.onsetry.testing.SharedData;
import org.onsetry.testing.Subprocess.Result;

class IafCommandTest {
  @TempDir Path folder;

  /** The figures are from the tutorial of Corcoran's restingIAF. */
  @ParameterizedTest
  @CsvSource({"01, 10.675, 10.229", "03, 11.832, 10.762"})
  void matchesTheAuthorsTable(String person, double peakHz, double gravityHz) {
    JsonNode result = Cli.json("iaf", run(person, 1), run(person, 2), "--json");
    assertThat(result.get("peakHz").asDouble()).isCloseTo(peakHz, within(0.001));
    assertThat(result.get("gravityHz").asDouble()).isCloseTo(gravityHz, within(0.001));
    assertThat(peakHz).isBetween(result.get("lowHz").asDouble(), result.get("highHz").asDouble());
  }

  @Test
  void tooFewPeaksGiveNull() {
    JsonNode result = Cli.json("iaf", run("03", 2), "--json");
    assertThat(result.get("peakHz").isNull()).isTrue();
    assertThat(result.get("gravityHz").isNumber()).isTrue();
  }

  @Test
  void looksAtTheBackOfTheHeadAndAtTheSpanAskedFor() throws IOException {
    Path file = nineThenElevenHertz();
    JsonNode early = Cli.json("iaf", file, "--to", 20, "--json");
    assertThat(early.at("/files/0/labels"))
        .extracting(JsonNode::asText)
        .containsExactly("O1", "O2", "Pz");
    assertThat(early.get("peakHz").asDouble()).isCloseTo(9, within(0.01));
    assertThat(Cli.run("iaf", file, "--from", 20).out()).contains("peak 11.00 Hz", "theta");
  }

  @ParameterizedTest
  @CsvSource({
    "--channels, Pzz, Did you mean \"Pz\"",
    "--channels, O1, --min-channels 1",
    "--from, 38, 2.0 s of EEG",
    "--min-channels, 0, 1 or more"
  })
  void badInputSaysWhatToDo(String option, String value, String advice) throws IOException {
    Result result = Cli.run("iaf", nineThenElevenHertz(), option, value);
    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.err()).contains(advice);
  }

  private static Path run(String person, int run) {
    return SharedData.path("eyes-closed/sub-" + person + "_run-" + run + ".vhdr");
  }

  private Path nineThenElevenHertz() throws IOException {
    Random random = new Random(1);
    StringBuilder csv = new StringBuilder("time,Fz,O1,O2,Pz\n");
    for (int i = 0; i < 40 * 128; i++) {
      double seconds = i / 128.0;
      csv.append(seconds);
      for (int channel = 0; channel < 4; channel++) {
        csv.append(',')
            .append(
                (float)
                    (5 * random.nextGaussian()
                        + 10 * Math.sin(2 * Math.PI * (seconds < 20 ? 9 : 11) * seconds)));
      }
      csv.append('\n');
    }
    return Files.writeString(folder.resolve("rest.csv"), csv);
  }
}

package org.onsetry.app.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.onsetry.app.Cli;
import org.onsetry.core.json.Json;
import org.onsetry.testing.SharedData;
import org.onsetry.testing.Subprocess.Result;

class InspectCommandTest {
  private static final String GOLDEN = "server/streams/src/test/golden/";

  @TempDir Path folder;

  @Test
  void agreesWithPyxdfAndMneOnRealFiles() throws IOException {
    JsonNode all = Json.MAPPER.readTree(SharedData.path("formats/expected.json").toFile());
    assertThat(all.size()).isPositive();
    for (Map.Entry<String, JsonNode> entry : all.properties()) {
      JsonNode report = Cli.json("inspect", SharedData.path("formats/" + entry.getKey()), "--json");
      if (entry.getValue().isArray()) {
        assertThat(report.get("streams")).hasSize(entry.getValue().size());
        for (int i = 0; i < entry.getValue().size(); i++) {
          assertXdfStream(report.get("streams").get(i), entry.getValue().get(i));
        }
      } else {
        assertSignal(report, entry.getValue());
      }
    }
  }

  private static void assertXdfStream(JsonNode stream, JsonNode expected) {
    for (String key : List.of("name", "channelCount", "sampleCount")) {
      assertThat(stream.get(key)).isEqualTo(expected.get(key));
    }
    for (String key : List.of("firstTime", "lastTime")) {
      assertThat(stream.get(key).isNull()).isEqualTo(expected.get(key).isNull());
      assertThat(stream.get(key).asDouble()).isCloseTo(expected.get(key).asDouble(), within(1e-6));
    }
  }

  private static void assertSignal(JsonNode report, JsonNode expected) {
    JsonNode signal = report.at("/streams/0");
    for (String key : List.of("channelCount", "rate", "sampleCount")) {
      assertThat(signal.get(key)).isEqualTo(expected.get(key));
    }
    assertThat(report.get("annotationCount")).isEqualTo(expected.get("annotationCount"));
    assertThat(signal.at("/channels/0/label")).isEqualTo(expected.get("firstChannel"));
    assertThat(signal.at("/channels/0/unit").asText()).isEqualTo("µV");
    assertThat(signal.at("/channels/0/std").asDouble())
        .isCloseTo(expected.get("firstChannelStdMicrovolts").asDouble(), within(1e-6));
  }

  @Test
  void describesARecordingInWordsWithARigApplied() {
    assertThat(
            Cli.run("inspect", GOLDEN + "recording-1.xdf", "--rig", GOLDEN + "rig-1.yaml")
                .requireSuccess()
                .out())
        .contains("20 samples at 100 Hz", "Oz", "SD 5.766 µV", "1 × target");
    assertThat(Cli.run("check", "rigs/example.yaml").requireSuccess().out())
        .contains("rig, streams for eeg, gaze");
  }

  @Test
  void refusesWhatIsNoRecordingInOneLine() throws IOException {
    Path picture = Files.write(folder.resolve("picture.xdf"), new byte[] {1, 2, 0, 3});
    for (Path path :
        List.of(
            picture,
            folder,
            folder.resolve("absent.xdf"),
            Files.createFile(folder.resolve("empty.edf")))) {
      Result result = Cli.run("inspect", path, "--json");
      assertThat(result.exitCode()).isEqualTo(2);
      assertThat(result.out()).isEmpty();
      assertThat(result.err()).startsWith("onsetry: " + path + ": ").hasLineCount(1);
    }
  }
}

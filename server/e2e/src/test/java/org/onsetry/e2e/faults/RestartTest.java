package org.onsetry.e2e.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.ManagedChannel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.onsetry.core.json.Json;
import org.onsetry.e2e.faults.SessionProcess.Part;
import org.onsetry.runtime.GoldenFiles;
import org.onsetry.runtime.server.Server;
import org.onsetry.testing.EventsTsv;
import org.onsetry.testing.Subprocess;
import org.onsetry.v1.ControlServiceGrpc;
import org.onsetry.v1.Decoder;
import org.onsetry.v1.InsightServiceGrpc;
import org.onsetry.v1.ListDecodersRequest;
import org.onsetry.v1.LoadModelRequest;
import org.onsetry.v1.UnloadModelRequest;

class RestartTest {
  @Test
  void aSessionGoesOnByItselfAfterAKillAndAHang(@TempDir Path folder) throws IOException {
    try (MultiProcessSession lab = new MultiProcessSession(folder, 40)) {
      lab.restarts = true;
      lab.start(Part.SERVER, 0, "--json");
      lab.start(Part.RENDERER, 0);
      lab.start(Part.AMPLIFIER, 0);
      for (String signal : List.of("KILL", "STOP")) {
        lab.awaitMore("TrialDone", 8);
        lab.signalWatchedServer(signal);
        lab.awaitMore("Opened", 1);
      }
      Subprocess.Result result = lab.finish().requireSuccess();

      assertThat(Json.MAPPER.readerForMapOf(Object.class).readValues(result.out()).readAll())
          .hasSize(1);
      assertThat(RecordAudit.ofFinished(lab).findings).isEmpty();
      List<String> causes =
          List.of("The server died of signal 9.", "The server stopped answering.");
      assertThat(EventsTsv.valid(lab.session, "resume"))
          .zipSatisfy(causes, (row, cause) -> assertThat(row.get("text")).endsWith(cause));
      assertThat(result.err()).contains(causes);
      assertThat(lab.session.resolve("report.html"))
          .content()
          .contains(causes)
          .contains("crashed 2 times");
    }
  }

  @Test
  void theModelsThatAClientChoseRunAgain(@TempDir Path data) throws IOException {
    Path side = GoldenFiles.FOLDER.resolve("finished-session-1/models/side");
    assertModelsReturn(
        data,
        "Serving gRPC",
        List.of("side"),
        "serve",
        "--port=0",
        "--data",
        data,
        "--model",
        side);
  }

  @Test
  void soTheyDoUnderRun(@TempDir Path data) throws IOException {
    Path protocol =
        Files.writeString(
            data.resolve("a.yaml"),
            "{kind: protocol, version: 1, name: a, blocks: {instructions: Hello}}");
    String out = "--out=" + data.resolve("session");
    assertModelsReturn(
        data,
        "No renderer",
        List.of(),
        "run",
        protocol,
        "--participant=1",
        "--simulate",
        "--port=0",
        out);
  }

  /** Each server prints {@code ready} once it has its models. */
  private static void assertModelsReturn(
      Path data, String ready, List<String> unloaded, Object... command) throws IOException {
    GoldenFiles.copy("values-bundle-1", data);
    try (Subprocess watchdog = Subprocess.start(Subprocess.onsetry(command))) {
      int port =
          Integer.parseInt(
              watchdog.awaitOutput("(?s)Console: http://[^:]+:(\\d+)/.*" + ready).group(1));
      ManagedChannel channel = Server.connect(port);
      try {
        var control = ControlServiceGrpc.newBlockingStub(channel);
        control.loadModel(LoadModelRequest.newBuilder().setBundle("values-bundle-1").build());
        unloaded.forEach(
            name -> control.unloadModel(UnloadModelRequest.newBuilder().setDecoder(name).build()));
        for (int server = 2; server <= 3; server++) {
          watchdog.handle().children().forEach(ProcessHandle::destroyForcibly);
          watchdog.awaitOutput("(?s)(Console: .*?" + ready + ".*?){" + server + "}");
          assertThat(
                  InsightServiceGrpc.newBlockingStub(channel)
                      .withWaitForReady()
                      .listDecoders(ListDecodersRequest.getDefaultInstance())
                      .getDecodersList())
              .extracting(Decoder::getName)
              .containsExactly("across");
        }
      } finally {
        channel.shutdownNow();
      }
    }
  }
}

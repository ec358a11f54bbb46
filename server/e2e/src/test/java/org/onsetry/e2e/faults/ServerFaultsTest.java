package org.onsetry.e2e.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.onsetry.app.Cli;
import org.onsetry.archive.folder.SessionFolder;
import org.onsetry.protocol.ProtocolFile;
import org.onsetry.protocol.plan.Setup;
import org.onsetry.runtime.ServerFixtures;
import org.onsetry.runtime.server.Server;
import org.onsetry.runtime.server.ServerSettings;
import org.onsetry.simulator.Simulator;
import org.onsetry.simulator.SimulatorOptions;
import org.onsetry.simulator.truth.TrueOnset;
import org.onsetry.streams.acquisition.Feed;
import org.onsetry.streams.rig.Rig;
import org.onsetry.study.session.Session;
import org.onsetry.testing.EventsTsv;
import org.onsetry.v1.ControlServiceGrpc;
import org.onsetry.v1.FollowStatusRequest;
import org.onsetry.v1.ResumeSessionRequest;

class ServerFaultsTest {
  private static final String PROTOCOL =
      """
      kind: protocol
      version: 1
      streams: [eeg]
      blocks:
        - {name: flashes, paradigm: flash, flashes: 20}
      """;

  @TempDir Path folder;

  private Session start(Server host) throws IOException {
    Path protocol = Files.writeString(folder.resolve("study.yaml"), PROTOCOL);
    return host.parts()
        .sessions()
        .start(ProtocolFile.read(protocol), Setup.of("P1"), folder.resolve("session"));
  }

  @Test
  void aBugInOnePartIsShownAndRecordedWhileTheRestGoesOn() throws IOException {
    try (Server host = Server.live(ServerFixtures.simulated(folder), false, 0, false)) {
      Session session = start(host);
      host.parts().runner().start("broken", () -> Integer.parseInt("a bug"));

      Path events = session.folder().resolve("events.tsv");
      assertThat(
              host.runner()
                  .runUntil(
                      () ->
                          Files.exists(events)
                              && !EventsTsv.valid(session.folder(), "warning").isEmpty(),
                      120))
          .isTrue();
      assertThat(EventsTsv.valid(session.folder(), "warning"))
          .singleElement()
          .matches(row -> row.get("text").contains("a bug"));
      assertThat(
              ControlServiceGrpc.newBlockingStub(host.channel())
                  .followStatus(FollowStatusRequest.getDefaultInstance())
                  .next()
                  .getStatus()
                  .getAlertsList())
          .anyMatch(alert -> alert.getMessage().contains("a bug"));
      assertThat(session.isOver()).isFalse();
    }
  }

  @Test
  void theConsoleResumesOnTheSessionsRigWithItsBadChannels() throws IOException {
    String slow =
        "kind: rig\nversion: 1\nlatencies: {display: 18 ms}\nstreams: {eeg: {channels: {O1: Left}}}";
    Rig rig = Rig.read(Files.writeString(folder.resolve("rig.yaml"), slow));
    SimulatorOptions person = new SimulatorOptions().channelCount(4).displayLagSeconds(0.018);
    try (Server host = Server.fast(new ServerSettings(rig, folder, folder, true))) {
      Session session = start(host);
      host.simulate(person);
      assertThat(host.runner().runUntil(() -> session.status().getOnsetCount() > 3, 600)).isTrue();
      host.parts().sessions().annotations().markChannel(Optional.empty(), "eeg", "Left", true);
    }

    try (Server host = Server.fast(ServerFixtures.simulated(folder))) {
      Simulator simulator = host.simulate(person);
      Feed eeg = host.parts().acquisition().feed("eeg");
      host.runner().runFor(3);
      ControlServiceGrpc.newBlockingStub(host.channel())
          .resumeSession(ResumeSessionRequest.newBuilder().setSessionId("session").build());
      assertThat(eeg.info().orElseThrow().labels()).contains("Left");
      assertThat(host.parts().sessions().annotations().badChannels("eeg")).containsExactly("Left");

      Session session = host.parts().sessions().current();
      assertThat(host.runner().runUntil(session::isOver, 600)).isTrue();
      TrueOnset last = simulator.trueOnsets().get(10);
      assertThat(SessionFolder.history(session.folder()).onsets().get(last.cueId()))
          .isCloseTo(last.seconds(), within(0.001));
      host.runner().runFor(1);
      assertThat(eeg.info().orElseThrow().labels()).contains("O1");
    }
  }

  @Test
  void simulateRefusesWhatCannotWork() {
    assertThat(Cli.run("simulate", "renderer", "--blind").err()).contains("Leave out --blind");
    assertThat(Cli.run("simulate", "--server", "nonsense").err())
        .contains("--server is \"nonsense\"");
  }
}

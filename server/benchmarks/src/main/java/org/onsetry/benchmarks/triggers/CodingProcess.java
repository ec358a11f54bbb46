package org.onsetry.benchmarks.triggers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.onsetry.core.ProgramFailedException;
import org.onsetry.protocol.Protocol;
import org.onsetry.protocol.ProtocolFile;
import org.onsetry.protocol.plan.Setup;
import org.onsetry.runtime.server.Server;
import org.onsetry.runtime.server.ServerSettings;
import org.onsetry.simulator.SimulatorOptions;
import org.onsetry.streams.rig.Rig;
import org.onsetry.streams.rig.TriggerBox;
import org.onsetry.streams.trigger.SerialTriggerPort;
import org.onsetry.study.session.Session;

/**
 * The server and the headless renderer of {@code bench triggers}. It takes the session's folder, a
 * count of trials and the box's port.
 */
public final class CodingProcess {
  /** Four frames of the simulated headset. */
  static final double TRIAL_SECONDS = 0.0445;

  private static final String PROTOCOL =
      """
      kind: protocol
      version: 1
      streams: [eeg]
      blocks:
        - paradigm: trials
          trials: {factors: {side: [left, middle, right]}, count: %d}
          steps:
            - {show: {shape: disc}, for: 44 ms, event: stimulus}
      """;

  private CodingProcess() {}

  public static void main(String[] arguments) throws IOException {
    Path kept = Path.of(arguments[0]);
    Path folder = kept.resolveSibling(".").normalize();
    Protocol protocol =
        ProtocolFile.read(
            Files.writeString(
                folder.resolve("codes.yaml"), PROTOCOL.formatted(Integer.valueOf(arguments[1]))));
    try (Server server =
        Server.live(new ServerSettings(Rig.NONE, folder, folder, true), false, 0, false)) {
      server
          .parts()
          .triggerBoxes()
          .simulate(() -> SerialTriggerPort.open(new TriggerBox(arguments[2], 115_200, 0)));
      server.warmUpProbes();
      Session session = server.parts().sessions().start(protocol, Setup.of("bench"), kept);
      server.simulate(new SimulatorOptions());
      if (!server.runner().runUntil(session::isOver, 60 + 2 * session.plan().seconds())) {
        throw new ProgramFailedException(
            "The session did not finish. " + session.status().getStateReason());
      }
    }
  }
}

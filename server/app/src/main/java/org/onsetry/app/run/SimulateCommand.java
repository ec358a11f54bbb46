package org.onsetry.app.run;

import com.google.auto.service.AutoService;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.onsetry.app.api.ApiServer;
import org.onsetry.app.cli.Subcommand;
import org.onsetry.app.cli.Terminal;
import org.onsetry.core.agent.Runner;
import org.onsetry.core.agent.ThreadRunner;
import org.onsetry.core.input.BadInputException;
import org.onsetry.simulator.Simulator;
import org.onsetry.simulator.SimulatorOptions;
import org.onsetry.streams.lsl.LslNetwork;
import org.onsetry.streams.network.Network;
import org.onsetry.streams.network.Reach;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code onsetry simulate}. */
@AutoService(Subcommand.class)
@Command(
    name = "simulate",
    description = "Play an amplifier, an eye tracker or a headset for a server, until Ctrl+C.",
    sortOptions = false)
public final class SimulateCommand implements Subcommand {
  private static final double LOOK_SECONDS = 0.25;

  /** In lower case, as they are typed. */
  private enum Part {
    eeg,
    gaze,
    renderer
  }

  @Parameters(paramLabel = "PART", description = "Any of eeg, gaze and renderer. Default: all.")
  private List<Part> parts = new ArrayList<>();

  @Option(
      names = "--server",
      paramLabel = "ADDRESS",
      description = "As the server prints it; https asks to be paired. Default: this machine's.")
  private String address = "http://127.0.0.1:" + ApiServer.DEFAULT_PORT;

  @Option(names = "--blind", description = "Only stream: call no server, and respond to nothing.")
  private boolean blind;

  @Option(names = "--lan", description = "Offer the streams to the lab's network too.")
  private boolean lan;

  @Option(names = "--truth", paramLabel = "FILE", description = "Log what really happened.")
  private @Nullable Path truth;

  @Mixin private SimulationOptions simulated = new SimulationOptions();

  @Override
  public int run(Terminal terminal) throws IOException {
    if (blind && parts.contains(Part.renderer)) {
      throw new BadInputException("a renderer needs its server. Leave out --blind.");
    }
    SimulatorOptions options =
        simulated
            .simulation(true)
            .options(plays(Part.renderer))
            .eeg(plays(Part.eeg))
            .gazeStream(plays(Part.gaze))
            .truthLog(truth)
            .logsDeliveries(true);
    try (Interruption interruption = new Interruption();
        RemoteServer server = blind ? null : RemoteServer.at(address);
        Network network = LslNetwork.open(lan ? Reach.LAB : Reach.LOOPBACK);
        Runner runner = new ThreadRunner(network.clock())) {
      while (server != null && !server.pair(terminal)) {
        if (runner.runUntil(interruption::isRequested, 1)) {
          return 1;
        }
      }
      try (Simulator simulator =
          Simulator.start(runner, network, server == null ? null : server.channel(), options)) {
        terminal.progress("Simulating. The server cannot tell, so run its session as a pilot.");
        String said = "";
        while (!runner.runUntil(interruption::isRequested, LOOK_SECONDS)) {
          String state = server == null ? "" : state(simulator, server);
          if (!state.equals(said)) {
            terminal.progress("%s", state);
            said = state;
          }
        }
      }
    }
    return 0;
  }

  private boolean plays(Part part) {
    return parts.isEmpty() || parts.contains(part);
  }

  private String state(Simulator simulator, RemoteServer server) {
    if (!server.isInReach()) {
      return "Waiting for a server at " + address + ".";
    }
    return simulator.isJoined() ? "Joined." : simulator.refusal().orElse("Joining.");
  }
}

package org.onsetry.app.run;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.onsetry.app.cli.Terminal;
import org.onsetry.archive.folder.SessionFiles;
import org.onsetry.runtime.restart.Lifeline;
import org.onsetry.runtime.run.SessionRun;
import org.onsetry.runtime.server.Server;
import org.onsetry.runtime.server.ServerSettings;
import org.onsetry.runtime.simulation.Simulation;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that {@code run}, {@code resume} and {@code demo} share, and their use. */
final class RunOptions {
  @Mixin private ServerOptions options = new ServerOptions();

  @Option(
      names = "--headless",
      description = "Use the simulated renderer, with no headset or page.")
  private boolean headless;

  @Option(names = "--fast", description = "Simulate on a virtual clock, as fast as possible.")
  private boolean fast;

  @Option(
      names = "--wait",
      paramLabel = "SECONDS",
      description = "How long to look for streams. Default: 15.")
  private double waitSeconds = 15;

  @Option(names = "--json", description = "Print the outcome as one JSON document.")
  private boolean json;

  /** No other renderer could follow a virtual clock. */
  boolean isHeadless() {
    return headless || fast;
  }

  void makeHeadless() {
    headless = true;
  }

  boolean isFast() {
    return fast;
  }

  /** Goes on with the session of the server that failed. Returns the exit code. */
  int restart(@Nullable Simulation simulation, Lifeline lifeline, Terminal terminal)
      throws IOException {
    Path folder = lifeline.session().orElseThrow();
    // The rig that was named may match a second device, and the session's own does not.
    SessionFiles.newestRig(folder).ifPresent(options::useRig);
    SessionRun session = SessionRun.restart(folder, lifeline.cause().orElseThrow(), simulation);
    return run(session, Optional.empty(), false, lifeline, terminal);
  }

  /**
   * Starts a server, runs the session on it and prints the outcome. Returns the exit code.
   *
   * @param usualRig for when none is named
   * @param showConsole opens the console in a browser, and keeps the server up afterwards
   */
  int run(
      SessionRun session,
      Optional<Path> usualRig,
      boolean showConsole,
      Lifeline lifeline,
      Terminal terminal)
      throws IOException {
    boolean labStreams = session.usesLabStreams();
    ServerSettings settings = session.settings(options.rig(usualRig, !labStreams));
    try (ShutdownSignal interruption = new ShutdownSignal();
        Server server =
            fast
                ? Server.fast(settings)
                : options.open(settings, labStreams, isHeadless(), lifeline, terminal)) {
      lifeline.restoreModels(server, terminal::progressLine);
      Runnable started = showConsole ? () -> Browser.open(server.consoleAddress()) : () -> {};
      SessionRun.Controls controls =
          new SessionRun.Controls(
              isHeadless(),
              waitSeconds,
              interruption::isRequested,
              terminal::progressLine,
              started);
      SessionRun.Result result = session.run(server, controls).orElse(null);
      if (result == null) {
        return 1;
      }
      if (json) {
        terminal.printJson(result.outcome());
      } else {
        OutcomeText.print(result.outcome(), terminal);
      }
      result.fault().ifPresent(why -> terminal.progress("onsetry: %s", why));
      if (result.outcome().isInterrupted() || result.fault().isPresent()) {
        return 1;
      }
      if (showConsole) {
        terminal.progress(
            "The console stays at %s until you press Ctrl+C.", server.consoleAddress());
        server.runner().runUntil(interruption::isRequested, Double.POSITIVE_INFINITY);
      }
      return 0;
    }
  }
}

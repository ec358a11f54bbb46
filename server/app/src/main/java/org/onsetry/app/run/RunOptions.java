package org.onsetry.app.run;

import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that {@code run}, {@code resume} and {@code demo} share. */
final class RunOptions {
  @Mixin private ServerOptions server = new ServerOptions();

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

  ServerOptions server() {
    return server;
  }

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

  double waitSeconds() {
    return waitSeconds;
  }

  boolean isJson() {
    return json;
  }
}

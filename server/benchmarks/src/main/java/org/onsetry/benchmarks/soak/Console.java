package org.onsetry.benchmarks.soak;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.onsetry.training.python.Program;

/** The experimenter's console, open on a server. */
interface Console extends AutoCloseable {
  /** The real page if there is a Chromium: {@code ONSETRY_CHROMIUM}, or one on the path. */
  static Console open(int port, Path folder) throws IOException {
    String chosen = System.getenv().getOrDefault("ONSETRY_CHROMIUM", "");
    Optional<String> browser =
        chosen.isBlank()
            ? Program.onPath("chromium", "chromium-browser", "google-chrome").map(Path::toString)
            : Optional.of(chosen);
    return browser.isPresent()
        ? new BrowserConsole(browser.get(), port, folder)
        : new StandInConsole(port);
  }

  /** What it is, for the figures. */
  String description();

  /** Whether it is following a session now. */
  boolean isLive();

  @Override
  void close();
}

package org.onsetry.core;

import java.nio.file.Path;
import org.onsetry.core.input.TextFiles;

/** This copy of Onsetry: its version, and where its files are. */
public final class Release {
  /** Stored with sessions and bundles. The build copies it from pom.xml into version.txt. */
  public static final String VERSION = TextFiles.resource(Release.class, "version.txt").strip();

  /** What the simulator's renderers, which draw nothing, give as their software. */
  public static final String HEADLESS_SOFTWARE = "headless";

  private Release() {}

  /** The folder that holds {@code protocols}, {@code stimuli}, {@code models} and {@code web}. */
  public static Path home() {
    return Path.of(System.getProperty("onsetry.home", "")).toAbsolutePath();
  }

  /** The launcher of the JVM that runs this. */
  public static Path java() {
    return Path.of(System.getProperty("java.home"), "bin", "java");
  }

  /** Where things that are fetched once are kept, such as liblsl. */
  public static Path cache() {
    return userFolder("ONSETRY_CACHE", ".cache");
  }

  /** Where this user's own state is kept, such as the server's certificate and its pairings. */
  public static Path settings() {
    return userFolder("ONSETRY_SETTINGS", ".config");
  }

  private static Path userFolder(String variable, String parent) {
    String chosen = System.getenv(variable);
    if (chosen != null && !chosen.isBlank()) {
      return Path.of(chosen);
    }
    // The launchers know only HOME, which Java's user.home does not follow.
    String home = System.getenv().getOrDefault("HOME", System.getProperty("user.home"));
    return Path.of(home, parent, "onsetry");
  }
}

package org.onsetry.core;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;

/** This copy of Onsetry: its version, and where its files are. */
public final class Release {
  /** Stored with sessions and bundles. */
  public static final String VERSION = readVersion();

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

  /** The build copies it there from pom.xml. */
  private static String readVersion() {
    try {
      return Resources.toString(Resources.getResource(Release.class, "version.txt"), UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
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

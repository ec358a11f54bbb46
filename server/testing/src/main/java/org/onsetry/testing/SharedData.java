package org.onsetry.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** Real recordings, which are kept beside the repository and not in it. */
public final class SharedData {
  private SharedData() {}

  /** A file or folder under {@code ../shared/data}. Skips the test where it is absent. */
  public static Path path(String relative) {
    Path path = Path.of("..", "shared", "data", relative).toAbsolutePath().normalize();
    assumeTrue(Files.exists(path), () -> "needs the real recording " + path);
    return path;
  }
}

package org.onsetry.app.check;

import java.nio.file.Path;

/**
 * Validates one kind of YAML file for {@code check}. Found through {@link java.util.ServiceLoader}.
 */
public interface FileCheck {
  /** The {@code kind} that such a file states, such as "protocol". */
  String kind();

  /**
   * Reads the file as a run would, and throws the {@code BadInputException} that a run would.
   *
   * @return a few words on what it holds
   */
  String check(Path file);
}

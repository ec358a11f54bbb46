package org.onsetry.core.yaml;

import java.nio.file.Path;
import org.onsetry.core.input.BadInputException;

/**
 * Where a value was typed.
 *
 * @param line from 1
 * @param path its keys from the top, such as {@code blocks[2].duration}; items count from 1
 */
public record Place(Path file, int line, String path) {
  /** An error at this place. The problem starts in lower case, and ends with the fix. */
  public BadInputException error(String problem) {
    return new BadInputException(
        file + ":" + line + ": " + (path.isEmpty() ? "" : path + ": ") + problem);
  }
}

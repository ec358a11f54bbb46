package org.onsetry.core.yaml;

import java.nio.file.Path;
import org.onsetry.core.input.BadInputException;

/**
 * Where a value was typed.
 *
 * @param line from 1
 * @param column from 1; 0 where the file has no columns to speak of
 * @param path its keys from the top, such as {@code blocks[2].duration}; items count from 1
 */
public record Place(Path file, int line, int column, String path) {
  public Place(Path file, int line, String path) {
    this(file, line, 0, path);
  }

  /** An error at this place. The problem starts in lower case, and ends with the fix. */
  public BadInputException error(String problem) {
    String position = line + (column == 0 ? "" : ":" + column);
    return new BadInputException(
        file + ":" + position + ": " + (path.isEmpty() ? "" : path + ": ") + problem);
  }
}

package org.onsetry.core.input;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/**
 * Something that the user gave us cannot be used. The message is all that they see, so it names the
 * file, the place, the value and the fix. Commands exit with 2 on it.
 */
public class BadInputException extends RuntimeException {
  public BadInputException(String message) {
    super(message);
  }

  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }

  /** Says in plain words why a file could not be read. */
  public static BadInputException unreadable(Path file, IOException cause) {
    String problem;
    if (cause instanceof NoSuchFileException || Files.notExists(file)) {
      problem = "there is no such file. Check the path.";
    } else if (Files.isDirectory(file)) {
      problem = "this is a folder. Name a file in it.";
    } else if (cause instanceof AccessDeniedException) {
      problem = "you are not allowed to read it. Check its permissions.";
    } else {
      problem = "it cannot be read (" + cause.getMessage() + ").";
    }
    return new BadInputException(file + ": " + problem, cause);
  }
}

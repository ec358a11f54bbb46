package org.onsetry.study.protocol;

import java.nio.file.Path;
import org.onsetry.core.input.BadInputException;

/** Reads protocols. Mistakes are thrown together, one a line, as a {@link BadInputException}. */
public final class ProtocolFile {
  private ProtocolFile() {}

  public static Protocol read(Path file) {
    return read(file, false);
  }

  /** Reads the full form, or the short one that is for piloting. */
  public static Protocol read(Path file, boolean shortForm) {
    Protocol protocol = new Protocol(file, shortForm);
    if (shortForm && !protocol.hasShortForm()) {
      throw new BadInputException(
          file
              + ": it has no short form. Run it in full, or give its long settings two values, as"
              + " in \"trials: {full: 120, short: 8}\".");
    }
    return protocol;
  }
}

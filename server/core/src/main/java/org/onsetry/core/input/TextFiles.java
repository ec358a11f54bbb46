package org.onsetry.core.input;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;

/** Reads text as editors and spreadsheets really save it: UTF-8, UTF-16 or Windows-1252. */
public final class TextFiles {
  private static final String BYTE_ORDER_MARK = "\uFEFF";

  /** About the most that a string can hold. */
  private static final int MAX_BYTES = 1000 << 20;

  private TextFiles() {}

  /**
   * The file's text, with no byte order mark, with line feeds for line ends, and with each accent
   * joined to its letter, so that labels which look the same are the same.
   */
  public static String read(Path file) {
    return read(file, MAX_BYTES);
  }

  /** As {@link #read(Path)}, but a larger file is refused unread. */
  public static String read(Path file, int maxBytes) {

    return Normalizer.normalize(decode(bytes(file, maxBytes)), Normalizer.Form.NFC);
  }

  /** Refuses a larger file unread. */
  public static byte[] bytes(Path file, int maxBytes) {
    try {
      if (Files.size(file) > maxBytes) {
        throw new BadInputException(
            file
                + ": it is larger than the limit of "
                + (maxBytes >> 20)
                + " MB. Make it smaller.");
      }
      return Files.readAllBytes(file);
    } catch (IOException e) {
      throw BadInputException.unreadable(file, e);
    }
  }

  /** As {@link #read(Path)}, but accents stay as they are. */
  public static String decode(byte[] bytes) {
    String text = guessAndDecode(bytes);
    if (text.startsWith(BYTE_ORDER_MARK)) {
      text = text.substring(1);
    }
    return text.replace("\r\n", "\n").replace('\r', '\n');
  }

  private static String guessAndDecode(byte[] bytes) {
    if (bytes.length >= 2) {
      int first = bytes[0] & 0xff;
      int second = bytes[1] & 0xff;
      if ((first == 0xff && second == 0xfe) || (first == 0xfe && second == 0xff)) {
        return new String(bytes, UTF_16);
      }
      if ((first == 0) != (second == 0)) {
        return new String(bytes, first == 0 ? UTF_16BE : UTF_16LE);
      }
    }
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException notUtf8) {
      return new String(bytes, Charset.forName("windows-1252"));
    }
  }
}

package org.onsetry.runtime.restart;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a server tells its {@link Watchdog}, each in a line of its standard output. */
enum Notice {
  /** The process still runs. */
  BEAT,
  /** It listens on this port. */
  PORT,
  /** It has opened the session in this folder. */
  SESSION,
  /** A number that grows as that session advances. */
  PROGRESS,
  /** Whose profiles run, as JSON. */
  PLAYER,
  /** The models that clients have loaded and unloaded, as JSON. */
  MODELS,
  /** Text for the command's standard output. */
  OUTPUT,
  /** It exits on purpose. */
  CLOSING,
  /** It cannot go on. The text completes "the server …". */
  FAILURE;

  /** The JVM and native libraries may print there too, even in the middle of a line. */
  private static final Pattern LINE = Pattern.compile("\036([A-Z]+) (\\S*)\036");

  String line(String text) {
    return "\036" + name() + " " + URLEncoder.encode(text, UTF_8) + "\036\n";
  }

  static Optional<Map.Entry<Notice, String>> in(String line) {
    Matcher found = LINE.matcher(line);
    return found.find()
        ? Optional.of(Map.entry(valueOf(found.group(1)), URLDecoder.decode(found.group(2), UTF_8)))
        : Optional.empty();
  }
}

package org.onsetry.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Damages a file's bytes, as disks, editors and typists do. Most changes to text keep its syntax,
 * so that they reach the code behind the parser.
 */
public final class Mutator {
  private static final byte[] BYTES = "0199-.,;e\"\n \0\1\4\10\177\200\377".getBytes(ISO_8859_1);
  private static final List<String> NUMBERS =
      List.of(
          "0 -1 1 2 0.5 1e-9 65536 999999999 2147483647 2147483648 1e18 1e308 -1e308 1e999 1,5 NaN"
              .split(" ", -1));
  private static final List<String> VALUES =
      List.of(
          ("null||[]|{}|[null]|[[]]|{\"a\": null}|\"\"|\" \"|\"a\"|true|7|-1|1e308|[1, 2]|\"$a\""
                  + "|\"${\"|\"%s\"|\"..\"|\"\\u0000\"|\"(\"|\"*\"|0 s|9 h|1 to 2 s|*a")
              .split("\\|", -1));
  private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?");
  private static final Pattern WORD = Pattern.compile("[A-Za-z][\\w-]*");

  /** In YAML or JSON: a scalar, or a list or map with none inside. */
  private static final Pattern VALUE =
      Pattern.compile(
          "(?<=: |\":|[\\[,] ?)"
              + "(\"[^\"\n]*+\"(?! ?:)|\\[[^\\[\\]]*+]|\\{[^{}]*+}|[\\w$.-][^:,{}\\[\\]\n]*+(?!:))");

  private Mutator() {}

  /** A copy with one change, or now and then with several. */
  public static byte[] mutate(byte[] sound, Random random) {
    boolean isText = new String(sound, ISO_8859_1).indexOf('\0') < 0;
    byte[] bytes = sound;
    for (int left = random.nextBoolean() ? 1 : 1 + random.nextInt(4); left > 0; left--) {
      if (bytes.length > 0) {
        bytes =
            random.nextInt(4) < (isText ? 3 : 1)
                ? changeText(new String(bytes, ISO_8859_1), random).getBytes(ISO_8859_1)
                : changeBytes(bytes.clone(), random);
      }
    }
    return bytes;
  }

  private static byte[] changeBytes(byte[] bytes, Random random) {
    int at = random.nextInt(bytes.length);
    int length = Math.min(1 + random.nextInt(12), bytes.length - at);
    switch (random.nextInt(8)) {
      case 0 -> {
        return Arrays.copyOf(bytes, at);
      }
      case 1 -> Arrays.fill(bytes, at, at + length, BYTES[random.nextInt(BYTES.length)]);
      case 2 ->
          System.arraycopy(bytes, random.nextInt(bytes.length - length + 1), bytes, at, length);
      case 3 -> System.arraycopy(bytes, at + length, bytes, at, bytes.length - at - length);
      case 4 -> bytes[at] = (byte) random.nextInt();
      default -> bytes[at] = BYTES[random.nextInt(BYTES.length)];
    }
    return bytes;
  }

  private static String changeText(String text, Random random) {
    return switch (random.nextInt(8)) {
      case 0, 1 -> replace(text, NUMBER, NUMBERS, random);
      case 2, 3, 4 -> replace(text, VALUE, VALUES, random);
      case 5 -> replace(text, VALUE, all(VALUE, text), random);
      case 6 -> replace(text, WORD, all(WORD, text), random);
      default -> changeLines(text, random);
    };
  }

  private static String replace(String text, Pattern what, List<String> others, Random random) {
    List<MatchResult> found = what.matcher(text).results().toList();
    if (found.isEmpty()) {
      return changeLines(text, random);
    }
    MatchResult chosen = found.get(random.nextInt(found.size()));
    return text.substring(0, chosen.start())
        + others.get(random.nextInt(others.size()))
        + text.substring(chosen.end());
  }

  private static List<String> all(Pattern what, String text) {
    return what.matcher(text).results().map(MatchResult::group).toList();
  }

  private static String changeLines(String text, Random random) {
    List<String> lines = new ArrayList<>(List.of(text.split("\n", -1)));
    int line = random.nextInt(lines.size());
    int other = random.nextInt(lines.size());
    switch (random.nextInt(4)) {
      case 0 -> lines.add(other, lines.get(line));
      case 1 -> Collections.swap(lines, line, other);
      default -> lines.remove(line);
    }
    return String.join("\n", lines);
  }
}

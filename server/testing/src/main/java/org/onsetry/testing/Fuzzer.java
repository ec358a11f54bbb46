package org.onsetry.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Gives a reader seeded mutations of a sound file. It must read each, or refuse it as bad input in
 * words that name a file, and may not allocate out of proportion. {@code -Dfuzz.times=N} runs N
 * times as many, and {@code -Dfuzz.seed=N} the first seed.
 */
public final class Fuzzer {
  /** By name, since the module that has it tests with this one. */
  private static final String REFUSAL = "org.onsetry.core.input.BadInputException";

  /** Garbage counts too, and a plan of the most trials that a protocol may have makes much. */
  private static final long MAX_ALLOCATED_BYTES = 1L << 30;

  private static final Pattern JARGON =
      Pattern.compile("\\b(java|org\\.onsetry|com\\.(fasterxml|google))\\.[a-z]+\\.|\\(null\\)");
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  /** Reads the file, and may assert what must hold of any result. */
  public interface Reader {
    void read() throws IOException;
  }

  /** Asserts something of values that it draws. */
  public interface Property {
    void check(Random random) throws IOException;
  }

  /** How many of the mutations were read, and not refused. */
  public record Tally(int trialCount, int readCount) {
    /** A reader that refuses everything has not been tested. */
    public void requireSomeRead() {
      assertTrue(readCount >= trialCount / 20, () -> "too few were read: " + this);
    }
  }

  private Fuzzer() {}

  /** Fails with one example of each distinct fault. The file is as it was afterwards. */
  public static Tally damage(Path file, int usualTrialCount, Reader reader) throws IOException {
    byte[] sound = Files.readAllBytes(file);
    reader.read();
    int[] seeds = seeds(usualTrialCount);
    Map<String, String> faults = new LinkedHashMap<>();
    int readCount = 0;
    for (int seed : seeds) {
      byte[] damaged = Mutator.mutate(sound, random(seed));
      write(file, damaged);
      String example = "seed " + seed + ", " + difference(sound, damaged);
      long before = THREADS.getCurrentThreadAllocatedBytes();
      try {
        reader.read();
        readCount++;
      } catch (IOException | RuntimeException | AssertionError | VirtualMachineError e) {
        fault(e, file).ifPresent(where -> faults.putIfAbsent(where, e + "\n    " + example));
      }
      if (THREADS.getCurrentThreadAllocatedBytes() - before > MAX_ALLOCATED_BYTES) {
        faults.putIfAbsent("over 1 GB was allocated", example);
      }
    }
    write(file, sound);
    StringBuilder report = new StringBuilder(String.valueOf(file.getFileName()));
    faults.forEach((where, what) -> report.append("\n  ").append(where + ": " + what));
    assertTrue(faults.isEmpty(), report::toString);
    return new Tally(seeds.length, readCount);
  }

  /** Checks a property on values drawn from each seed in turn. */
  public static void forEachSeed(int usualTrialCount, Property property) throws IOException {
    for (int seed : seeds(usualTrialCount)) {
      try {
        property.check(random(seed));
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError("seed " + seed + ": " + e, e);
      }
    }
  }

  private static int[] seeds(int usualCount) {
    int first = Integer.getInteger("fuzz.seed", 0);
    return IntStream.range(first, first + usualCount * Integer.getInteger("fuzz.times", 1))
        .toArray();
  }

  /** Neighbouring seeds would otherwise begin with nearly the same number. */
  private static Random random(int seed) {
    return new Random(seed * 0x9E3779B97F4A7C15L);
  }

  /** Where it was thrown, unless it is a clear refusal. */
  private static Optional<String> fault(Throwable thrown, Path file) {
    String message = String.valueOf(thrown.getMessage());
    Path above = file.toAbsolutePath().resolveSibling("..").normalize();
    if (thrown.getClass().getName().equals(REFUSAL)
        && message.contains(above.toString())
        && !JARGON.matcher(message).find()) {
      return Optional.empty();
    }
    return Optional.of(
        Arrays.stream(thrown.getStackTrace())
            .filter(frame -> frame.getClassName().startsWith("org.onsetry"))
            .limit(2)
            .map(frame -> frame.getFileName() + ":" + frame.getLineNumber())
            .toList()
            .toString());
  }

  private static String difference(byte[] sound, byte[] damaged) {
    int at = Math.max(0, Arrays.mismatch(sound, damaged));
    int from = Math.max(0, at - 30);
    String near = new String(damaged, from, Math.min(70, damaged.length - from), ISO_8859_1);
    return "first changed at byte " + at + ": " + near.replaceAll("[^ -~]", "~");
  }

  private static void write(Path file, byte[] bytes) throws IOException {
    Files.delete(file); // Overwriting makes some file systems flush, which is slow.
    Files.write(file, bytes);
  }
}

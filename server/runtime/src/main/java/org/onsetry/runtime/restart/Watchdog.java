package org.onsetry.runtime.restart;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.onsetry.core.Release;

/**
 * Runs a command in a second JVM, and starts that again when it dies or hangs. The server's end of
 * this is the {@link Lifeline}. It loads no library, so that it starts at once and stays small.
 */
public final class Watchdog {
  /** Servers in a row that fail without getting the session further. */
  private static final int MAX_FAILURES = 5;

  /** Ten minutes of looks. A server that lasted so long did not fail for the last one's reason. */
  private static final int SOUND_LOOKS = 2400;

  /** The exit code of a command that refuses its input. */
  private static final int BAD_INPUT = 2;

  /** Verifying the jars a second time would keep a participant waiting for seconds. */
  private static final String UNVERIFIED =
      "@" + Release.home().resolve("tools/jvm/unverified.options");

  /** How the command ended, and what it has for standard output. */
  public record Exit(int code, String output) {}

  private final List<String> command;
  private final Consumer<String> progress;
  private final Map<Notice, String> earlier = new EnumMap<>(Notice.class);
  private long furthest;
  private int failureCount;

  Watchdog(List<String> command, Consumer<String> progress) {
    this.command = command;
    this.progress = progress;
  }

  /**
   * For a main class, with this JVM's options.
   *
   * @param title tells the server apart in a list of processes
   */
  public static Watchdog of(Class<?> main, String title, Consumer<String> progress) {
    List<String> command = new ArrayList<>(List.of(Release.java().toString()));
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.add("-D" + Lifeline.PROPERTY + "=true");
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName(), title));
    return new Watchdog(command, progress);
  }

  /** Runs the command until it ends on purpose, is interrupted or has failed too often. */
  public Exit run(List<String> arguments, BooleanSupplier interrupted) throws IOException {
    while (true) {
      boolean restarted = earlier.containsKey(Notice.FAILURE);
      List<String> next = new ArrayList<>(command);
      next.addAll(1, restarted ? List.of(UNVERIFIED) : List.of());
      WatchedProcess server = new WatchedProcess(next, new Handover(arguments, earlier), progress);
      if (restarted) {
        // Only now, since a terminal in which text is selected holds up whoever prints.
        progress.accept("The server " + earlier.get(Notice.FAILURE) + ". Starting it again.");
      }
      int lookCount;
      try {
        lookCount = server.await(interrupted);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("stopped while waiting for the server");
      }
      Map<Notice, String> said = server.notices();
      Optional<String> failure = server.failure();
      if (failure.isEmpty() && restarted && server.exitCode() == BAD_INPUT) {
        // Its port or its folder may not have been free yet.
        failure = Optional.of("could not go on, for the reason above");
      }
      if (failure.isEmpty() || interrupted.getAsBoolean()) {
        return new Exit(server.exitCode(), said.getOrDefault(Notice.OUTPUT, ""));
      }
      failureCount = takeOver(said) || lookCount >= SOUND_LOOKS ? 1 : failureCount + 1;
      earlier.put(Notice.FAILURE, failure.get());
      if (failureCount >= MAX_FAILURES || !earlier.containsKey(Notice.PORT)) {
        giveUp(failure.get());
        return new Exit(1, "");
      }
    }
  }

  /** Keeps what the next server needs. Returns whether the session got further than ever. */
  private boolean takeOver(Map<Notice, String> said) {
    String session = earlier.get(Notice.SESSION);
    earlier.putAll(said);
    if (!Objects.equals(session, earlier.get(Notice.SESSION))) {
      furthest = 0;
    }
    long before = furthest;
    furthest = Math.max(before, Long.parseLong(said.getOrDefault(Notice.PROGRESS, "0")));
    return furthest > before;
  }

  private void giveUp(String failure) {
    progress.accept(
        failureCount < MAX_FAILURES
            ? "onsetry: the server " + failure + " before it had started."
            : "onsetry: the server has failed %d times in a row, and is not started again. The last time, it %s."
                .formatted(failureCount, failure));
    if (earlier.containsKey(Notice.SESSION)) {
      progress.accept(
          "If its session has not ended, go on with: onsetry resume \"%s\""
              .formatted(earlier.get(Notice.SESSION)));
    }
  }
}

package org.onsetry.runtime.restart;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.logging.LogManager;
import org.junit.jupiter.api.Test;
import org.onsetry.core.agent.Supervisor;
import org.onsetry.core.agent.ThreadRunner;
import org.onsetry.core.clock.RealClock;
import org.onsetry.testing.Subprocess;

/** With real processes, in which a script plays the server. */
class WatchdogTest {
  private final List<String> printed = new CopyOnWriteArrayList<>();

  /** Its arguments say what each server does in turn. Their "session" is the turn's number. */
  static final class Scripted {
    private Scripted() {}

    public static void main(String[] unused) throws IOException {
      LogManager.getLogManager().reset(); // Its bugs are meant, and would alarm the log's reader.
      Lifeline lifeline = Lifeline.take(System.in, System.out);
      int turn = lifeline.port().orElse(0);
      Supervisor runner = new Supervisor(new ThreadRunner(RealClock.system()));
      List<String> words = List.of(lifeline.arguments().get(turn).split(" "));
      if (!words.get(0).equals("stillborn")) {
        lifeline.watch(runner, turn + 1);
        lifeline.send(Notice.SESSION, "a folder");
        lifeline.send(Notice.PROGRESS, words.size() > 1 ? words.get(1) : "0");
      }
      try (Writer out = lifeline.output()) {
        out.write("Result é of " + turn + "\n");
      }
      switch (words.get(0)) {
        case "finish" -> System.exit(0);
        case "refuse" -> System.exit(2);
        case "throw" -> throw new AssertionError("a bug");
        case "hang" -> runner.startVital("recorder", Scripted::hang);
        case "leak" -> runner.startVital("session", Scripted::leak);
        case "idle" -> System.out.println("Idle.");
        default -> Runtime.getRuntime().halt(9);
      }
      hang();
    }

    private static double hang() {
      new Semaphore(0).acquireUninterruptibly();
      return 0;
    }

    private static double leak() {
      List<long[]> kept = new ArrayList<>();
      while (kept.add(new long[1 << 16])) {}
      return kept.size();
    }
  }

  /** A watchdog in a process of its own. */
  static final class Watching {
    private Watching() {}

    public static void main(String[] turns) throws IOException {
      Watchdog.of(Scripted.class, "scripted", System.err::println).run(List.of(turns), () -> false);
    }
  }

  private Watchdog.Exit run(String... turns) throws IOException {
    List<String> command = new ArrayList<>(Subprocess.java(Scripted.class.getName()));
    command.add(1, "-Xmx32m");
    return new Watchdog(command, printed::add).run(List.of(turns), () -> printed.contains("Idle."));
  }

  @Test
  void eachKindOfFailureIsNamedAndOnlyTheLastResultIsPrinted() throws IOException {
    assertThat(run("die", "leak", "throw", "hang", "finish"))
        .isEqualTo(new Watchdog.Exit(0, "Result é of 4\n"));
    assertThat(printed)
        .containsSubsequence(
            "The server died with exit code 9. Starting it again.",
            "The server ran out of memory. Starting it again.",
            "The server failed on a bug (java.lang.AssertionError: a bug). Starting it again.",
            "The server hung in its part \"recorder\". Starting it again.")
        .anyMatch(line -> line.contains("Scripted.hang("));
  }

  @Test
  void itGivesUpAfterFiveFailuresThatGetNoFurther() throws IOException {
    assertThat(run("die 3", "die 2", "die 4", "die 3", "die 4", "refuse 3", "die 4", "finish"))
        .isEqualTo(new Watchdog.Exit(1, ""));
    assertThat(printed)
        .hasSize(8)
        .endsWith(
            "onsetry: the server has failed 5 times in a row, and is not started again. The last time, it died with exit code 9.",
            "If its session has not ended, go on with: onsetry resume \"a folder\"");
  }

  @Test
  void whatNeverStartedIsNotStartedAgain() throws IOException {
    assertThat(run("refuse").code()).isEqualTo(2);
    assertThat(run("stillborn").code()).isEqualTo(1);
    assertThat(printed)
        .containsExactly("onsetry: the server died with exit code 9 before it had started.");
  }

  @Test
  void anInterruptionClosesTheServerWithoutASignal() throws IOException {
    assertThat(run("idle")).isEqualTo(new Watchdog.Exit(143, "Result é of 0\n"));
  }

  @Test
  void aServerEndsWithItsWatchdog() {
    try (Subprocess watchdog =
        Subprocess.start(Subprocess.java(Watching.class.getName(), "idle"))) {
      watchdog.awaitOutput("Idle");
      ProcessHandle server = watchdog.handle().children().findAny().orElseThrow();
      watchdog.handle().destroyForcibly();
      // In a container nobody may reap an orphan, which then is listed with no command.
      assertThat(
              new ThreadRunner(RealClock.system())
                  .runUntil(() -> server.info().command().isEmpty(), 300))
          .isTrue();
    }
  }
}

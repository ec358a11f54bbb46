package org.onsetry.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.fail;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A real process under test. Closing it kills it. */
public final class Subprocess implements AutoCloseable {
  /** Only there to end a hang, and so far beyond what anything takes. */
  private static final long TIMEOUT_SECONDS = 600;

  /** What a process that has ended left behind. */
  public record Result(int exitCode, String out, String err) {
    public Result requireSuccess() {
      assertEquals(0, exitCode, () -> out + err);
      return this;
    }
  }

  private final Process process;
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();
  private final List<Thread> readers;

  private Subprocess(Process process) {
    this.process = process;
    readers =
        List.of(collect(process.getInputStream(), out), collect(process.getErrorStream(), err));
  }

  public static Subprocess start(List<String> command) {
    return start(command, Map.of());
  }

  public static Subprocess start(List<String> command, Map<String, String> environment) {
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().putAll(environment);
    try {
      return new Subprocess(builder.start());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The command line that runs {@code onsetry} from the classes under test. */
  public static List<String> onsetry(Object... arguments) {
    return java("org.onsetry.app.Main", arguments);
  }

  /** The command line that runs any class of the tests or the product. */
  public static List<String> java(String mainClass, Object... arguments) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    // A child lives for seconds, as a quick command does, and so starts with the same options.
    List<String> command = new ArrayList<>(List.of(java));
    for (String options : List.of("quick.options", "unverified.options")) {
      command.add("@" + Path.of("tools", "jvm", options).toAbsolutePath());
    }
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), mainClass));
    for (Object argument : arguments) {
      command.add(argument.toString());
    }
    return command;
  }

  /** Waits until the process prints something that matches, on either stream. */
  public Matcher awaitOutput(String regex) {
    Pattern pattern = Pattern.compile(regex);
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(TIMEOUT_SECONDS);
    while (true) {
      boolean over = readers.stream().noneMatch(Thread::isAlive) || System.nanoTime() > deadline;
      Matcher matcher = pattern.matcher(out + "\n" + err);
      if (matcher.find()) {
        return matcher;
      }
      if (over) {
        return fail("Never printed /" + regex + "/:\n" + out + err);
      }
      LockSupport.parkNanos(20_000_000);
    }
  }

  /** Waits for the process to end by itself. */
  public Result finish() {
    try {
      if (!process.waitFor(TIMEOUT_SECONDS, TimeUnit.SECONDS)) {
        close();
        fail("Did not end:\n" + out + err);
      }
      for (Thread reader : readers) {
        reader.join(5000);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      close();
      fail(e);
    }
    return new Result(process.exitValue(), out.toString(), err.toString());
  }

  public ProcessHandle handle() {
    return process.toHandle();
  }

  /** Sends SIGTERM, and waits for the end. */
  public Result terminate() {
    process.toHandle().destroy();
    return finish();
  }

  /** Sends SIGKILL. */
  @Override
  public void close() {
    List<ProcessHandle> descendants = process.descendants().toList();
    process.toHandle().destroyForcibly();
    descendants.forEach(ProcessHandle::destroyForcibly);
    process.onExit().join();
    // A watched server holds its session's lock until it has gone. A zombie may never be reaped.
    descendants.forEach(each -> each.onExit().completeOnTimeout(each, 10, TimeUnit.SECONDS).join());
  }

  private static Thread collect(InputStream stream, StringWriter text) {
    Thread thread =
        new Thread(
            () -> {
              try (Reader reader = new InputStreamReader(stream, UTF_8)) {
                reader.transferTo(text);
              } catch (IOException e) {
                text.write("\n[output cut off: " + e + "]");
              }
            });
    thread.setDaemon(true);
    thread.start();
    return thread;
  }
}

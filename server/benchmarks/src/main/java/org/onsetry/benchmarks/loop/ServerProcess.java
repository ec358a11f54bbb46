package org.onsetry.benchmarks.loop;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.onsetry.app.Main;
import org.onsetry.streams.lsl.LslSettings;

/** A server under measurement. It has a process of its own, so that its CPU time is its own too. */
public final class ServerProcess implements AutoCloseable {
  private static final Pattern ADDRESS = Pattern.compile("127\\.0\\.0\\.1:(\\d+)");

  private final Process process;
  private final int port;

  private ServerProcess(Process process, int port) {
    this.process = process;
    this.port = port;
  }

  /** The command line that runs {@code onsetry} with this JVM's own options. */
  public static List<String> onsetry(Object... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    for (Object argument : arguments) {
      command.add(argument.toString());
    }
    return command;
  }

  /** Starts it with LSL kept on this machine, and waits until it prints its loopback address. */
  public static ServerProcess start(List<String> command) throws IOException {
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().put("LSLAPICFG", LslSettings.loopbackFile().toString());
    Process process = builder.start();
    BufferedReader output = process.inputReader(UTF_8);
    StringBuilder printed = new StringBuilder();
    for (String line = output.readLine(); line != null; line = output.readLine()) {
      Matcher address = ADDRESS.matcher(line);
      if (address.find()) {
        Thread drain = new Thread(() -> output.lines().forEach(unused -> {}), "server's output");
        drain.setDaemon(true);
        drain.setUncaughtExceptionHandler((thread, closedUnderIt) -> {});
        drain.start();
        return new ServerProcess(process, Integer.parseInt(address.group(1)));
      }
      printed.append(line).append('\n');
    }
    throw new IOException("the server did not start:\n" + printed);
  }

  public int port() {
    return port;
  }

  public long pid() {
    return process.pid();
  }

  /** Over all its threads, since it started. */
  public double cpuSeconds() {
    return process.info().totalCpuDuration().orElse(Duration.ZERO).toNanos() * 1e-9;
  }

  @Override
  public void close() {
    process.toHandle().destroy();
    process.onExit().join();
  }
}

package org.onsetry.runtime.restart;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.Writer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.onsetry.core.agent.Supervisor;
import org.onsetry.core.json.Json;
import org.onsetry.runtime.game.PlayerProfiles;
import org.onsetry.runtime.server.ClientModels;
import org.onsetry.runtime.server.Server;
import org.onsetry.runtime.server.ServerParts;
import org.onsetry.study.session.Session;
import org.onsetry.v1.SessionStatus;

/**
 * A server's end of its pipes to the {@link Watchdog}. It says that the process lives and what a
 * successor must know, and it ends a process that hangs or has lost its watchdog. Thread-safe.
 */
public final class Lifeline {
  /** For a server that nobody watches. */
  public static final Lifeline NONE =
      new Lifeline(
          new Handover(List.of(), Map.of()), new PrintStream(OutputStream.nullOutputStream()));

  /** Set in a JVM that a watchdog has started. */
  static final String PROPERTY = "onsetry.watched";

  /** An exit code says it, since a full heap may have no room for a line. */
  static final int OUT_OF_MEMORY = 75;

  private static final int TERMINATED = 143;
  private static final Duration BEAT = Duration.ofMillis(500);

  /**
   * 20 s, which no step takes on a working disk. They are counted in beats, so that a collection or
   * the machine's sleep, which stop all threads alike, count as one.
   */
  private static final int STUCK_BEATS = 40;

  private static final double PROGRESS_SECONDS = 0.5;

  private final Handover handover;
  private final PrintStream pipe;
  private volatile @Nullable Supervisor supervisor;

  private Lifeline(Handover handover, PrintStream pipe) {
    this.handover = handover;
    this.pipe = pipe;
  }

  /** Whether a watchdog has started this process. */
  public static boolean isOffered() {
    return Boolean.getBoolean(PROPERTY);
  }

  /** Takes over this process's standard input and output. */
  public static Lifeline take(InputStream in, PrintStream out) throws IOException {
    Lifeline lifeline;
    try {
      lifeline = new Lifeline((Handover) new ObjectInputStream(in).readObject(), out);
    } catch (ClassNotFoundException e) {
      throw new IOException(e);
    }
    Thread.setDefaultUncaughtExceptionHandler(Lifeline::uncaught);
    Thread.currentThread()
        .setUncaughtExceptionHandler(
            (main, thrown) -> {
              uncaught(main, thrown);
              lifeline.die("failed on a bug (" + thrown + ")");
            });
    Runtime.getRuntime().addShutdownHook(new Thread(() -> lifeline.send(Notice.CLOSING, "")));
    startDaemon("lifeline", () -> obey(in));
    startDaemon("beats", lifeline::beat);
    return lifeline;
  }

  /** The command line, as it was typed. */
  public List<String> arguments() {
    return handover.arguments();
  }

  /** What the server before this one did, as in "the server …". Empty for the first. */
  public Optional<String> cause() {
    return handover.get(Notice.FAILURE);
  }

  /** Where the server before this one listened. */
  public Optional<Integer> port() {
    return handover.get(Notice.PORT).map(Integer::valueOf);
  }

  /** The last session that a server before this one opened. */
  public Optional<Path> session() {
    return handover.get(Notice.SESSION).map(Path::of);
  }

  /** Whose profiles ran on the server before this one. */
  public Optional<PlayerProfiles.Playing> player() throws IOException {
    return earlier(Notice.PLAYER, PlayerProfiles.Playing.class);
  }

  /** Loads and unloads models as clients did on the servers before this one. */
  public void restoreModels(Server server, Consumer<String> problems) throws IOException {
    earlier(Notice.MODELS, ClientModels.Choices.class)
        .ifPresent(before -> server.parts().clientModels().restore(before, problems));
  }

  /** For the command's results. The watchdog prints them once, when the command has ended. */
  public Writer output() {
    return new Writer() {
      @Override
      public void write(char[] text, int offset, int length) {
        send(Notice.OUTPUT, new String(text, offset, length));
      }

      @Override
      public void flush() {}

      @Override
      public void close() {}
    };
  }

  /** From now on, this server is started again if it dies or hangs. */
  public void attach(Server server) {
    if (this == NONE || server.isFast()) {
      return;
    }
    ServerParts parts = server.parts();
    parts.sessions().whenOpened(folder -> send(Notice.SESSION, folder.toString()));
    parts.runner().start("progress", () -> sendProgress(parts));
    server.players().whenChanged(playing -> sendJson(Notice.PLAYER, playing));
    parts.clientModels().whenChanged(choices -> sendJson(Notice.MODELS, choices));
    watch((Supervisor) parts.runner(), server.port());
  }

  void watch(Supervisor agents, int port) {
    supervisor = agents;
    send(Notice.PORT, Integer.toString(port));
  }

  /** Asks for a successor, though this process will exit in good order. */
  public void failedOnBug(Throwable bug) {
    send(Notice.FAILURE, "failed on a bug (" + bug + ")");
  }

  private <T> Optional<T> earlier(Notice notice, Class<T> type) throws IOException {
    return Optional.ofNullable(Json.MAPPER.readValue(handover.get(notice).orElse("null"), type));
  }

  private void sendJson(Notice notice, Object value) {
    send(notice, Json.MAPPER.valueToTree(value).toString());
  }

  private double sendProgress(ServerParts parts) {
    Optional<SessionStatus> status = parts.sessions().running().map(Session::status);
    status.ifPresent(
        now ->
            send(
                Notice.PROGRESS,
                Long.toString(((long) now.getBlockIndex() << Integer.SIZE) + now.getTrialsDone())));
    return PROGRESS_SECONDS;
  }

  private void beat() {
    while (true) {
      send(Notice.BEAT, "");
      Optional.ofNullable(supervisor)
          .flatMap(watched -> watched.findStuck(STUCK_BEATS))
          .ifPresent(this::dieOf);
      Uninterruptibles.sleepUninterruptibly(BEAT);
    }
  }

  private void dieOf(Thread stuck) {
    Throwable place = new Throwable("Onsetry hangs here. Please report it with these lines.");
    place.setStackTrace(stuck.getStackTrace());
    // Through the watchdog, since a terminal may be what the thread waits for.
    pipe.writeBytes(Throwables.getStackTraceAsString(place).getBytes(UTF_8));
    die("hung in its part \"" + stuck.getName() + "\"");
  }

  private void die(String cause) {
    send(Notice.FAILURE, cause);
    halt();
  }

  void send(Notice notice, String text) {
    pipe.writeBytes(notice.line(text).getBytes(UTF_8));
    pipe.flush();
  }

  /** A byte asks the server to close. The pipe's end means that the watchdog has been killed. */
  private static void obey(InputStream in) {
    try {
      while (in.read() >= 0) {
        startDaemon("closing", () -> System.exit(TERMINATED));
      }
    } catch (IOException broken) {
      // The same as its end.
    }
    halt();
  }

  /** The files are made to survive this, and closing them might hang too. */
  private static void halt() {
    ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
    Runtime.getRuntime().halt(1);
  }

  private static void uncaught(Thread thread, Throwable thrown) {
    if (thrown instanceof OutOfMemoryError) {
      Runtime.getRuntime().halt(OUT_OF_MEMORY);
    }
    System.getLogger(Lifeline.class.getName())
        .log(System.Logger.Level.ERROR, "The thread \"" + thread.getName() + "\" failed.", thrown);
  }

  private static void startDaemon(String name, Runnable work) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    thread.start();
  }
}

package org.onsetry.study.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.onsetry.archive.folder.SessionFolder;
import org.onsetry.archive.history.EventsTable;
import org.onsetry.archive.journal.Journal;
import org.onsetry.core.agent.Agent;
import org.onsetry.core.agent.LockStepRunner;
import org.onsetry.core.agent.Runner;
import org.onsetry.core.clock.VirtualClock;
import org.onsetry.protocol.Protocol;
import org.onsetry.protocol.ProtocolFile;
import org.onsetry.protocol.plan.Plan;
import org.onsetry.protocol.plan.Setup;
import org.onsetry.study.stage.ClientClocks;
import org.onsetry.study.stage.Stage;
import org.onsetry.testing.ProtocolFixtures;
import org.onsetry.v1.LockedEvent;
import org.onsetry.v1.Prediction;
import org.onsetry.v1.SessionState;

/** One run of a server, on the virtual clock, with a scripted renderer and a lab of no signals. */
public final class SessionHarness implements AutoCloseable {
  public final LockStepRunner runner;
  public final Stage stage;
  public final FakeLab lab = new FakeLab();
  public ScriptedRenderer renderer;
  public Session session;

  private final ClientClocks clocks;
  private Runner.Running drawing;

  public SessionHarness(double clockSeconds) {
    runner = new LockStepRunner(new VirtualClock(clockSeconds));
    clocks = new ClientClocks(runner.clock());
    stage = new Stage(clocks);
    renderer = new ScriptedRenderer(stage, clocks);
  }

  /** Writes a protocol from all that follows its first two lines, with a recipe beside it. */
  public void join() {
    renderer.join();
    drawing = runner.start("renderer", renderer);
  }

  /** Switches the renderer off, and puts one in its place that has not joined. */
  public void replaceRenderer() {
    drawing.close();
    renderer = new ScriptedRenderer(stage, clocks);
  }

  /** Starts a session of this protocol in {@code folder/session}, with the renderer there. */
  public Path start(Path folder, String body) throws IOException {
    return start(
        ProtocolFile.read(ProtocolFixtures.write(folder, body)),
        Setup.of("P1"),
        folder.resolve("session"));
  }

  public Path start(Protocol protocol, Setup setup, Path sessionFolder) throws IOException {
    join();
    session = Session.start(Plan.of(protocol, setup), sessionFolder, runner, stage, lab);
    return sessionFolder;
  }

  void startOnDisk(Protocol protocol, Path sessionFolder, UnaryOperator<Journal.Disk> disk)
      throws IOException {
    join();
    OpenedSession opened =
        OpenedSession.create(Plan.of(protocol, Setup.of("P1")), sessionFolder, stage, lab);
    session = new Session(opened, runner, stage, lab, disk);
  }

  public void resume(Path sessionFolder) throws IOException {
    join();
    session = Session.resume(sessionFolder, false, runner, stage, lab);
  }

  /** As a server does that has started again by itself. The renderer has yet to join. */
  public void restart(Path sessionFolder) throws IOException {
    session = Session.restart(sessionFolder, "died", runner, stage, lab);
  }

  /** Has the decoder answer each of its classes, once loaded, 0.7 s after the event. */
  public void decodeWith(UnaryOperator<String> answer) {
    lab.onMark =
        mark -> {
          if (!lab.loaded.isEmpty() && lab.decoder.getClassesList().contains(mark.label())) {
            Prediction prediction =
                Prediction.newBuilder()
                    .setDecoder(lab.decoder.getName())
                    .setEvent(LockedEvent.newBuilder().setId(mark.id()).setLabel(mark.label()))
                    .setLabel(answer.apply(mark.label()))
                    .build();
            runner.start(
                "decoder",
                () -> {
                  if (nowSeconds() < mark.seconds() + 0.7) {
                    return 0.1;
                  }
                  session.predicted(prediction);
                  return Agent.DONE;
                });
          }
        };
  }

  public double nowSeconds() {
    return runner.clock().nowSeconds();
  }

  public SessionState state() {
    return session.status().getSession().getState();
  }

  public void runUntil(BooleanSupplier condition) {
    assertThat(runner.runUntil(condition, 4000)).as(() -> session.status().toString()).isTrue();
  }

  /** Runs until this many trials of a block, from 0, are done, and a little into the next. */
  public void runIntoTrial(int block, int done) {
    runUntil(
        () ->
            session.status().getBlockIndex() == block && session.status().getTrialsDone() >= done);
    runner.runFor(0.1);
  }

  public EventRows finish() {
    runUntil(() -> session.isOver() || session.fault().isPresent());
    assertThat(state())
        .as(session.status().getStateReason())
        .isEqualTo(SessionState.SESSION_STATE_FINISHED);
    // A running session forgets some cues, which must not show in its table.
    assertThat(session.folder().resolve("events.tsv"))
        .usingCharset(UTF_8)
        .hasContent(EventsTable.format(SessionFolder.history(session.folder())));
    return EventRows.read(session.folder());
  }

  @Override
  public void close() {
    if (session != null) {
      session.close();
    }
    runner.close();
  }

  /** Copies a running session's folder, as a crash would leave it, and returns the copy. */
  public static Path copyAsCrashed(Path session, Path copy) throws IOException {
    try (Stream<Path> files = Files.walk(session)) {
      for (Path file : files.filter(each -> !each.endsWith("session.lock")).toList()) {
        Files.copy(file, copy.resolve(session.relativize(file)));
      }
    }
    return copy;
  }
}

package org.onsetry.study.session;

import com.google.common.io.Closer;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.onsetry.archive.folder.SessionLog;
import org.onsetry.archive.folder.SessionManifest;
import org.onsetry.archive.history.History;
import org.onsetry.archive.journal.Entry;
import org.onsetry.archive.journal.Latencies;
import org.onsetry.core.ProgramFailedException;
import org.onsetry.core.input.BadInputException;
import org.onsetry.protocol.plan.Plan;
import org.onsetry.protocol.plan.RendererRequirements;
import org.onsetry.protocol.scene.Flickers;
import org.onsetry.study.stage.Stage;
import org.onsetry.v1.Action;
import org.onsetry.v1.Blanked;
import org.onsetry.v1.Recenter;
import org.onsetry.v1.Renderer;
import org.onsetry.v1.SessionState;

/**
 * Decides at each step whether a session waits, presents, pauses or ends. A fault in a paradigm, a
 * model or a file pauses it, and never ends the recording. Guarded by the session's lock.
 */
final class Engine {
  private static final Logger LOG = Logger.getLogger(Engine.class.getName());

  /** After an automatic pause, all must be well for this long before the study goes on. */
  private static final double RECOVERY_SECONDS = 1;

  /** A recording that is less behind than this loses only the trials that any crash takes back. */
  private static final double LAG_SECONDS = 0.5 * History.SIGNAL_MARGIN_SECONDS;

  /** Work that may go wrong. */
  interface Work {
    void run() throws IOException;
  }

  final SessionLog log;
  final Sequencer sequencer;
  final LookLog looks;
  final CodeLog codes;

  private final Plan plan;
  private final Stage stage;
  private final Lab lab;
  private final Executor background;
  final CueSender sender;
  private final SessionModels models;
  private final Readiness readiness;
  private final ModelCompatibility compatibility;
  private final Set<String> unrecorded;
  private SessionManifest manifest;
  private @Nullable Closeable recording;

  /** Why it is paused until the experimenter says otherwise. */
  private @Nullable String pauseReason;

  private boolean pausedByFault;
  private boolean waived;
  private boolean restarted;
  private boolean recordingLags;

  /** Why it is waiting, or paused until the cause has gone. */
  private @Nullable String obstacle;

  /** Of the renderer that the last block was presented on. */
  private @Nullable String device;

  private double obstacleSeenSeconds;
  private Entry.@Nullable Ended ended;

  /** Why a session that has finished lacks a file. */
  private @Nullable String unwritten;

  Engine(
      OpenedSession opened,
      RendererRequirements needs,
      SessionLog log,
      Stage stage,
      Lab lab,
      Executor background) {
    plan = opened.plan();
    manifest = opened.manifest();
    this.log = log;
    this.stage = stage;
    this.lab = lab;
    this.background = background;
    sender = new CueSender(log, stage, Flickers.of(plan.blocks()));
    looks = new LookLog(plan.protocol(), log, lab);
    models = new SessionModels(log, lab, background);
    sequencer = new Sequencer(plan, opened.yoking(), log, sender, models);
    codes = new CodeLog(plan, log, lab, sequencer);
    readiness = new Readiness(plan.protocol().roles(), needs, log, stage, lab);
    compatibility = new ModelCompatibility(plan, log, lab, background);
    unrecorded = new HashSet<>(log.history().remarks(History.UNRECORDED));
  }

  SessionManifest manifest() {
    return manifest;
  }

  SessionState state() {
    if (ended != null) {
      return ended.state();
    }
    if (pauseReason != null || (obstacle != null && recording != null)) {
      return SessionState.SESSION_STATE_PAUSED;
    }
    if (sequencer.trains()) {
      return SessionState.SESSION_STATE_TRAINING;
    }
    return recording == null
        ? SessionState.SESSION_STATE_WAITING
        : SessionState.SESSION_STATE_RUNNING;
  }

  String reason() {
    if (ended != null) {
      return unwritten != null ? unwritten : ended.reason();
    }
    return pauseReason != null ? pauseReason : obstacle != null ? obstacle : "";
  }

  boolean isHeld() {
    return pauseReason != null && ended == null;
  }

  Optional<String> fault() {
    return Optional.ofNullable(pausedByFault && ended == null ? pauseReason : unwritten);
  }

  boolean hasEnded() {
    return ended != null;
  }

  /** Takes up what stood when the last server failed. */
  void restore(Entry.Stood stood) {
    pauseReason = stood.heldFor();
    pausedByFault = stood.heldByFault();
    readiness.override(stood.overridden());
    if (stood.waived()) {
      waive();
    }
    device = stood.device();
    restarted = true;
    stage.activeRenderer().ifPresent(this::checkDevice);
  }

  /** Journals any change in that, before whoever asked for it is answered. */
  void recordStanding() {
    Entry.Stood now =
        new Entry.Stood(pauseReason, pausedByFault, readiness.overridden(), waived, device);
    if (ended == null && !now.equals(log.history().standing())) {
      log.record(now);
    }
  }

  void step() throws IOException {
    guarded(
        () -> {
          if (recording != null) {
            noteSources();
            codes.step();
            noteLag();
          }
          looks.drain();
          if (looks.hasLooks() && sequencer.run().isPresent()) {
            sequencer.keepRecording();
          }
          checkReadiness();
          if (pauseReason != null || obstacle != null) {
            if (recording != null || restarted) {
              sender.showMessage(plan.protocol().messages().paused());
            }
            return;
          }
          if (sequencer.presents()) {
            if (!sender.files.hasSurveyed(sequencer::remainingFiles)) {
              return;
            }
            prepare();
          }
          sequencer.advance();
        });
    if (pauseReason == null && obstacle == null && sequencer.isFinished()) {
      finish();
    } else {
      log.refreshTablesIfDue(background);
    }
  }

  /** Runs work, and pauses for the experimenter if it fails. */
  void guarded(Work work) {
    try {
      work.run();
    } catch (BadInputException | ProgramFailedException e) {
      pauseForFault(String.valueOf(e.getMessage()));
    } catch (IOException | UncheckedIOException e) {
      pauseForFault("A file could not be read or written (" + e.getMessage() + ").");
    } catch (RuntimeException e) {
      LOG.log(Level.SEVERE, "A block failed", e);
      pauseForFault("The block failed on a bug (" + e + ").");
    }
  }

  void rendererJoined(Renderer renderer) {
    checkDevice(renderer);
    guarded(() -> sequencer.interrupt("interrupted"));
    sender.reset();
    looks.rendererJoined();
  }

  private void checkDevice(Renderer renderer) {
    if (device != null && !device.equals(renderer.getDevice())) {
      // A page that was left open would otherwise run trials while the headset sleeps.
      pause(
          "Another kind of renderer (%s) has joined in place of %s. Continue if the participant is at it."
              .formatted(renderer.getDevice(), device));
    }
  }

  void pause(String reason) {
    if (pauseReason == null) {
      pauseReason = reason.isBlank() ? "Paused by the experimenter." : reason;
      log.remark("pause", pauseReason);
      guarded(() -> sequencer.interrupt("interrupted"));
    }
  }

  /** The experimenter's. The renderer's report of it follows. */
  void blank() {
    stage.blank();
    pause("The experimenter blanked the display.");
  }

  /** Only the experimenter's Continue ends a blank, whatever else the session is paused for. */
  void blanked(Blanked report) {
    pause(History.describe(report));
    pauseReason = History.describe(report) + " Ask how the participant feels before you continue.";
    pausedByFault = false;
  }

  void unpause(String overrideReason) {
    Optional<String> silent = readiness.streamProblem();
    if (silent.isPresent()) {
      if (overrideReason.isBlank()) {
        throw new BadInputException(silent.get() + " To go on without it, give a reason.");
      }
      String roles = String.join(", ", readiness.overrideStreams());
      log.remark("override", "without " + roles + ": " + overrideReason);
      waive();
    } else if (recording == null && compatibility.misfit().isPresent()) {
      if (overrideReason.isBlank()) {
        throw new BadInputException(
            compatibility.misfit().get() + " To go on anyway, give a reason.");
      }
      log.remark("override", "though a model does not fit the streams: " + overrideReason);
      waive();
    }
    release();
  }

  void recenter() {
    Optional<String> problem = readiness.rendererProblem();
    if (problem.isPresent()) {
      throw new BadInputException(problem.get());
    }
    log.remark("recenter", "By the experimenter.");
    sender.sendAction(Action.newBuilder().setRecenter(Recenter.getDefaultInstance()));
  }

  /** The experimenter has dealt with a fault in another way than by trying again. */
  void clearFault() {
    if (pausedByFault) {
      release();
    }
  }

  /** Closes the recording and every file. An interrupted session can be resumed. */
  void end(SessionState state, String reason) throws IOException {
    if (ended != null) {
      return;
    }
    Entry.Ended last = new Entry.Ended(state, reason);
    // Each is closed even if one before it fails, in the reverse of this order.
    try (Closer closer = Closer.create()) {
      closer.register(() -> ended = last);
      closer.register(log.folder());
      closer.register(
          () -> {
            // If the tables fail, the manifest stays "running", so that a resume writes them.
            log.writeTables();
            log.folder().writeFilmFrames(log.history());
            log.folder().writeManifest(manifest.in(state, reason));
          });
      closer.register(log);
      closer.register(recording);
      looks.close();
      codes.close();
      models.abandon();
      if (state == SessionState.SESSION_STATE_INTERRUPTED
          && recording != null
          && !plan.protocol().roles().isEmpty()) {
        // The recording ends inside the last trials' epochs, so a resume runs them again.
        guarded(() -> sequencer.takeBackAfter(log.nowSeconds() - History.SIGNAL_MARGIN_SECONDS));
      }
      guarded(() -> sequencer.interrupt("interrupted"));
      if (state != SessionState.SESSION_STATE_INTERRUPTED) {
        sender.showMessage(plan.protocol().messages().finished());
        log.record(last);
      }
    }
  }

  /** A file that is open in a spreadsheet, or a full disk, must not end the server too. */
  private void finish() {
    try {
      end(SessionState.SESSION_STATE_FINISHED, "");
    } catch (IOException | UncheckedIOException e) {
      unwritten =
          "The session has finished, but a file could not be written ("
              + e.getMessage()
              + "). Close it or free some space, and then resume the session, which writes it.";
    }
  }

  /** Pauses while the disk, a stream or the renderer has a problem, and goes on after it. */
  private void checkReadiness() {
    double signalSeconds = readiness.signalUntilSeconds();
    if (Double.isFinite(signalSeconds)) {
      sequencer.takeBackAfter(signalSeconds - History.SIGNAL_MARGIN_SECONDS);
    }
    Optional<String> found =
        sequencer.presents() ? readiness.obstacle(this::misfit) : log.problem();
    if (found.isPresent()) {
      if (obstacle == null && recording != null) {
        log.remark("pause", found.get());
      }
      obstacle = found.get();
      obstacleSeenSeconds = log.nowSeconds();
      sequencer.interrupt("interrupted");
    } else if (obstacle != null && recording == null) {
      obstacle = null;
    } else if (obstacle != null && log.nowSeconds() >= obstacleSeenSeconds + RECOVERY_SECONDS) {
      obstacle = null;
      if (pauseReason == null) {
        log.remark("unpause", "All is well again.");
      }
    }
  }

  /** Checked only until recording starts. After that, a changed stream is reported by itself. */
  private Optional<String> misfit() {
    return recording == null ? compatibility.obstacle() : Optional.empty();
  }

  /** Records that a simulator feeds the session, and which streams are not being recorded. */
  private void noteSources() throws IOException {
    Optional<String> simulator = manifest.simulated() ? Optional.empty() : lab.simulatedSource();
    if (simulator.isPresent()) {
      log.remark(History.SIMULATED, simulator.get());
      manifest = manifest.asSimulated();
      // The manifest of a resumed session still has the state in which it was left.
      log.folder().writeManifest(manifest.in(SessionState.SESSION_STATE_RUNNING, ""));
    }
    for (String stream : lab.unrecorded()) {
      if (unrecorded.add(stream)) {
        log.remark(History.UNRECORDED, stream);
      }
    }
  }

  /** Recording starts only once every stream is there, so that none is left out of it. */
  private void prepare() throws IOException {
    if (recording == null) {
      noteSources();
      Path file = log.folder().newRecording(lab.resolvedRig());
      recording = lab.record(file);
      log.record(new Entry.RecordingBegan(String.valueOf(file.getFileName())));
      // Readers take each recording's bad channels from its own rows.
      log.history()
          .badChannels()
          .forEach((role, label) -> log.record(History.channelMark(role, label, true)));
      codes.step();
    }
    if (sequencer.run().isEmpty()) {
      device = sender.renderer().getDevice();
      looks.startIfWanted();
      Latencies latencies = lab.latencies();
      if (!latencies.equals(log.history().latencies())) {
        log.record(new Entry.LatenciesSet(latencies));
      }
    }
  }

  /** Trials go on while a disk is slow, so a resume must know how far back a crash has reached. */
  private void noteLag() {
    double untilSeconds = lab.recordedUntilSeconds();
    boolean lags = log.nowSeconds() - untilSeconds > LAG_SECONDS;
    if (lags != recordingLags) {
      recordingLags = lags;
      log.record(new Entry.RecordingLagged(lags ? untilSeconds : null));
    }
  }

  private void waive() {
    waived = true;
    compatibility.waive();
  }

  private void release() {
    if (pauseReason != null) {
      pauseReason = null;
      pausedByFault = false;
      log.remark("unpause", "");
      stage.unblank();
    }
  }

  private void pauseForFault(String problem) {
    pauseReason = problem + " Continue to try again, or skip or redo a block.";
    pausedByFault = true;
    log.remark("pause", problem);
    guarded(() -> sequencer.interrupt("interrupted"));
  }
}

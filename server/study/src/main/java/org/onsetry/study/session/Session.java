package org.onsetry.study.session;

import com.google.common.collect.Multimap;
import io.grpc.Status;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.function.UnaryOperator;
import org.onsetry.archive.folder.LateAnnotations;
import org.onsetry.archive.folder.SessionLog;
import org.onsetry.archive.history.CueOutcome;
import org.onsetry.archive.history.History;
import org.onsetry.archive.history.ResultsSummary;
import org.onsetry.archive.journal.Entry;
import org.onsetry.archive.journal.Journal;
import org.onsetry.core.agent.Agent;
import org.onsetry.core.agent.Runner;
import org.onsetry.core.clock.ClockMapping;
import org.onsetry.core.input.BadInputException;
import org.onsetry.protocol.paradigms.game.Game;
import org.onsetry.protocol.plan.Plan;
import org.onsetry.protocol.plan.RendererRequirements;
import org.onsetry.protocol.plan.Setup;
import org.onsetry.study.paradigm.Response;
import org.onsetry.study.stage.Stage;
import org.onsetry.v1.Prediction;
import org.onsetry.v1.Renderer;
import org.onsetry.v1.RendererStatus;
import org.onsetry.v1.Report;
import org.onsetry.v1.RoundTrip;
import org.onsetry.v1.SessionState;
import org.onsetry.v1.SessionStatus;

/**
 * One person's run through a protocol.
 *
 * <p>Thread-safe: one lock guards the engine, and is held while the stage and the lab are called.
 * {@link #predicted}, {@link #isOver} and {@link #fault} never take it. A request that cannot be
 * met is a {@link BadInputException} that says what to do.
 */
public final class Session implements AutoCloseable {
  /** The longest between steps. A command, a prediction or a cue's report brings one at once. */
  private static final double STEP_SECONDS = 0.05;

  /** Of probes, and of predictions. When one is full, the newest are dropped. */
  private static final int INBOX_SIZE = 4096;

  private final Object lock = new Object();
  private final Plan plan;
  private final Stage stage;
  private final SessionLog log;
  private final Engine engine;
  private final Lab lab;
  private final GazeFeed gaze;
  private final StatusTracker statuses;
  private final Stage.Listener listener = new StageListener();
  private final Queue<Entry.Probed> probes = new ArrayBlockingQueue<>(INBOX_SIZE);
  private final Queue<Prediction> predictions = new ArrayBlockingQueue<>(INBOX_SIZE);
  private final Runner.Running agent;

  /** Forces the journal to the disk, so that no cue waits for that. */
  private final Runner.Running syncing;

  private volatile boolean over;
  private volatile Optional<String> fault = Optional.empty();

  Session(
      OpenedSession opened,
      Runner runner,
      Stage stage,
      Lab lab,
      UnaryOperator<Journal.Disk> throughDisk)
      throws IOException {
    this.stage = stage;
    plan = opened.plan();
    log = opened.openLog(runner.clock(), throughDisk);
    RendererRequirements needs = Screening.needs(plan, Screening.isOnRecord(log.history()));
    engine = new Engine(opened, needs, log, stage, lab, runner.background());
    this.lab = lab;
    gaze = new GazeFeed(engine, lab, plan.protocol().roles().contains("gaze"));
    statuses = new StatusTracker(engine, plan);
    lab.require(plan.protocol().roles());
    stage.require(needs);
    synchronized (lock) {
      stage.renderer().ifPresent(has -> log.record(new Entry.RendererJoined(has.getRenderer())));
      if (opened.restartCause().isPresent()) {
        engine.restore(log.history().standing());
      }
      stage.blanked().ifPresent(engine::blanked);
      agent = runner.startVital("session", this::step);
      syncing = runner.startVital("journal", this::sync);
      stage.addListener(listener);
    }
  }

  /** Makes a session folder, and runs the plan as soon as its streams and renderer are there. */
  public static Session start(Plan plan, Path folder, Runner runner, Stage stage, Lab lab)
      throws IOException {
    OpenedSession opened = OpenedSession.create(plan, folder, stage, lab);
    return new Session(opened, runner, stage, lab, UnaryOperator.identity());
  }

  /**
   * Goes on from the first trial that is not done, with a new recording and the same models.
   *
   * @param screened as in {@link Setup}, for a session that has no screening on record
   */
  public static Session resume(Path folder, boolean screened, Runner runner, Stage stage, Lab lab)
      throws IOException {
    return new Session(
        OpenedSession.reopen(folder, screened, Optional.empty(), stage),
        runner,
        stage,
        lab,
        UnaryOperator.identity());
  }

  /**
   * Resumes when nobody has asked for it, and so keeps a pause and all else that stood.
   *
   * @param cause what became of the last server, as in "the server …"
   */
  public static Session restart(Path folder, String cause, Runner runner, Stage stage, Lab lab)
      throws IOException {
    OpenedSession opened = OpenedSession.reopen(folder, false, Optional.of(cause), stage);
    return new Session(opened, runner, stage, lab, UnaryOperator.identity());
  }

  public Plan plan() {
    return plan;
  }

  public Path folder() {
    return log.folder().path();
  }

  public SessionStatus status() {
    synchronized (lock) {
      return statuses.current();
    }
  }

  /** Its state and the reason for that, which cost less than the whole status. */
  public SessionStatus state() {
    synchronized (lock) {
      return statuses.brief().build();
    }
  }

  public ResultsSummary summary() {
    synchronized (lock) {
      return ResultsSummary.of(log.history());
    }
  }

  /** It has finished, been stopped or been closed, and its files are complete. */
  public boolean isOver() {
    return over;
  }

  /** Why it is paused for something that will not pass by itself, such as training that failed. */
  public Optional<String> fault() {
    return fault;
  }

  /** Stops presenting. The trial under way is run again later, and recording goes on. */
  public void pause(String reason) {
    command(reason, () -> engine.pause(reason));
  }

  /** Turns the participant's display black, and pauses. */
  public void blank() {
    command("", engine::blank);
  }

  /**
   * Presents again, and ends a blank. While a required stream is silent, this needs a reason, which
   * is recorded.
   */
  public void unpause(String overrideReason) {
    command(overrideReason, () -> engine.unpause(overrideReason));
  }

  /** Leaves the current block for the next. Its finished trials stay valid. */
  public void skip(String reason) {
    command(
        reason,
        () -> {
          engine.sequencer.skip(reason);
          engine.clearFault();
        });
  }

  /** Runs a block again, the current one if none is given, and then goes on where it was. */
  public void redo(OptionalInt blockIndex, String reason) {
    command(
        reason,
        () -> {
          int current = Math.min(engine.sequencer.index(), plan.blocks().size() - 1);
          engine.sequencer.redo(blockIndex.orElse(current), reason);
          engine.clearFault();
        });
  }

  /** Puts the scene before the participant as they now sit. The trial under way goes on. */
  public void recenter() {
    command("", engine::recenter);
  }

  /** Ends the session for good. */
  public void stop(String reason) {
    if (reason.isBlank()) {
      throw new BadInputException("Give a reason for stopping. It goes into the record.");
    }
    command(
        reason,
        () -> {
          log.remark("stop", reason);
          engine.end(SessionState.SESSION_STATE_STOPPED, reason);
        });
  }

  /** Records a note, also once the session is over. */
  public void note(String text) {
    annotate(History.note(text));
  }

  /** Records that a channel is bad, or good again, also once the session is over. */
  public void markChannel(String role, String label, boolean bad) {
    annotate(History.channelMark(role, label, bad));
  }

  private void annotate(Entry entry) {
    synchronized (lock) {
      if (!over) {
        log.record(entry);
        return;
      }
    }
    // It reads the whole journal, for which the status must not wait.
    try {
      LateAnnotations.add(folder(), entry);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    synchronized (lock) {
      log.history().apply(log.history().lineAtEnd(entry));
    }
  }

  /** By role, the channels that stand marked as bad, also from before a resume. */
  public Multimap<String, String> badChannels() {
    synchronized (lock) {
      return log.history().badChannels();
    }
  }

  /** Records something that went wrong outside the session, unless that is over. */
  public void warn(String text) {
    synchronized (lock) {
      if (!over) {
        log.remark("warning", text);
      }
    }
  }

  /** Takes any decoder's prediction. It never waits, so acquisition can call it. */
  public void predicted(Prediction prediction) {
    predictions.offer(prediction);
    agent.wake();
  }

  /** Closes the recording and the files. A session that had not ended can be resumed. */
  @Override
  public void close() {
    agent.close();
    syncing.close();
    synchronized (lock) {
      perform(() -> engine.end(SessionState.SESSION_STATE_INTERRUPTED, "Onsetry was closed."));
    }
  }

  private double step() {
    synchronized (lock) {
      if (over) {
        return Agent.DONE;
      }
      perform(
          () -> {
            engine.guarded(this::takePredictions);
            for (Entry.Probed probe = probes.poll(); probe != null; probe = probes.poll()) {
              log.record(probe);
            }
            gaze.poll();
            engine.step();
          });
    }
    return over ? Agent.DONE : STEP_SECONDS;
  }

  private double sync() {
    if (over) {
      return Agent.DONE;
    }
    log.syncIfDue();
    return STEP_SECONDS;
  }

  /** What they change is sent before the rest of the step, since the participant waits for it. */
  private void takePredictions() {
    Optional<BlockRun> run = engine.sequencer.run();
    for (Prediction next = predictions.poll(); next != null; next = predictions.poll()) {
      if (run.isPresent()) {
        run.get().loop().predicted(next);
        if (predictions.isEmpty()) {
          run.get().loop().advance();
        }
      }
    }
  }

  private void command(String text, Engine.Work work) {
    History.requireShort(text);
    synchronized (lock) {
      if (over) {
        throw new BadInputException("The session is over.");
      }
      perform(work);
      agent.wake();
    }
  }

  /** Runs work under the lock, and publishes what can be read without it. */
  private void perform(Engine.Work work) {
    try {
      work.run();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      fault = engine.fault();
      engine.recordStanding();
      if (engine.hasEnded() && !over) {
        stage.removeListener(listener);
        stage.require(RendererRequirements.NONE);
        stage.renderer().map(RendererStatus::getRenderer).filter(Game::is).ifPresent(stage::leave);
        over = true;
      }
    }
  }

  /** Journals the renderer's reports, and pushes their events to the marker stream. */
  private final class StageListener implements Stage.Listener {
    private String rendererId = "";
    private int lastSequence;

    @Override
    public void joined(Renderer renderer) {
      synchronized (lock) {
        if (!over) {
          log.record(new Entry.RendererJoined(renderer));
          engine.rendererJoined(renderer);
        }
      }
    }

    @Override
    public void reported(Renderer renderer, Report raw, ClockMapping mapping) {
      synchronized (lock) {
        if (over) {
          return;
        }
        if (isNew(renderer, raw)) {
          if (raw.hasTracking()) {
            gaze.add(renderer, raw.getTracking(), mapping);
          } else if (raw.hasLoading()) {
            engine.sender.files.progressed(raw.getLoading());
          } else {
            log.record(new Entry.Reported(raw, mapping));
            pushMarkers(raw);
            engine.looks.reported(raw, mapping, engine.sequencer.block());
          }
          if (raw.hasBlanked()) {
            engine.blanked(raw.getBlanked());
          }
        }
        if (!History.cueIdOf(raw).isEmpty()) {
          agent.wake();
        }
        // The renderer keeps a report that is not acknowledged, so a crash now cannot lose it.
        Optional<String> problem = log.problem();
        if (problem.isPresent()) {
          throw Status.UNAVAILABLE.withDescription(problem.get()).asRuntimeException();
        }
      }
    }

    @Override
    public void probed(Renderer renderer, RoundTrip trip) {
      probes.offer(new Entry.Probed(renderer.getClockId(), trip));
    }

    /** A renderer sends a report again while the disk is full, and after a restart. */
    private boolean isNew(Renderer renderer, Report raw) {
      if ((renderer.getId().equals(rendererId) && raw.getSequence() <= lastSequence)
          || log.history().hasReport(renderer.getId(), raw.getSequence())) {
        return false;
      }
      rendererId = renderer.getId();
      lastSequence = raw.getSequence();
      return true;
    }

    private void pushMarkers(Report raw) {
      History history = log.history();
      history
          .cue(History.cueIdOf(raw))
          .filter(history::isCurrent)
          .ifPresent(cue -> pushMarkers(raw, cue));
      history.lastReportedEvent().ifPresent(engine.codes::reported);
      history
          .lastReportedEvent()
          .ifPresent(
              event ->
                  lab.mark("report-" + raw.getSequence(), event.marker(), event.onsetSeconds()));
      if (raw.hasGameEvent()) {
        engine.sequencer.keepRecording();
      }
    }

    private void pushMarkers(Report raw, CueOutcome cue) {
      engine.codes.reported(raw, cue);
      String cueId = History.cueIdOf(raw);
      if (raw.hasOnset() && cue.onsetSeconds().isPresent() && !cue.isLive()) {
        double onsetSeconds = cue.onsetSeconds().orElseThrow();
        if (cue.label().isPresent()) {
          String label = cue.label().get().trialType();
          engine.sequencer.marked(cueId, label, onsetSeconds);
          lab.mark(cueId, label, onsetSeconds);
        }
        cue.opensSegment().ifPresent(type -> lab.mark(cueId, "block/" + type, onsetSeconds));
      } else if (raw.hasFired()) {
        Response response = cue.responses().get(cue.responses().size() - 1);
        lab.mark(cueId + "/" + response.triggerId(), "response", response.seconds());
      }
    }
  }
}

package org.onsetry.study.session;

import com.google.common.collect.Maps;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.onsetry.archive.folder.SessionFiles;
import org.onsetry.archive.folder.SessionFolder;
import org.onsetry.archive.folder.SessionLog;
import org.onsetry.archive.folder.SessionManifest;
import org.onsetry.archive.folder.YokedDecisions;
import org.onsetry.archive.history.History;
import org.onsetry.archive.journal.Entry;
import org.onsetry.archive.journal.Journal;
import org.onsetry.core.clock.Clock;
import org.onsetry.core.input.BadInputException;
import org.onsetry.protocol.plan.Plan;
import org.onsetry.study.stage.Stage;
import org.onsetry.v1.RendererStatus;
import org.onsetry.v1.SessionState;

/**
 * A session folder that is locked and ready to run. A new session reads its protocol back from its
 * own folder, just as a resumed one does, so what is kept is exactly what runs.
 *
 * @param restartCause see {@link Session#restart}
 */
record OpenedSession(
    SessionFolder folder,
    SessionManifest manifest,
    Plan plan,
    YokedDecisions yoking,
    History history,
    History twin,
    boolean screened,
    Optional<String> restartCause) {

  static OpenedSession create(Plan asked, Path path, Stage stage, Lab lab) throws IOException {
    requireFit(asked, asked.setup().screened(), stage);
    YokedDecisions yoking =
        asked.setup().yokedTo().map(to -> YokedDecisions.to(to, asked)).orElse(YokedDecisions.NONE);
    Map<Path, String> recipes = Maps.toMap(asked.protocol().recipes(), lab::resolvedRecipe);
    SessionFolder folder = SessionFolder.create(path);
    try {

      SessionManifest manifest = SessionManifest.of(asked, Instant.now());
      Plan plan = folder.keep(asked.protocol(), recipes, manifest, yoking);
      return new OpenedSession(
          folder,
          manifest,
          plan,
          yoking,
          new History(),
          new History(),
          asked.setup().screened(),
          Optional.empty());
    } catch (IOException | RuntimeException e) {
      folder.close();
      throw e;
    }
  }

  static OpenedSession reopen(
      Path path, boolean screened, Optional<String> restartCause, Stage stage) throws IOException {
    SessionManifest manifest = SessionFolder.manifest(path);
    SessionFolder folder = SessionFolder.open(path);
    try {
      History history = new History();
      History twin = new History();
      History.replay(
          SessionFiles.journal(path),
          line -> {
            history.applyAndForget(line);
            twin.applyAndForget(line);
          });
      if (history.ended().isPresent()) {
        throw alreadyEnded(folder, manifest, history);
      }
      Plan plan = folder.unchangedPlan(manifest);
      requireFit(plan, screened || Screening.isOnRecord(history), stage);
      YokedDecisions yoking = manifest.yoked() ? YokedDecisions.read(path) : YokedDecisions.NONE;
      SessionManifest resumed = manifest.resumed();
      folder.writeManifest(resumed.in(SessionState.SESSION_STATE_RUNNING, ""));
      return new OpenedSession(
          folder, resumed, plan, yoking, history, twin, screened, restartCause);
    } catch (IOException | RuntimeException e) {
      folder.close();
      throw e;
    }
  }

  /** Starts writing. {@code throughDisk} lets a test put a failing disk under the journal. */
  SessionLog openLog(Clock clock, UnaryOperator<Journal.Disk> throughDisk) throws IOException {

    try {

      boolean crashed = manifest.state().equals(SessionManifest.RUNNING);
      boolean cutSignal = crashed && !plan.protocol().roles().isEmpty();
      List<Entry.TakenBack> takenBack =
          cutSignal
              ? history.doneAfter(history.recordedUntilSeconds() - History.SIGNAL_MARGIN_SECONDS)
              : List.of();
      SessionLog log = new SessionLog(folder, history, twin, clock, throughDisk);
      takenBack.forEach(log::record);
      if (manifest.resumeCount() > 0) {
        log.remark(
            "resume",
            restartCause
                .map(cause -> "After a crash, by itself. The server " + cause + ".")
                .orElse(crashed ? "After a crash." : "After Onsetry was closed."));
      }
      if (screened) {
        log.remark(History.SCREENING, "Screened for photosensitive epilepsy, and may see flicker.");
      }
      return log;
    } catch (IOException e) {
      folder.close();
      throw e;
    }
  }

  private static BadInputException alreadyEnded(
      SessionFolder folder, SessionManifest manifest, History history) throws IOException {
    Entry.Ended ended = history.ended().orElseThrow();
    SessionManifest closed = manifest.in(ended.state(), ended.reason());
    // The crash may have come between the journal's last line and these files.
    if (!closed.equals(manifest)) {
      folder.writeTables(history);
      folder.writeFilmFrames(history);
      folder.writeManifest(closed);
    }
    String rest =
        closed.equals(manifest)
            ? "so there is nothing to resume"
            : "and its tables are now complete";
    return new BadInputException(
        folder.path() + ": this session has " + closed.state() + ", " + rest + ".");
  }

  private static void requireFit(Plan plan, boolean screened, Stage stage) {
    Screening.require(plan, screened);
    stage
        .renderer()
        .filter(RendererStatus::getReporting)
        .flatMap(status -> Screening.needs(plan, screened).misfit(status.getRenderer()))
        .ifPresent(
            misfit -> {
              throw new BadInputException(misfit);
            });
  }
}

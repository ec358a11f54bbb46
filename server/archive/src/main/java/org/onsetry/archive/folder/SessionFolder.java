package org.onsetry.archive.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.primitives.Longs;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.onsetry.archive.history.EventsTable;
import org.onsetry.archive.history.FilmFrames;
import org.onsetry.archive.history.History;
import org.onsetry.archive.history.ResultsSummary;
import org.onsetry.archive.journal.Entry;
import org.onsetry.archive.journal.Journal;
import org.onsetry.core.input.BadInputException;
import org.onsetry.core.input.Numbered;
import org.onsetry.core.input.PrivateFiles;
import org.onsetry.core.input.SafeNames;
import org.onsetry.core.json.Json;
import org.onsetry.core.json.StoredJson;
import org.onsetry.protocol.Protocol;
import org.onsetry.protocol.ProtocolFile;
import org.onsetry.protocol.TriggerCodes;
import org.onsetry.protocol.language.Migration;
import org.onsetry.protocol.plan.Plan;
import org.onsetry.protocol.plan.Setup;
import org.onsetry.v1.SessionState;

/** A session's files, locked against any other server while it is open. */
public final class SessionFolder implements Closeable {
  static final String RESTORE = "Restore it from a copy.";

  private final Path path;
  private final FolderLock lock;

  private SessionFolder(Path path) throws IOException {
    this.path = path;
    lock =
        FolderLock.take(path)
            .orElseThrow(
                () ->
                    new BadInputException(
                        path + ": another Onsetry is running this session. Close that first."));
  }

  /** A folder name that is safe whatever the ID, and the same whenever the ID is used again. */
  public static String nameFor(Protocol protocol, Setup setup) {
    boolean pilot = setup.pilot() || protocol.isShortForm();
    return "sub-%s_ses-%d_task-%s%s"
        .formatted(
            SafeNames.of(setup.participantId()),
            setup.visit(),
            SafeNames.of(protocol.name()),
            setup.simulated() ? "_simulated" : pilot ? "_pilot" : "");
  }

  public static boolean isSession(Path folder) {
    return Files.isRegularFile(SessionFiles.manifest(folder));
  }

  /**
   * What a folder holds. A session that no server is running, and has not ended, is interrupted.
   */
  public static org.onsetry.v1.Session describe(Path folder) {
    return describe(folder, manifest(folder));
  }

  public static org.onsetry.v1.Session describe(Path folder, SessionManifest manifest) {
    SessionState state =
        switch (manifest.state()) {
          case "finished" -> SessionState.SESSION_STATE_FINISHED;
          case "stopped" -> SessionState.SESSION_STATE_STOPPED;
          default ->
              FolderLock.isHeld(folder)
                  ? SessionState.SESSION_STATE_RUNNING
                  : SessionState.SESSION_STATE_INTERRUPTED;
        };
    boolean crashed =
        state == SessionState.SESSION_STATE_INTERRUPTED
            && manifest.state().equals(SessionManifest.RUNNING);
    String reason = crashed ? "Onsetry crashed, or its computer went off." : manifest.stateReason();
    // Onsetry 0.1.0 did not count resumes, but each began a recording.
    int laterRecordings = SessionFiles.recordingCount(folder) - 1;
    return manifest.describe(idOf(folder), state, reason).toBuilder()
        .setResumeCount(Math.max(manifest.resumeCount(), laterRecordings))
        .build();
  }

  /** Also true of a session that has lost its manifest, or is closed to this user. */
  public static boolean mayBeSession(Path folder) {
    return isSession(folder)
        || Files.exists(SessionFiles.journal(folder))
        || (idOf(folder).startsWith("sub-")
            && Files.isDirectory(folder)
            && !Files.isReadable(folder));
  }

  /** When what a report says last changed. The recordings grow only while the journal does. */
  public static long changedMillis(Path folder) {
    return Longs.max(
        SessionFiles.manifest(folder).toFile().lastModified(),
        SessionFiles.journal(folder).toFile().lastModified(),
        SessionFiles.events(folder).toFile().lastModified(),
        SessionFiles.exclusions(folder).toFile().lastModified());
  }

  /** Whether its report was written after its last change. */
  public static boolean hasCurrentReport(Path folder) {
    return SessionFiles.report(folder).toFile().lastModified() >= changedMillis(folder);
  }

  public static SessionManifest manifest(Path folder) {
    Path file = SessionFiles.manifest(folder);
    if (Files.isDirectory(folder) && !Files.isReadable(folder)) {
      throw BadInputException.unreadable(folder, new AccessDeniedException(folder.toString()));
    }
    if (!isSession(folder) && mayBeSession(folder)) {
      throw new BadInputException(file + ": it is missing. " + RESTORE);
    }
    if (!isSession(folder)) {
      throw new BadInputException(
          folder + ": this is not a session. Name a folder that holds " + file.getFileName() + ".");
    }
    return StoredJson.read(file, SessionManifest.class, SessionManifest.FORMAT_VERSION, RESTORE);
  }

  /** The copy from which the session runs, with the defaults of the folder's version. */
  public static Protocol protocol(Path folder, SessionManifest manifest) {
    return ProtocolFile.read(
        SessionFiles.protocolIn(folder),
        manifest.shortForm(),
        Migration.ofFolder(manifest.formatVersion()));
  }

  /**
   * Whether a session ran on a server that simulates. One that a separate simulator fed is
   * simulated too, but goes on with whatever is on the network, as it began.
   */
  public static boolean ranOnOwnSimulator(Path folder) {
    if (!manifest(folder).simulated()) {
      return false;
    }
    List<String> events = new ArrayList<>();
    Journal.readTypes(
        SessionFiles.journal(folder),
        Entry.Happened.class::equals,
        entry -> events.add(((Entry.Happened) entry).label().event()));
    return !events.contains(History.SIMULATED);
  }

  /** Replays the journal, and refuses a damaged one. */
  public static History history(Path folder) {
    return History.read(SessionFiles.journal(folder));
  }

  /**
   * Refuses a folder in which a new session would overwrite anything, or cannot be stored. An
   * {@link EmptySession} is moved aside.
   */
  public static void requireUnused(Path folder) {
    if (isSession(folder)) {
      org.onsetry.v1.Session there = describe(folder);
      if (EmptySession.isIn(folder)) {
        PrivateFiles.requireWritable(folder);
        return;
      }
      boolean resumable = there.getState() == SessionState.SESSION_STATE_INTERRUPTED;
      throw new BadInputException(
              "%s: it already holds visit %d of \"%s\", and nothing is ever overwritten. %s another participant ID or visit."
                  .formatted(
                      folder,
                      there.getVisit(),
                      there.getParticipantId(),
                      resumable ? "It was cut off: resume it, or give" : "Give"))
          .onTheCommandLine(
              "The visit is --session, and --out names another folder."
                  + (resumable ? " To go on: onsetry resume \"" + folder + "\"" : ""));
    }
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new BadInputException(folder + ": this is a file. Name a folder that is new or empty.");
    }
    PrivateFiles.requireWritable(folder);
    for (String name : SessionFiles.RESERVED) {
      if (Files.exists(folder.resolve(name))) {
        throw new BadInputException(
            folder + ": it already holds " + name + ". Name a folder that is new or empty.");
      }
    }
  }

  public static SessionFolder create(Path folder) throws IOException {
    requireUnused(folder);
    PrivateFiles.claimFolder(folder);
    SessionFolder created = new SessionFolder(folder);
    try {
      if (isSession(folder)) {
        EmptySession.setAside(folder);
      }
      PrivateFiles.createFile(SessionFiles.journal(folder));
    } catch (IOException e) {
      created.close();
      throw e;
    }
    return created;
  }

  public static SessionFolder open(Path folder) throws IOException {
    PrivateFiles.requireWritable(folder);
    return new SessionFolder(folder);
  }

  public static String idOf(Path folder) {
    return String.valueOf(folder.toAbsolutePath().normalize().getFileName());
  }

  public Path path() {
    return path;
  }

  /**
   * Keeps a new session's protocol, plan and manifest.
   *
   * @param recipes the text to keep for each recipe that the protocol names
   * @return the plan as the copy gives it, so that what is kept is exactly what runs
   */
  public Plan keep(
      Protocol protocol, Map<Path, String> recipes, SessionManifest manifest, YokedDecisions yoking)
      throws IOException {
    protocol.keepIn(path, recipes);
    Plan plan = plan(path, manifest);
    writeJson(path.resolve(SessionFiles.PLAN), plan.toJson().put("protocol", manifest.protocol()));
    if (manifest.yoked()) {
      writeJson(path.resolve(SessionFiles.YOKE), yoking);
    }
    writeManifest(manifest);
    return plan;
  }

  /** Plans again for a resume, and refuses a plan other than the one with which it began. */
  public Plan unchangedPlan(SessionManifest manifest) {
    Plan plan = plan(path, manifest);
    Path file = path.resolve(SessionFiles.PLAN);
    JsonNode kept = StoredJson.read(file, JsonNode.class, Plan.FORMAT_VERSION, RESTORE);
    if (!kept.path("blocks").equals(plan.toJson().path("blocks"))) {
      throw new BadInputException(
          "%s: the protocol beside it now gives another plan. Undo any change to the folder, and"
                  .formatted(file)
              + " resume with the Onsetry that began the session: "
              + manifest.versions()
              + ".");
    }
    return plan;
  }

  public void writeManifest(SessionManifest manifest) throws IOException {
    writeJson(SessionFiles.manifest(path), manifest);
  }

  /** Writes the events and the summary. */
  public void writeTables(History history) throws IOException {
    write(SessionFiles.events(path), EventsTable.lines(history));
    writeJson(SessionFiles.summary(path), ResultsSummary.of(history));
  }

  /** Reads the whole journal, so it is for when that has been closed. */
  public void writeFilmFrames(History history) throws IOException {
    if (history.hasShownFilms()) {
      StringBuilder text = new StringBuilder();
      Consumer<List<String>> line =
          cells -> text.append(String.join("\t", Lists.transform(cells, EventsTable::cell)) + "\n");
      line.accept(FilmFrames.COLUMNS);
      FilmFrames.forEach(SessionFiles.journal(path), history, line);
      write(path.resolve(SessionFiles.FILM_FRAMES), text.toString());
    }
  }

  public void writeCodes(TriggerCodes codes) throws IOException {
    write(SessionFiles.triggerCodes(path), String.join("\n", CodeTable.lines(codes)) + "\n");
  }

  /** Keeps the rig, given as YAML text, and returns the file into which to record with it. */
  public Path newRecording(String rig) throws IOException {
    String name = SessionFiles.nextRecording(path);
    write(path.resolve(SessionFiles.ownRig(name)), rig);
    return path.resolve(name);
  }

  /** Where to write a model that is about to be trained, as a path from the folder. */
  public String newBundle(String model) throws IOException {
    PrivateFiles.createFolders(path.resolve(SessionFiles.MODELS));
    return Numbered.next(path, SessionFiles.MODELS + "/" + SafeNames.notDevice(model), "");
  }

  /** Replaces a file whole, so that a crash leaves either the old or the new. */
  private static void write(Path file, Iterable<String> pieces) throws IOException {
    PrivateFiles.replace(
        file,
        file.resolveSibling(file.getFileName() + ".part"),
        Iterables.transform(pieces, piece -> piece.getBytes(UTF_8)));
  }

  private static void write(Path file, String text) throws IOException {
    write(file, List.of(text));
  }

  private static void writeJson(Path file, Object document) throws IOException {
    write(file, Json.MAPPER.writerWithDefaultPrettyPrinter().writeValueAsString(document) + "\n");
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }

  /** Plans again from the protocol that the folder keeps. */
  public static Plan plan(Path folder, SessionManifest manifest) {
    return Plan.of(protocol(folder, manifest), manifest.setup(), manifest.seed());
  }
}

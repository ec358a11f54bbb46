package org.onsetry.app.stored;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.google.common.base.CharMatcher;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.onsetry.core.input.BadInputException;
import org.onsetry.core.input.TextFiles;
import org.onsetry.core.json.Json;
import org.onsetry.streams.rig.Rig;
import org.onsetry.study.history.History;
import org.onsetry.study.history.Summary;
import org.onsetry.study.session.Manifest;
import org.onsetry.study.session.SessionFolder;
import org.onsetry.training.data.EventsTable;

/**
 * A session folder, read without changing it.
 *
 * @param events all rows, valid or not
 * @param presentations one for each recording, in order
 */
public record StoredSession(
    Path folder,
    Manifest manifest,
    Summary summary,
    List<EventRow> events,
    List<Presentation> presentations) {

  public static StoredSession read(Path folder) {
    Manifest manifest = SessionFolder.manifest(folder);
    Path journal = folder.resolve(SessionFolder.JOURNAL);
    Path table = folder.resolve(SessionFolder.EVENTS);
    Path summaryFile = folder.resolve(SessionFolder.SUMMARY);
    String text;
    Summary summary;
    // After a crash the tables are behind the journal.
    if (manifest.state().equals("running") || !Files.exists(table) || !Files.exists(summaryFile)) {
      History history = History.read(journal);
      text = org.onsetry.study.history.EventsTable.format(history);
      summary = Summary.of(history);
    } else {
      text = TextFiles.read(table);
      summary = summary(summaryFile);
    }
    return new StoredSession(
        folder,
        manifest,
        summary,
        EventsTable.cells(table, text).stream().map(EventRow::new).toList(),
        Presentation.read(journal));
  }

  public Path recording(Presentation presentation) {
    if (!presentation.recording().matches("recording(-\\d+)?\\.xdf")) {
      throw new BadInputException(
          folder.resolve(SessionFolder.JOURNAL)
              + ": \""
              + presentation.recording()
              + "\" is not a recording's name. Restore the file from a copy.");
    }
    return folder.resolve(presentation.recording());
  }

  /** The rig with which a recording was made. */
  public Rig rig(Presentation presentation) {
    String number = CharMatcher.inRange('0', '9').retainFrom(presentation.recording());
    return Stream.of("rig-" + number + ".yaml", "rig.yaml")
        .map(folder::resolve)
        .filter(Files::exists)
        .findFirst()
        .map(Rig::read)
        .orElse(Rig.NONE);
  }

  /** The rows that count and have a time on this recording's clock. */
  public List<EventRow> validEvents(Presentation presentation) {
    return events.stream()
        .filter(row -> row.isValid() && row.text("recording").equals(presentation.recording()))
        .filter(row -> Double.isFinite(row.onsetSeconds()))
        .toList();
  }

  /** One row for each valid trial: its last stimulus or question, or else its first row. */
  public List<EventRow> trials() {
    Map<List<String>, EventRow> trials = new LinkedHashMap<>();
    for (EventRow row : events) {
      if (row.isValid() && row.number("trial") > 0) {
        trials.merge(
            List.of(row.text("block"), row.text("trial")),
            row,
            (first, next) -> next.is("stimulus") || next.is("question") ? next : first);
      }
    }
    return List.copyOf(trials.values());
  }

  /** The names of the blocks that asked a questionnaire. */
  public Set<String> questionnaireBlocks() {
    return events.stream()
        .filter(row -> row.is("question") && !row.text("item").isEmpty())
        .map(row -> row.text("block"))
        .collect(Collectors.toSet());
  }

  /** The EEG channels that the experimenter left marked as bad. */
  public Set<String> badChannels() {
    Set<String> bad = new TreeSet<>();
    for (EventRow row : events) {
      if (row.is("channel") && row.text("role").equals("eeg")) {
        if (row.trialType().equals("bad-channel")) {
          bad.add(row.text("channel"));
        } else {
          bad.remove(row.text("channel"));
        }
      }
    }
    return bad;
  }

  private static Summary summary(Path file) {
    String fix = file + ": it is damaged. Delete it, and the journal is read in its place.";
    try {
      Summary summary = Json.MAPPER.readValue(TextFiles.read(file), Summary.class);
      if (summary == null
          || Stream.of(summary.models(), summary.live(), summary.timing(), summary.blocks())
              .anyMatch(Objects::isNull)) {
        throw new BadInputException(fix);
      }
      return summary;
    } catch (JsonProcessingException e) {
      throw new BadInputException(fix, e);
    }
  }
}

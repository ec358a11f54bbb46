package org.onsetry.app.bids;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.io.Closer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.onsetry.app.stored.Presentation;
import org.onsetry.app.stored.SampleTimes;
import org.onsetry.app.stored.Scan;
import org.onsetry.app.stored.StoredSession;
import org.onsetry.core.input.Numbered;
import org.onsetry.core.json.Json;
import org.onsetry.streams.sample.Marker;
import org.onsetry.streams.sample.StreamInfo;

/**
 * Exports one recording in two passes, neither of which keeps its values: the first finds the
 * times, and the second writes the samples. Each part of its EEG becomes a run.
 */
final class RecordingExport {
  /** Slower streams, such as predictions, are not signals. */
  private static final double LEAST_RATE_HZ = 0.5;

  private final StoredSession session;
  private final Presentation shown;
  private final boolean anonymize;
  private final Consumer<String> warnings;
  private final Scan<Scan.Values> scan;
  private final List<Scan.Part<Scan.Values>> eeg;

  RecordingExport(
      StoredSession session, Presentation shown, boolean anonymize, Consumer<String> warnings) {
    this.session = session;
    this.shown = shown;
    this.anonymize = anonymize;
    this.warnings = text -> warnings.accept(session.recording(shown) + ": " + text);
    scan = Scan.of(session.recording(shown), session.rig(shown), info -> Scan.Values.IGNORED);
    eeg = scan.playing("eeg");
    scan.warnings().forEach(this.warnings);
  }

  /** Writes runs from this one on, and returns them. */
  List<ExportedRun> write(Stem first) throws IOException {
    List<ExportedRun> runs = runs(first);
    Map<Scan.Part<?>, List<StreamWriter>> writers = new HashMap<>();
    scan.streams().forEach(part -> writers.put(part, new ArrayList<>()));
    try (Closer closer = Closer.create()) {
      for (int i = 0; i < runs.size(); i++) {
        ExportedRun run = runs.get(i);
        List<Map<String, String>> events = writeEvents(run);
        TimeAxis axis = run.axis();
        if (axis != null) {
          Scan.Part<?> part = eeg.get(i);
          new EegSidecars(run.stem(), part, axis, scan.rig())
              .write(session.manifest().protocol(), session.badChannels());
          BrainVision.describe(run.stem(), part.info(), axis, events);
          writers
              .getOrDefault(part, List.of())
              .add(closer.register(new BrainVision(run.stem(), part.info().channelCount(), axis)));
        }
        for (Map.Entry<String, Scan.Part<?>> other : others(run).entrySet()) {
          writers
              .getOrDefault(other.getValue(), List.of())
              .add(closer.register(new Physio(run, other.getKey(), other.getValue())));
        }
      }
      var parts = scan.streams().iterator();
      Scan.<Scan.Values>of(
          session.recording(shown),
          scan.rig(),
          info -> {
            List<StreamWriter> its = writers.getOrDefault(parts.next(), List.of());
            return (values, count) -> its.forEach(writer -> writer.add(values, count));
          });
    }
    writers.forEach(
        (part, its) -> {
          for (StreamWriter writer : its) {
            if (writer instanceof Physio physio && physio.crowdedCount() > 0) {
              warnings.accept(
                  "%d samples of \"%s\" came faster than its usual rate, and have no row."
                      .formatted(physio.crowdedCount(), part.info().name()));
            }
          }
        });
    return runs;
  }

  private List<ExportedRun> runs(Stem first) {
    double always = Double.POSITIVE_INFINITY;
    if (eeg.isEmpty()) {
      return List.of(
          new ExportedRun(first.in("beh"), -always, always, shown.startSeconds(), null, 1));
    }
    List<ExportedRun> runs = new ArrayList<>();
    for (int i = 0; i < eeg.size(); i++) {
      SampleTimes times = eeg.get(i).times();
      double rateHz = eeg.get(i).info().nominalRateHz();
      runs.add(
          new ExportedRun(
              new Stem(first.session(), "eeg", first.visit(), first.task(), first.run() + i),
              i == 0 ? -always : times.firstSeconds(),
              i + 1 < eeg.size() ? eeg.get(i + 1).times().firstSeconds() : always,
              times.firstSeconds(),
              new TimeAxis(times, rateHz),
              rateHz / times.rateHz()));
    }
    return runs;
  }

  private List<Map<String, String>> writeEvents(ExportedRun run) throws IOException {
    List<Marker> markers = scan.streams().stream().flatMap(RecordingExport::markers).toList();
    List<Map<String, String>> rows =
        new RunEvents(run, anonymize).rows(session.validEvents(shown), markers);
    ObjectNode sidecar =
        Glossary.describe(
            Tables.write(
                run.stem().file("events.tsv"), List.of("onset", "duration", "trial_type"), rows));
    ObjectNode presentation =
        sidecar
            .put("TaskName", session.manifest().protocol())
            .putObject("StimulusPresentation")
            .put("SoftwareName", "Onsetry");
    Map<String, String> versions = session.manifest().versions();
    if (versions != null && versions.containsKey("onsetry")) {
      presentation.put("SoftwareVersion", versions.get("onsetry"));
    }
    for (Presentation.Headset headset : shown.headsets()) {
      presentation
          .put("ScreenRefreshRate", headset.refreshHz())
          .put("Renderer", headset.software())
          .put("DisplayLatency", headset.displaySeconds());
      if (!anonymize) {
        presentation.put("Headset", headset.device());
      }
    }
    Tables.writeJson(run.stem().file("events.json"), sidecar);
    return rows;
  }

  /** A session's own markers repeat events.tsv, and include the attempts that do not count. */
  private static Stream<Marker> markers(Scan.Part<?> part) {
    if (!part.info().sourceId().startsWith("onsetry-")) {
      return part.markers().stream();
    }
    return part.info().type().equals(StreamInfo.MARKER_PROPERTIES)
        ? part.markers().stream().map(each -> new Marker(each.seconds(), label(each.label())))
        : Stream.empty();
  }

  private static String label(String json) {
    try {
      return Json.MAPPER.readTree(json).path("label").asText();
    } catch (JsonProcessingException damaged) {
      return json;
    }
  }

  /**
   * The other signals during a run, by label. Labels come from types: names hold serial numbers.
   */
  private Map<String, Scan.Part<?>> others(ExportedRun run) {
    Map<String, Scan.Part<?>> others = new LinkedHashMap<>();
    // The study's own eye tracker is the first, ahead of a headset's.
    List<Scan.Part<?>> parts = new ArrayList<>(scan.playing("gaze"));
    scan.streams().stream().filter(part -> !parts.contains(part)).toList().forEach(parts::add);
    for (Scan.Part<?> part : parts) {
      SampleTimes times = part.times();
      if (eeg.contains(part)
          || part.info().isMarkers()
          || part.info().type().equalsIgnoreCase("Predictions")
          || !(times.rateHz() >= LEAST_RATE_HZ && Double.isFinite(times.rateHz()))
          || times.floor(run.toSeconds()) == times.floor(run.fromSeconds())) {
        continue;
      }
      boolean eye = !Physio.eyeChannels(part.info()).isEmpty();
      String type = eye ? "eye" : Labels.plain(part.info().type()).toLowerCase(Locale.ROOT);
      String first = eye || type.isEmpty() ? type + "1" : type;
      others.put(Numbered.firstFree(first, number -> type + number, others::containsKey), part);
    }
    return others;
  }
}

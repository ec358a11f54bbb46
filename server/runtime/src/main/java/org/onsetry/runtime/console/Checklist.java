package org.onsetry.runtime.console;

import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.onsetry.archive.cohort.SessionKind;
import org.onsetry.archive.cohort.SessionList;
import org.onsetry.archive.folder.SessionFolder;
import org.onsetry.core.input.BadInputException;
import org.onsetry.protocol.Block;
import org.onsetry.protocol.paradigms.validation.GazeValidation;
import org.onsetry.protocol.plan.ModelFiles;
import org.onsetry.protocol.plan.Plan;
import org.onsetry.protocol.scene.Flickers;
import org.onsetry.runtime.look.LookFinder;
import org.onsetry.runtime.server.ServerParts;
import org.onsetry.runtime.session.Preflight;
import org.onsetry.runtime.session.SessionStreams;
import org.onsetry.runtime.stream.TrackerGaze;
import org.onsetry.streams.acquisition.Feed;
import org.onsetry.streams.acquisition.OtherStream;
import org.onsetry.streams.rig.TriggerBox;
import org.onsetry.streams.sample.StreamInfo;
import org.onsetry.study.session.Screening;
import org.onsetry.training.network.PyTorch;
import org.onsetry.training.recipe.Recipes;
import org.onsetry.v1.Check;
import org.onsetry.v1.RendererStatus;

/** What the console checks before a session begins. */
public final class Checklist {
  /** Room for the journal, the models and a session that runs long. */
  private static final double SPARE_BYTES = 2e8;

  private static final double LENGTH_MARGIN = 2;

  private final ServerParts parts;

  /** The console asks every second, and a bundle takes as long to read and try. */
  private final LoadingCache<ModelFiles, Preflight> preflights;

  public Checklist(ServerParts parts) {
    this.parts = parts;
    preflights =
        CacheBuilder.newBuilder()
            .maximumSize(1)
            .expireAfterWrite(Duration.ofSeconds(30))
            .build(CacheLoader.from(files -> new Preflight(parts, files)));
  }

  public List<Check> of(Plan plan, Path folder) {
    List<Check> checks = new ArrayList<>();
    for (String role : plan.protocol().roles()) {
      Feed feed = parts.acquisition().feed(role);
      String found = feed.info().map(StreamInfo::describe).orElse("");
      checks.add(check(role + " stream", feed.problem(), found));
    }
    Recipes recipes = Recipes.of(plan.protocol());
    for (Preflight.Verdict verdict :
        preflights.getUnchecked(ModelFiles.of(plan.blocks())).verdicts(recipes)) {
      checks.add(check(verdict.name(), verdict.problem(), "Ready."));
    }
    for (Feed feed : parts.outsideFeeds()) {
      Set<String> bad = new TreeSet<>(parts.sessions().annotations().badChannels(feed.role()));
      if (!bad.isEmpty()) {
        checks.add(passed("marked bad", feed.role() + ": " + String.join(", ", bad)));
      }
    }
    exclusion(plan, folder).ifPresent(why -> checks.add(check("excluded", Optional.of(why), "")));
    checks.add(renderer(plan));
    checks.addAll(gaze(plan));
    Flickers flickers = Flickers.of(plan.blocks());
    if (!flickers.isEmpty()) {
      checks.add(
          check(
              "flicker",
              Screening.problem(plan, plan.setup().screened(), Screening.isHeadless(parts.stage())),
              "It shows %s. Tell the participant that Escape, or a click of a thumbstick, blanks it."
                  .formatted(flickers.describe())));
    }
    checks.addAll(streams(plan));
    checks.add(disk(plan));
    if (plan.isExample()) {
      checks.add(
          passed(
              "order",
              "What the plan shuffles or draws is an example. The session draws its own."));
    }
    if (recipes.needPyTorch()) {
      checks.add(check("PyTorch", PyTorch.problem(), "It is set up."));
    }
    try {
      SessionFolder.requireUnused(folder);
      checks.add(passed("folder", String.valueOf(folder.getFileName())));
    } catch (BadInputException e) {
      checks.add(check("folder", Optional.ofNullable(e.getMessage()), ""));
    }
    return checks;
  }

  private static Optional<String> exclusion(Plan plan, Path folder) {
    return SessionList.beside(folder)
        .cohort(plan.protocol().name(), SessionKind.of(plan.setup()))
        .participants()
        .stream()
        .filter(member -> member.id().equals(plan.setup().participantId()))
        .flatMap(member -> member.exclusion().stream())
        .map(why -> "This visit will not count while its participant is excluded: " + why.reason())
        .findFirst();
  }

  /** A stream that is left out may belong to another room, so it fails no check. */
  private List<Check> streams(Plan plan) {
    parts.acquisition().expectRecording();
    SessionStreams streams = new SessionStreams(parts, false);
    streams.require(plan.protocol().roles());
    List<Check> checks = new ArrayList<>();
    streams
        .simulatedSource()
        .filter(source -> !parts.settings().simulated())
        .map(source -> source + " The session will be marked as simulated.")
        .ifPresent(warning -> checks.add(check("simulator", Optional.of(warning), "")));
    triggerBox(streams.isSimulated()).ifPresent(checks::add);
    List<OtherStream> others = streams.others();
    String recorded =
        others.stream()
            .filter(OtherStream::isRecorded)
            .map(OtherStream::describe)
            .collect(Collectors.joining(", "));
    if (!recorded.isEmpty()) {
      checks.add(passed("also recorded", recorded));
    }
    others.stream()
        .filter(other -> !other.isRecorded())
        .forEach(other -> checks.add(passed("not recorded", other.describe())));
    return checks;
  }

  private Optional<Check> triggerBox(boolean simulated) {
    String name = "trigger box";
    Optional<String> port = parts.acquisition().rig().triggerBox().map(TriggerBox::port);
    if (simulated) {
      return port.map(each -> passed(name, "A simulated session writes nothing to " + each + "."));
    }
    return parts
        .triggerBoxes()
        .of(false)
        .map(box -> box.hasTried() ? box.problem() : Optional.of("It is being opened."))
        .map(problem -> check(name, problem, "It is on " + port.orElse("") + "."));
  }

  private Check renderer(Plan plan) {
    String absent = "None has joined. Start the headset's app, or open the renderer's page.";
    return parts
        .stage()
        .renderer()
        .filter(RendererStatus::getReporting)
        .map(RendererStatus::getRenderer)
        .map(joined -> check("renderer", plan.needs().misfit(joined), joined.getDevice()))
        .orElseGet(() -> check("renderer", Optional.of(absent), ""));
  }

  /**
   * A study may want gaze only as a recording, or let the head stand in, so these fail no check.
   */
  private List<Check> gaze(Plan plan) {
    List<Check> checks = new ArrayList<>();
    if (plan.protocol().roles().contains("gaze")) {
      boolean validates =
          plan.blocks().stream().anyMatch(block -> block.paradigm().equals(GazeValidation.NAME));
      parts
          .acquisition()
          .feed("gaze")
          .info()
          .flatMap(
              info -> LookFinder.obstacle(new TrackerGaze(info.labels(), parts.tracking().heads())))
          .ifPresent(
              why ->
                  checks.add(
                      passed(
                          "looks",
                          why
                              + (validates
                                  ? ""
                                  : " This protocol has no gaze-validation block."))));
    }
    if (plan.blocks().stream().anyMatch(Block::watchesGaze)
        && parts
            .stage()
            .renderer()
            .filter(has -> !has.getRenderer().getCapabilitiesList().contains("gaze"))
            .isPresent()) {
      checks.add(
          passed(
              "await-gaze and hold-gaze",
              "The renderer has no eye tracker of its own, so these go by the head. A tracker on LSL cannot drive them."));
    }
    return checks;
  }

  private Check disk(Plan plan) {
    double bytesPerSecond =
        Stream.concat(
                parts.acquisition().feeds().stream().flatMap(feed -> feed.info().stream()),
                parts.otherStreams().stream()
                    .filter(OtherStream::isRecorded)
                    .map(OtherStream::info))
            .mapToDouble(info -> info.nominalRateHz() * (9 + 4.0 * info.channelCount()))
            .sum();
    double needed = SPARE_BYTES + LENGTH_MARGIN * bytesPerSecond * plan.seconds();
    double free = (double) parts.folders().freeDiskBytes();
    String found =
        String.format(
            Locale.ROOT, "%.1f GB free, and up to %.1f GB needed.", free / 1e9, needed / 1e9);
    return check(
        "disk", free < needed ? Optional.of(found + " Free some space.") : Optional.empty(), found);
  }

  private static Check passed(String name, String found) {
    return check(name, Optional.empty(), found);
  }

  private static Check check(String name, Optional<String> problem, String found) {
    return Check.newBuilder()
        .setName(name)
        .setPassed(problem.isEmpty())
        .setDetail(problem.orElse(found))
        .build();
  }
}

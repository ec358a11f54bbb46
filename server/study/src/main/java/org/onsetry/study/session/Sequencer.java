package org.onsetry.study.session;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onsetry.archive.folder.SessionLog;
import org.onsetry.archive.folder.YokedDecisions;
import org.onsetry.archive.history.BlockAttempt;
import org.onsetry.archive.journal.Entry;
import org.onsetry.core.input.BadInputException;
import org.onsetry.core.yaml.YamlValue;
import org.onsetry.protocol.Block;
import org.onsetry.protocol.Measures;
import org.onsetry.protocol.language.AssetFile;
import org.onsetry.protocol.language.Template;
import org.onsetry.protocol.language.Variables;
import org.onsetry.protocol.plan.Plan;
import org.onsetry.v1.Decoder;
import org.onsetry.v1.Score;

/**
 * Takes a session through its plan. The current block is always the first that has not ended, so
 * going on after a pause, a redo or a crash is the same thing. A problem that only the experimenter
 * can solve is thrown as a {@link BadInputException}.
 */
final class Sequencer {
  /** The last stimulus's epoch must be in the recording before that is trained on, or closed. */
  private static final double SETTLE_SECONDS = 1.8;

  /** A trial whose cues fail is tried again, but not for ever. */
  private static final int MAX_FAILURES_IN_A_ROW = 3;

  private final Plan plan;
  private final YokedDecisions yoking;
  private final SessionLog log;
  private final CueSender sender;
  private final SessionModels models;
  private final GarbageBreaks garbageBreaks = new GarbageBreaks();
  private @Nullable BlockRun run;

  /** A game's segment is open. It has no run, since the game presents. */
  private boolean playing;

  private int index;
  private double lastMarkSeconds = Double.NEGATIVE_INFINITY;
  private String failedAt = "";
  private int failureCount;

  Sequencer(
      Plan plan, YokedDecisions yoking, SessionLog log, CueSender sender, SessionModels models) {
    this.plan = plan;
    this.yoking = yoking;
    this.log = log;
    this.sender = sender;
    this.models = models;
    findBlock();
  }

  /** The index of the current block; the number of blocks once all have ended. */
  int index() {
    return index;
  }

  Optional<Block> block() {
    return index < plan.blocks().size() && !log.history().isGameOver()
        ? Optional.of(plan.blocks().get(index))
        : Optional.empty();
  }

  Optional<BlockRun> run() {
    return Optional.ofNullable(run);
  }

  /** Whether the current block needs the streams and the renderer. Training needs neither. */
  boolean presents() {
    return block().isPresent() && !trains();
  }

  boolean trains() {
    return block()
        .map(Block::activity)
        .filter(each -> each instanceof Block.Training || each instanceof Block.Baselining)
        .isPresent();
  }

  /** What the blocks that have not ended need the renderer to load. */
  List<AssetFile> remainingFiles() {
    return plan.blocks().stream()
        .filter(block -> !attemptAt(block).hasEnded())
        .flatMap(
            block ->
                block.activity() instanceof Block.Presentation shown
                    ? shown.preloads().stream()
                    : Stream.empty())
        .distinct()
        .toList();
  }

  boolean isFinished() {
    return block().isEmpty() && hasSettled();
  }

  void marked(String cueId, String label, double seconds) {
    lastMarkSeconds = Math.max(lastMarkSeconds, seconds);
    run().ifPresent(current -> current.loop().marked(cueId, label));
  }

  /** The epoch of a game's event, or of a look, must be in the recording before that closes. */
  void keepRecording() {
    lastMarkSeconds = log.nowSeconds();
  }

  void advance() throws IOException {
    if (block().isEmpty()) {
      return;
    }
    Block block = block().get();
    Optional<Template> unmet =
        attemptAt(block).hasBegun() || attemptAt(block).number() > 1
            ? Optional.empty()
            : block.when().stream().filter(each -> !each.holds(earlierMeasures())).findFirst();
    if (unmet.isPresent()) {
      log.remark("left-out", block.id() + ": not " + unmet.get().typed().text());
      end(block, "left-out", Map.of());
    } else if (trains()) {
      train(block);
    } else if (block.activity() instanceof Block.Loading loading) {
      models.adopt(block.name(), loading.bundle()).ifPresent(model -> keep(block, model));
    } else if (plan.protocol().isGame()) {
      play(block);
    } else if (block.activity() instanceof Block.Presentation shown) {
      present(block, shown);
    }
  }

  /** Stops presenting. The trial under way will be presented again. */
  void interrupt(String status) {
    stopPlaying(new Entry.StretchEnded(status));
    BlockRun stopped = run;
    if (stopped != null) {
      run = null;
      try {
        stopped.finishCompleted();
      } finally {
        log.record(new Entry.StretchEnded(status));
        sender.clear();
      }
    }
  }

  /** Has the trials that were done after this time presented again. */
  void takeBackAfter(double seconds) {
    stopPlaying(new Entry.StretchEnded("interrupted", seconds));
    // Stopping records the trials that are over, so it comes first.
    interrupt("interrupted");
    List<Entry.TakenBack> takenBack = log.history().doneAfter(seconds);
    if (!takenBack.isEmpty()) {
      models.abandon();
      takenBack.forEach(log::record);
      findBlock();
    }
  }

  void skip(String reason) {
    requireOwnBlocks();
    Block block =
        block().orElseThrow(() -> new BadInputException("The last block has ended already."));
    log.remark("skip", block.id() + (reason.isBlank() ? "" : ": " + reason));
    interrupt("skipped");
    models.abandon();
    end(block, "skipped", measuresSoFar(block));
  }

  void redo(int blockIndex, String reason) {
    requireOwnBlocks();
    if (blockIndex < 0 || blockIndex >= plan.blocks().size()) {
      throw new BadInputException(
          "There is no block "
              + blockIndex
              + ". They count from 0 to "
              + (plan.blocks().size() - 1)
              + ".");
    }
    Block block = plan.blocks().get(blockIndex);
    if (!attemptAt(block).hasBegun() && blockIndex != index) {
      throw new BadInputException("\"" + block.id() + "\" has not begun. Name a block that has.");
    }
    log.remark("redo", block.id() + (reason.isBlank() ? "" : ": " + reason));
    interrupt("interrupted");
    models.abandon();
    if (attemptAt(block).hasBegun()) {
      Map<String, Double> soFar = attemptAt(block).hasEnded() ? null : measuresSoFar(block);
      log.record(new Entry.BlockReopened(block.id(), reason, soFar));
    }
    findBlock();
  }

  private void requireOwnBlocks() {
    if (plan.protocol().isGame()) {
      throw new BadInputException(
          "A game runs its own blocks. Skip or repeat this one in the game.");
    }
  }

  private void play(Block block) {
    if (!playing) {
      playing = true;
      log.record(new Entry.StretchBegan(block.id(), "", block.spanType(), block.factors()));
    }
  }

  private void stopPlaying(Entry.StretchEnded end) {
    if (playing) {
      playing = false;
      log.record(end);
    }
  }

  private void train(Block block) throws IOException {
    sender.showMessage(plan.protocol().messages().waiting());
    if (hasSettled()) {
      models.train(block).ifPresent(model -> keep(block, model));
    }
  }

  private void keep(Block block, Entry.Trained model) {
    log.record(model);
    log.remark("model", model.bundle());
    Score score = model.decoder().getScore();
    end(
        block,
        "done",
        model.decoder().hasScore()
            ? ImmutableMap.of("accuracy", score.getBalancedAccuracy(), "chance", score.getChance())
            : Map.of());
  }

  private void present(Block block, Block.Presentation shown) throws IOException {
    if (run == null) {
      begin(block, shown);
    }
    BlockRun current = run;
    if (current == null) {
      return;
    }
    Optional<String> failure = current.advance();
    if (failure.isPresent()) {
      retry(block, failure.get());
    } else if (current.isDone()) {
      conclude(block, shown, current.measure());
    }
  }

  private void begin(Block block, Block.Presentation shown) throws IOException {
    boolean hasFiles = sender.files.hasLoaded(shown.preloads(), shown.scene().room());
    Optional<Map<String, Decoder>> running = models.load(shown.live().models());
    if (!hasFiles || running.isEmpty()) {
      return;
    }
    Map<String, Decoder> decoders = running.get();
    shown.live().requireClasses(decoders);
    if (decoders.size() < shown.live().models().size()) {
      log.remark("warning", block.id() + " runs without its decoder, which was never trained");
    }
    garbageBreaks.takeIfDue();
    log.record(
        new Entry.StretchBegan(block.id(), block.condition(), block.spanType(), block.columns()));
    try {
      ClosedLoop loop =
          new ClosedLoop(block, shown.live(), decoders, yoking.of(block), log, sender);
      run = new BlockRun(shown, attemptAt(block), earlierMeasures(), loop, log, sender);
    } finally {
      if (run == null) {
        log.record(new Entry.StretchEnded("interrupted"));
      }
    }
  }

  private void retry(Block block, String failure) {
    String place = block.id() + ", trial " + (attemptAt(block).results().size() + 1);
    log.remark("warning", place + ": " + failure);
    interrupt("interrupted");
    failureCount = place.equals(failedAt) ? failureCount + 1 : 1;
    failedAt = place;
    if (failureCount >= MAX_FAILURES_IN_A_ROW) {
      failureCount = 0;
      throw new BadInputException(
          place + " failed " + MAX_FAILURES_IN_A_ROW + " times: " + failure);
    }
  }

  private void conclude(Block block, Block.Presentation shown, Map<String, Double> measures) {
    interrupt("done");
    Map<String, YamlValue> known = earlierMeasures();
    known.keySet().removeIf(name -> Measures.isOf(block, name));
    known.putAll(Measures.withBareNames(Measures.of(block, measures)));
    boolean passed = shown.until().map(until -> until.holds(known)).orElse(true);
    shown.until().ifPresent(until -> measures.put(Block.PASSED, passed ? 1.0 : 0.0));
    int number = attemptAt(block).number();
    log.record(new Entry.BlockEnded(block.id(), passed ? "done" : "not-passed", measures));
    if (!passed && number < shown.attempts()) {
      String criterion = shown.until().orElseThrow().typed().text();
      log.record(new Entry.BlockReopened(block.id(), "not " + criterion, null));
    }
    findBlock();
  }

  private void end(Block block, String status, Map<String, Double> measures) {
    log.record(new Entry.BlockEnded(block.id(), status, measures));
    findBlock();
  }

  /** Skipping is also the way past a paradigm that throws, so that must not stop it. */
  private Map<String, Double> measuresSoFar(Block block) {
    if (block.activity() instanceof Block.Presentation shown
        && !attemptAt(block).results().isEmpty()) {
      try {
        return attemptAt(block).measure(shown.design(), log.history());
      } catch (RuntimeException e) {
        log.remark("warning", block.id() + " has no measures: " + e);
      }
    }
    return Map.of();
  }

  /** Of the nearest earlier block of each name. */
  private Map<String, YamlValue> earlierMeasures() {
    Map<String, YamlValue> all = new HashMap<>();
    Set<String> names = new HashSet<>();
    for (Block block : Lists.reverse(plan.blocks().subList(0, index))) {
      if (names.add(Variables.canonical(block.name()))) {
        all.putAll(Measures.of(block, attemptAt(block).valid().measures()));
      }
    }
    return all;
  }

  private void findBlock() {
    index = 0;
    while (block().filter(block -> attemptAt(block).hasEnded()).isPresent()) {
      index++;
    }
  }

  private boolean hasSettled() {
    return log.nowSeconds() >= lastMarkSeconds + SETTLE_SECONDS;
  }

  private BlockAttempt attemptAt(Block block) {
    return log.history().attempt(block.id());
  }
}

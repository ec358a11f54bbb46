package org.onsetry.archive.history;

import com.google.common.collect.LinkedHashMultiset;
import com.google.common.collect.Multiset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.onsetry.archive.journal.Entry;
import org.onsetry.protocol.Block;
import org.onsetry.protocol.adaptation.Decision;
import org.onsetry.study.paradigm.Design;
import org.onsetry.study.paradigm.Result;

/** One attempt at a block, through any pauses and crashes. Of a block's attempts, one is valid. */
public final class BlockAttempt {
  final String block;
  final int number;
  final List<Result> results = new ArrayList<>();
  final List<Decision> decisions = new ArrayList<>();

  /** Sliding windows give ten a second, of only a few kinds. */
  final Multiset<Entry.Decoded> decoded = LinkedHashMultiset.create();

  final List<Segment> segments = new ArrayList<>();
  Map<String, Double> measures = Map.of();
  double trialSeconds;

  /** All attempts at its block, in order. They share the list. */
  private final List<BlockAttempt> all;

  /** Empty until it has ended. */
  String status = "";

  /** The first attempt at a block. */
  BlockAttempt(String block) {
    this(block, new ArrayList<>());
  }

  private BlockAttempt(String block, List<BlockAttempt> all) {
    this.block = block;
    this.all = all;
    number = all.size() + 1;
    all.add(this);
  }

  /** Adds the next attempt at its block. */
  BlockAttempt again() {
    return new BlockAttempt(block, all);
  }

  /**
   * The valid attempt at its block. One that has done a trial is replaced only by one that ran to
   * the block's end, so a redo that is stopped or skipped costs nothing.
   */
  public BlockAttempt valid() {
    BlockAttempt valid = all.get(0);
    for (BlockAttempt later : all) {
      if (later.isFinished() || (valid.results.isEmpty() && !valid.isFinished())) {
        valid = later;
      }
    }
    return valid;
  }

  /** The status of its rows, if it is not the valid one. */
  Optional<String> whyNotValid() {
    int validNumber = valid().number;
    return number == validNumber
        ? Optional.empty()
        : Optional.of(number < validNumber ? "redone" : "unfinished");
  }

  boolean isNewest() {
    return number == all.size();
  }

  private boolean isFinished() {
    return status.equals("done") || status.equals("not-passed");
  }

  /** Ends the block. An earlier attempt that is still the valid one ends with it. */
  void end(String newStatus, Map<String, Double> finalMeasures) {
    status = newStatus;
    measures = finalMeasures;
    if (!valid().hasEnded()) {
      valid().status = newStatus;
    }
  }

  public String block() {
    return block;
  }

  /** From 1. */
  public int number() {
    return number;
  }

  public boolean hasBegun() {
    return !segments.isEmpty() || hasEnded();
  }

  public boolean hasEnded() {
    return !status.isEmpty();
  }

  /** As in {@link Entry.BlockEnded}; empty until then. */
  public String status() {
    return status;
  }

  public List<Result> results() {
    return Collections.unmodifiableList(results);
  }

  /** Without those of trials whose stimulus was out of view. */
  public List<Result> validResults() {
    Set<Integer> unseen = outOfViewTrials();
    return results.stream().filter(result -> !unseen.contains(result.trial())).toList();
  }

  Set<Integer> outOfViewTrials() {
    return segments.stream()
        .flatMap(segment -> segment.trials.values().stream())
        .filter(run -> run.done && run.outOfView)
        .map(run -> run.trial)
        .collect(Collectors.toSet());
  }

  public List<Decision> decisions() {
    return Collections.unmodifiableList(decisions);
  }

  /** Empty until it has ended, or another attempt has begun. */
  public Map<String, Double> measures() {
    return measures;
  }

  public int segmentCount() {
    return segments.size();
  }

  /** The measured time in the trials that are done. */
  public double trialSeconds() {
    return trialSeconds;
  }

  /** How long it ran in the segments that are over. */
  public double runSeconds() {
    return segments.stream().mapToDouble(segment -> segment.runSeconds).sum();
  }

  /**
   * Forgets the results and predictions of these trials, from 0, and then takes new measures. Only
   * for a history from which no session goes on.
   */
  public void leaveOut(
      Set<Integer> trials, History history, Supplier<Map<String, Double>> measure) {
    results.removeIf(result -> trials.contains(result.trial()));
    decoded
        .elementSet()
        .removeIf(
            each ->
                history
                    .cue(each.cueId())
                    .filter(cue -> cue.trial != null && trials.contains(cue.trial.trial))
                    .isPresent());
    measures = measure.get();
  }

  /** See {@link Entry.TakenBack}. */
  void takeBack(int firstTrial) {
    for (Segment segment : segments) {
      for (Segment.TrialRun run : segment.trials.values()) {
        if (run.done && run.trial >= firstTrial) {
          run.done = false;
          trialSeconds -= run.trialSeconds;
        }
      }
    }
    results.removeIf(result -> result.trial() >= firstTrial);
    status = "";
    measures = Map.of();
  }

  /** The paradigm's measures so far, and the decoder's. */
  public Map<String, Double> measure(Design design, History history) {
    Map<String, Double> measures = new LinkedHashMap<>(design.measure(validResults()));
    LiveScore.of(history, decoded)
        .ifPresent(
            score -> {
              measures.put(Block.DECODING_ACCURACY, score.balancedAccuracy());
              measures.put(Block.DECODING_CHANCE, score.chance());
            });
    measures.values().removeIf(value -> !Double.isFinite(value));
    return measures;
  }
}

package org.onsetry.study.stage;

import com.google.common.collect.EvictingQueue;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.onsetry.archive.history.History;
import org.onsetry.archive.history.ReportTimes;
import org.onsetry.core.agent.Mailbox;
import org.onsetry.core.clock.ClockMapping;
import org.onsetry.v1.Action;
import org.onsetry.v1.Cue;
import org.onsetry.v1.FollowCuesResponse;
import org.onsetry.v1.Mirror;
import org.onsetry.v1.Report;
import org.onsetry.v1.Tracking;

/**
 * Lets others see what the participant sees. It keeps just enough of the past for a latecomer to
 * rebuild the scene: recent preloads, the cue that set the room, and all since the scene was last
 * cleared. Guarded by the stage's lock.
 */
final class Spectators {
  /** In a longer block that never clears its scene, a latecomer misses the oldest things. */
  private static final int MAX_HISTORY = 20_000;

  private static final int MAX_PRELOADS = 16;

  private record KeptMessage(String cueId, KeptDirection message) {}

  private static final class Spectator {
    final Mailbox<FollowCuesResponse> mailbox = new Mailbox<>(2 * MAX_HISTORY);
    int sequence;

    /** Numbers directions anew, because the past that it is sent has gaps. */
    void send(FollowCuesResponse message) {
      mailbox.offerOrClose(
          message.hasMirror() ? message : message.toBuilder().setSequence(++sequence).build());
    }
  }

  private final List<Spectator> spectators = new ArrayList<>();
  private final EvictingQueue<FollowCuesResponse> preloads = EvictingQueue.create(MAX_PRELOADS);
  private final ArrayDeque<KeptMessage> history = new ArrayDeque<>();

  /** Cues that wait or are open. */
  private final Map<String, Cue> unfinished = new HashMap<>();

  private @Nullable String roomCueId;

  Mailbox<FollowCuesResponse> add() {
    Spectator spectator = new Spectator();
    preloads.forEach(spectator::send);
    history.forEach(entry -> spectator.send(entry.message.unpack()));
    spectators.add(spectator);
    return spectator.mailbox;
  }

  /** The participant's renderer has emptied its scene, so spectators must start again too. */
  void restart() {
    spectators.forEach(spectator -> spectator.mailbox.close());
    spectators.clear();
    history.clear();
    unfinished.clear();
    roomCueId = null;
  }

  void directed(FollowCuesResponse direction, KeptDirection kept) {
    if (direction.hasBlank() || direction.hasUnblank()) {
      return;
    }
    if (direction.getPreload().getSurvey()) {
      return;
    }
    if (direction.hasPreload()) {
      preloads.add(direction);
    } else if (direction.hasCue()) {
      unfinished.put(direction.getCue().getId(), direction.getCue());
      remember(direction.getCue().getId(), kept);
    }
    broadcast(direction);
  }

  void reported(Report raw, ClockMapping mapping) {
    String cueId = History.cueIdOf(raw);
    if (cueId.isEmpty() && spectators.isEmpty()) {
      return;
    }
    FollowCuesResponse mirror =
        FollowCuesResponse.newBuilder()
            .setMirror(
                Mirror.newBuilder().setReport(ReportTimes.toServer(newestSampleOnly(raw), mapping)))
            .build();
    broadcast(mirror);
    Cue cue = unfinished.get(cueId);
    if (cue == null) {
      return;
    }
    remember(cueId, new KeptDirection(mirror));
    if (raw.hasOnset()) {
      applied(cueId, cue.getActionsList());
    } else if (raw.hasEnd()) {
      applied(cueId, cue.getEndActionsList());
    }
    boolean neverOpen = cue.getDurationSeconds() == 0 && cue.getTriggersCount() == 0;
    if (raw.hasEnd() || raw.hasSkipped() || neverOpen) {
      unfinished.remove(cueId);
    }
  }

  private void applied(String cueId, List<Action> actions) {
    if (actions.stream().anyMatch(Action::hasSetRoom)) {
      roomCueId = cueId;
    }
    if (actions.stream().anyMatch(Action::hasClear)) {
      history.removeIf(
          entry -> !unfinished.containsKey(entry.cueId) && !entry.cueId.equals(roomCueId));
    }
  }

  private void remember(String cueId, KeptDirection message) {
    history.add(new KeptMessage(cueId, message));
    if (history.size() > MAX_HISTORY) {
      Set<String> oldest = new HashSet<>();
      history.stream().limit(MAX_HISTORY / 10).forEach(entry -> oldest.add(entry.cueId));
      oldest.remove(roomCueId);
      history.removeIf(entry -> oldest.contains(entry.cueId));
      unfinished.keySet().removeAll(oldest);
    }
  }

  private void broadcast(FollowCuesResponse message) {
    spectators.removeIf(spectator -> spectator.mailbox.isClosed());
    List.copyOf(spectators).forEach(spectator -> spectator.send(message));
  }

  /** Of a batch of tracking, a spectator needs only the newest sample. */
  private static Report newestSampleOnly(Report report) {
    int count = report.getTracking().getSamplesCount();
    return count < 2
        ? report
        : report.toBuilder()
            .setTracking(
                Tracking.newBuilder().addSamples(report.getTracking().getSamples(count - 1)))
            .build();
  }
}

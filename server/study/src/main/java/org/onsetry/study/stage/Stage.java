package org.onsetry.study.stage;

import com.google.common.collect.EvictingQueue;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.onsetry.core.agent.Mailbox;
import org.onsetry.core.clock.ClockMapping;
import org.onsetry.protocol.language.AssetFile;
import org.onsetry.protocol.plan.RendererRequirements;
import org.onsetry.protocol.scene.Flickers;
import org.onsetry.study.stage.ClientClocks.ClockTimeline;
import org.onsetry.v1.Blank;
import org.onsetry.v1.Blanked;
import org.onsetry.v1.Cancel;
import org.onsetry.v1.Cue;
import org.onsetry.v1.FollowCuesResponse;
import org.onsetry.v1.JoinRequest;
import org.onsetry.v1.JoinResponse;
import org.onsetry.v1.Preload;
import org.onsetry.v1.Renderer;
import org.onsetry.v1.RendererStatus;
import org.onsetry.v1.Report;
import org.onsetry.v1.RoundTrip;
import org.onsetry.v1.Unblank;

/**
 * Where a session and the participant's renderer meet: directions go out in order, and each report
 * comes in once, however often the connection breaks.
 *
 * <p>Thread-safe. Listeners are called without the lock that {@link #send} takes, so they may hold
 * a lock of their own around both. The renderer's side fails with the statuses of stage.proto.
 */
public final class Stage {
  /** A renderer reports four times a second; after this long without, it counts as gone. */
  public static final double SILENCE_SECONDS = 2;

  /** A renderer that falls further behind than this has to join again. */
  private static final int KEPT_DIRECTIONS = 4096;

  private static final int MAX_ARRIVING_SPECTATORS = 32;

  /** Hears from the participant's renderer, on the thread of its call. */
  public interface Listener {
    /** A renderer has taken the stage, with an empty scene and none of the earlier directions. */
    default void joined(Renderer renderer) {}

    /** A cue is about to be sent. This comes on its sender's thread. */
    default void sending(Cue cue) {}

    /**
     * A report, with its times on the renderer's clock. It is acknowledged when this returns; if
     * this throws, the renderer sends it again. After a restart of the server, it may concern a cue
     * of the run before.
     */
    default void reported(Renderer renderer, Report raw, ClockMapping mapping) {}

    /** A probe of the renderer's clock, about ten times a second. */
    default void probed(Renderer renderer, RoundTrip trip) {}
  }

  /** The renderer that holds the stage. */
  private static final class ActiveRenderer {
    final Renderer renderer;
    @Nullable Mailbox<FollowCuesResponse> follower;
    double heardSeconds;
    int clockJumpCount;
    int acknowledged;
    int droppedFrames;
    boolean present = true;
    String absence = "";
    @Nullable Blanked blanked;

    ActiveRenderer(Renderer renderer) {
      this.renderer = renderer;
    }
  }

  private final ClientClocks clocks;
  private final List<Listener> listeners = new CopyOnWriteArrayList<>();
  private final Map<String, AssetFile> assets = new ConcurrentHashMap<>();

  /** Keeps joins and reports in order. Taken before the stage's own lock, never after. */
  private final Object inbound = new Object();

  private final EvictingQueue<KeptDirection> directions = EvictingQueue.create(KEPT_DIRECTIONS);
  private final EvictingQueue<String> arrivingSpectators =
      EvictingQueue.create(MAX_ARRIVING_SPECTATORS);
  private final Spectators spectators = new Spectators();
  private RendererRequirements required = RendererRequirements.NONE;
  private @Nullable String refusal;
  private @Nullable ActiveRenderer active;
  private int lastSequence;

  public Stage(ClientClocks clocks) {
    this.clocks = clocks;
    clocks.listen(
        (clockId, trip) ->
            activeRenderer()
                .filter(renderer -> renderer.getClockId().equals(clockId))
                .ifPresent(renderer -> listeners.forEach(each -> each.probed(renderer, trip))));
  }

  // The session's side.

  public void addListener(Listener listener) {
    listeners.add(listener);
  }

  public void removeListener(Listener listener) {
    listeners.remove(listener);
  }

  /** Refuses renderers that lack any of these from now on. One that has joined already stays. */
  public synchronized void require(RendererRequirements needs) {
    required = needs;
    refusal = null;
  }

  /** Why the last renderer that tried to join was refused for what it lacks, if it was. */
  public synchronized Optional<String> refusal() {
    return Optional.ofNullable(refusal);
  }

  /** The renderer that holds the stage, or last held it. */
  public synchronized Optional<RendererStatus> renderer() {
    ActiveRenderer current = active;
    if (current == null) {
      return Optional.empty();
    }
    RendererStatus.Builder status =
        RendererStatus.newBuilder()
            .setRenderer(current.renderer)
            .setReporting(isReporting(current))
            .setPresent(current.present)
            .setAbsence(current.absence)
            .setBlanked(current.blanked != null)
            .setDroppedFrameCount(current.droppedFrames);
    clocks
        .mapping(current.renderer.getClockId())
        .ifPresent(mapping -> status.setClockUncertaintySeconds(mapping.uncertaintySeconds()));
    return Optional.of(status.build());
  }

  /** For a new session: the same renderer often stays on from one person to the next. */
  public synchronized void forgetDroppedFrames() {
    if (active != null) {
      active.droppedFrames = 0;
    }
  }

  /** Sends a cue, stamped with the clock's epoch. */
  public void send(Cue cue) {
    listeners.forEach(listener -> listener.sending(cue));
    direct(
        FollowCuesResponse.newBuilder().setCue(cue.toBuilder().setEpochId(clocks.epoch().getId())));
  }

  public void cancel(Cancel cancel) {
    direct(FollowCuesResponse.newBuilder().setCancel(cancel));
  }

  /** Turns the display black, if the renderer can show flicker. */
  public synchronized void blank() {
    if (active != null && active.renderer.getCapabilitiesList().contains(Flickers.CAPABILITY)) {
      direct(FollowCuesResponse.newBuilder().setBlank(Blank.getDefaultInstance()));
    }
  }

  /** The report of the blank that holds now, if one does. */
  public synchronized Optional<Blanked> blanked() {
    return Optional.ofNullable(active).map(current -> current.blanked);
  }

  /** Ends that blank. One that the renderer has not reported yet stays. */
  public synchronized void unblank() {
    if (active != null && active.blanked != null) {
      int frame = active.blanked.getDisplay().getFrame();
      active.blanked = null;
      direct(FollowCuesResponse.newBuilder().setUnblank(Unblank.newBuilder().setFrame(frame)));
    }
  }

  /** Sends a preload with these files as its assets, which renderers may ask for from now on. */
  public void preload(Preload empty, List<AssetFile> files) {
    Preload.Builder preload = empty.toBuilder();
    for (AssetFile file : files) {
      assets.put(file.asset().getSha256(), file);
      preload.addAssets(file.asset());
    }
    direct(FollowCuesResponse.newBuilder().setPreload(preload));
  }

  // The renderer's side.

  public JoinResponse join(JoinRequest request) {
    Renderer renderer = request.getRenderer();
    if (renderer.getId().isEmpty()) {
      throw failure(Status.INVALID_ARGUMENT, "renderer.id is empty. Pick a random one.");
    }
    JoinResponse.Builder response = JoinResponse.newBuilder().setEpoch(clocks.epoch());
    if (request.getWatchOnly()) {
      synchronized (this) {
        arrivingSpectators.add(renderer.getId());
      }
      return response.build();
    }
    clocks.requireMapping(renderer.getClockId());
    synchronized (inbound) {
      response.setAfterSequence(admit(renderer, request.getAbsent()));
      listeners.forEach(listener -> listener.joined(renderer));
    }
    return response.build();
  }

  /** Frees the stage, if this renderer holds it. */
  public synchronized void leave(Renderer renderer) {
    if (active != null && active.renderer.equals(renderer)) {
      stopFollowing(active);
      active = null;
    }
  }

  /** Directions after this one, as they come. The mailbox closes if the reader must ask again. */
  public synchronized Mailbox<FollowCuesResponse> follow(String rendererId, int afterSequence) {
    // A spectator joins again for each call, since mirrored reports have no sequence numbers to
    // resume from.
    if (arrivingSpectators.remove(rendererId)) {
      return spectators.add();
    }
    ActiveRenderer current = requireActive(rendererId);
    if (afterSequence > lastSequence || afterSequence < lastSequence - directions.size()) {
      throw failure(Status.NOT_FOUND, "Direction " + afterSequence + " is not known. Join again.");
    }
    stopFollowing(current);
    Mailbox<FollowCuesResponse> mailbox = new Mailbox<>(KEPT_DIRECTIONS);
    directions.stream()
        .skip(directions.size() - (lastSequence - afterSequence))
        .forEach(each -> mailbox.offer(each.unpack()));
    current.follower = mailbox;
    return mailbox;
  }

  /** Hands new reports to the listeners, and returns the last sequence number that they have. */
  public int report(String rendererId, List<Report> reports) {
    synchronized (inbound) {
      ActiveRenderer current = requireActive(rendererId);
      ClockTimeline timeline = clocks.requireMapping(current.renderer.getClockId());
      for (Report report : reports) {
        if (report.getSequence() > current.acknowledged) {
          timeline.withMapping(
              report,
              (part, mapping) -> {
                // First, so that whoever hears of the blank can end it.
                if (part.hasBlanked()) {
                  setBlanked(current, part.getBlanked());
                }
                listeners.forEach(listener -> listener.reported(current.renderer, part, mapping));
                track(current, part, mapping);
              });
          current.acknowledged = report.getSequence();
        }
      }
      synchronized (this) {
        current.heardSeconds = clocks.clock().nowSeconds();
        return current.acknowledged;
      }
    }
  }

  /** The file of an asset that has been preloaded. No other file can be asked for. */
  public AssetFile asset(String sha256) {
    AssetFile file = assets.get(sha256);
    if (file == null) {
      throw failure(Status.NOT_FOUND, "No preload has named the asset " + sha256 + ".");
    }
    return file;
  }

  private synchronized int admit(Renderer renderer, boolean absent) {
    ActiveRenderer before = active;
    if (before != null && !before.renderer.getId().equals(renderer.getId())) {
      requireTakeover(before, renderer, absent);
    }
    Optional<String> misfit = required.misfit(renderer);
    if (misfit.isPresent()) {
      refusal = misfit.get();
      throw failure(Status.FAILED_PRECONDITION, refusal);
    }
    ActiveRenderer next = new ActiveRenderer(renderer);
    next.heardSeconds = clocks.clock().nowSeconds();
    next.clockJumpCount = clocks.jumpCount(renderer.getClockId());
    if (before != null) {
      stopFollowing(before);
      if (before.renderer.getId().equals(renderer.getId())) {
        next.acknowledged = before.acknowledged;
        next.present = before.present;
        next.absence = before.absence;
      }
    }
    active = next;
    refusal = null;
    directions.clear();
    spectators.restart();
    return lastSequence;
  }

  private synchronized void direct(FollowCuesResponse.Builder unnumbered) {
    FollowCuesResponse direction = unnumbered.setSequence(++lastSequence).build();
    if (active != null && active.follower != null) {
      active.follower.offerOrClose(direction);
    }
    KeptDirection kept = new KeptDirection(direction);
    directions.add(kept);
    spectators.directed(direction, kept);
  }

  private synchronized void setBlanked(ActiveRenderer current, Blanked blanked) {
    current.blanked = blanked;
  }

  private synchronized void track(ActiveRenderer current, Report report, ClockMapping mapping) {
    current.droppedFrames += report.getDroppedFrames().getCount();
    if (report.hasPresence()) {
      current.present = report.getPresence().getPresent();
      current.absence = current.present ? "" : report.getPresence().getReason();
    }
    spectators.reported(report, mapping);
  }

  /** The one that has joined, which costs less than its status. */
  public synchronized Optional<Renderer> activeRenderer() {
    return Optional.ofNullable(active).map(current -> current.renderer);
  }

  private synchronized ActiveRenderer requireActive(String rendererId) {
    if (active == null || !active.renderer.getId().equals(rendererId)) {
      throw failure(Status.NOT_FOUND, "This renderer does not hold the stage. Join again.");
    }
    // Joining has the trial under way run again, whose times may lie on either side of the jump.
    if (clocks.jumpCount(active.renderer.getClockId()) != active.clockJumpCount) {
      throw failure(Status.NOT_FOUND, "This renderer's clock has jumped. Join again.");
    }
    return active;
  }

  /**
   * Refuses a second renderer, unless it is in use and the first is a tab that was left open, or
   * has gone silent.
   */
  private void requireTakeover(ActiveRenderer current, Renderer other, boolean otherIsAbsent) {
    String device = current.renderer.getDevice();
    boolean alike = device.equals(other.getDevice());
    if (isReporting(current) && (current.present || !alike || otherIsAbsent)) {
      throw failure(
          Status.ALREADY_EXISTS,
          "Another renderer (%s) holds the stage. %s"
              .formatted(device, (current.absence + " Close it first.").strip()));
    }
    // The silent one may only be asleep, and could not take the stage back from another device.
    if (otherIsAbsent && !alike) {
      throw failure(
          Status.ALREADY_EXISTS,
          "This renderer takes over from the last (%s) once it is in use. Put the headset on."
              .formatted(device));
    }
  }

  private boolean isReporting(ActiveRenderer current) {
    return clocks.clock().nowSeconds() - current.heardSeconds < SILENCE_SECONDS;
  }

  private static void stopFollowing(ActiveRenderer current) {
    if (current.follower != null) {
      current.follower.close();
    }
  }

  private static StatusRuntimeException failure(Status status, String message) {
    return status.withDescription(message).asRuntimeException();
  }
}

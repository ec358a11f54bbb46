package org.onsetry.simulator.renderer;

import com.google.common.collect.ImmutableMap;
import io.grpc.Channel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onsetry.core.Release;
import org.onsetry.core.agent.Agent;
import org.onsetry.core.clock.Clock;
import org.onsetry.simulator.cue.CueScheduler;
import org.onsetry.simulator.cue.HeadlessKind;
import org.onsetry.simulator.cue.LoadedAssets;
import org.onsetry.simulator.cue.Refresh;
import org.onsetry.simulator.link.ServerConnection;
import org.onsetry.simulator.link.StageLink;
import org.onsetry.simulator.participant.Participant;
import org.onsetry.simulator.scene.RenderedScene;
import org.onsetry.v1.Cue;
import org.onsetry.v1.FollowCuesResponse;
import org.onsetry.v1.JoinRequest;
import org.onsetry.v1.Presence;
import org.onsetry.v1.Renderer;
import org.onsetry.v1.Report;
import org.onsetry.v1.Tracking;

/**
 * A renderer with a simulated display, worn by a simulated participant. Each frame is made during
 * the refresh period before its own.
 */
public final class HeadlessRenderer implements Agent, StageLink.Listener, LoadedAssets {
  /** The device name by which a server recognises it. */
  public static final String DEVICE = "Simulated headset";

  private static final Map<String, String> BUTTON_NAMES =
      ImmutableMap.of(
          "left",
          "the left trigger",
          "right",
          "the right trigger",
          "primary",
          "A or X",
          "secondary",
          "B or Y",
          "blank",
          "a thumbstick",
          "any",
          "a trigger");

  /** See BLANK_CAUSE_SILENCE. */
  private static final double SILENCE_SECONDS = 3;

  private static final int SAMPLES_A_REPORT = 9;

  /** Keeps rounding from waking the agent just before the refresh that it waits for. */
  private static final double SLACK_SECONDS = 1e-5;

  private final Clock trueClock;
  private final Headset headset;
  private final HeadsetClock clock;
  private final Participant participant;
  private final List<String> extraCapabilities;
  private final SplittableRandom random;
  private final RenderedScene scene = new RenderedScene();
  private final Tracking.Builder tracking = Tracking.newBuilder();
  private final CueScheduler scheduler;
  private final StageLink link;
  private final double frameZeroSeconds;
  private final double periodSeconds;
  private int lastFrame = -1;
  private double displaySeconds;
  private boolean reportedWorn = true;
  private volatile boolean worn = true;

  public HeadlessRenderer(
      Clock trueClock,
      Channel channel,
      Headset headset,
      List<String> extraCapabilities,
      Participant participant,
      SplittableRandom random) {
    this.trueClock = trueClock;
    this.headset = headset;
    this.extraCapabilities = List.copyOf(extraCapabilities);
    this.participant = participant;
    this.random = random;
    clock = new HeadsetClock(trueClock);
    periodSeconds = 1 / headset.refreshHz();
    frameZeroSeconds = clock.nowSeconds() + periodSeconds / 2;
    scheduler = new CueScheduler(scene, this, this::onReport);
    link =
        new StageLink(
            new ServerConnection(channel, clock, headset.networkDelaySeconds(), random.split()),
            JoinRequest.newBuilder().setRenderer(describe()).build(),
            this);
    participant.seeModels(link::meshes);
  }

  public StageLink link() {
    return link;
  }

  /** Takes the headset off, or puts it on. Thread-safe. */
  public void setWorn(boolean worn) {
    this.worn = worn;
  }

  @Override
  public double step() {
    if (upcomingFrame() > lastFrame) {
      link.receive();
      // The frame is chosen under the lock under which the amplifier reads the participant, so no
      // sample can have passed its onset. However late this thread is, it only drops frames.
      synchronized (participant) {
        lastFrame = upcomingFrame();
        if (random.nextDouble() >= headset.droppedFrameShare()) {
          draw();
        }
      }
      reportPresence();
    }
    double untilArrival = link.send();
    double untilRefresh = frameZeroSeconds + lastFrame * periodSeconds - clock.nowSeconds();
    return Math.max(0, Math.min(untilArrival, untilRefresh)) + SLACK_SECONDS;
  }

  @Override
  public void onResponse(FollowCuesResponse response) {
    scheduler.follow(response);
  }

  @Override
  public void onJoined() {
    scheduler.blank().ifPresent(link::report);
  }

  @Override
  public void onForgotten() {
    scheduler.reset();
    participant.forgetTasks();
    reportedWorn = true;
  }

  @Override
  public boolean hasAsset(String sha256) {
    return link.hasAsset(sha256);
  }

  @Override
  public boolean hasPrefab(String name) {
    return extraCapabilities.contains("prefab:" + name);
  }

  private int upcomingFrame() {
    return (int) Math.floor((clock.nowSeconds() - frameZeroSeconds) / periodSeconds) + 1;
  }

  private void draw() {
    double now = trueClock.nowSeconds();
    displaySeconds = frameZeroSeconds + lastFrame * periodSeconds;
    if (link.silentSeconds() > SILENCE_SECONDS) {
      scheduler.serverIsSilent();
    }
    scheduler.draw(
        new Refresh(lastFrame, displaySeconds, periodSeconds),
        link.time(),
        participant.actsUntil(now, clock::fromTrue),
        participant.view(now, headset.eyeTracker()));
    participant.see(scene, displaySeconds, photonSeconds());
    if (link.isJoined()) {
      tracking.addSamples(
          TrackingSamples.of(participant.measure(now), clock.fromTrue(now), headset.eyeTracker()));
    }
    if (tracking.getSamplesCount() >= SAMPLES_A_REPORT) {
      link.report(Report.newBuilder().setTracking(tracking).build());
      tracking.clear();
    }
  }

  private void onReport(Report report, @Nullable Cue cue) {
    // Dropped frames alone must not pile up while there is no server.
    if (link.isJoined() || !report.hasDroppedFrames()) {
      link.report(report);
    }
    if (cue != null) {
      participant.onReport(report, cue, scene, displaySeconds, photonSeconds());
    }
  }

  private double photonSeconds() {
    return clock.toTrue(displaySeconds) + headset.displayLagSeconds();
  }

  private void reportPresence() {
    boolean present = worn;
    if (present != reportedWorn && link.isJoined()) {
      reportedWorn = present;
      Presence.Builder presence =
          Presence.newBuilder()
              .setPresent(present)
              .setReason(present ? "" : "The headset is off.")
              .setClientSeconds(clock.nowSeconds());
      link.report(Report.newBuilder().setPresence(presence).build());
    }
  }

  private Renderer describe() {
    List<String> capabilities = new ArrayList<>();
    Stream.of(HeadlessKind.values())
        .map(HeadlessKind::capability)
        .filter(each -> !each.isEmpty())
        .forEach(capabilities::add);
    capabilities.addAll(
        List.of(
            "sounds",
            "spatial-sounds",
            "surveys",
            "buttons",
            "patch",
            "head",
            "hands",
            "joins",
            "properties",
            "sliders",
            "choosing",
            "surfaces",
            "flicker"));
    if (headset.eyeTracker()) {
      capabilities.addAll(List.of("gaze", "pupil"));
    }
    capabilities.addAll(extraCapabilities);
    // Not from the seed: a second run with the same seed is another renderer, with another clock.
    return Renderer.newBuilder()
        .setId(UUID.randomUUID().toString())
        .setClockId(UUID.randomUUID().toString())
        .setSoftware(Release.HEADLESS_SOFTWARE)
        .setDevice(DEVICE)
        .setRefreshHz((float) headset.refreshHz())
        .addAllCapabilities(capabilities)
        .putAllButtonNames(BUTTON_NAMES)
        .build();
  }
}

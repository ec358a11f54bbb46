package org.onsetry.study.session;

import io.grpc.StatusRuntimeException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.joml.Quaterniond;
import org.joml.Vector3d;
import org.onsetry.core.agent.Agent;
import org.onsetry.core.agent.Mailbox;
import org.onsetry.core.clock.ClockMapping;
import org.onsetry.simulator.cue.CueScheduler;
import org.onsetry.simulator.cue.HandAction;
import org.onsetry.simulator.cue.LoadedAssets;
import org.onsetry.simulator.cue.Refresh;
import org.onsetry.simulator.cue.ServerTime;
import org.onsetry.simulator.scene.FieldOfView;
import org.onsetry.simulator.scene.Geometry;
import org.onsetry.simulator.scene.RenderedScene;
import org.onsetry.simulator.scene.View;
import org.onsetry.study.stage.ClientClocks;
import org.onsetry.study.stage.Stage;
import org.onsetry.v1.Cue;
import org.onsetry.v1.FollowCuesResponse;
import org.onsetry.v1.JoinRequest;
import org.onsetry.v1.Loaded;
import org.onsetry.v1.Preload;
import org.onsetry.v1.ProbeRequest;
import org.onsetry.v1.Renderer;
import org.onsetry.v1.Report;
import org.onsetry.v1.RoundTrip;
import org.onsetry.v1.TrackingSample;
import org.onsetry.v1.Trigger;

/**
 * The simulator's cue scheduler at 100 Hz, on a clock of its own and straight on the stage. Its
 * participant does each task after exactly {@link #REACTION_SECONDS}, and it fails as a test says.
 */
public final class ScriptedRenderer implements Agent, LoadedAssets {
  public static final double REACTION_SECONDS = 0.305;

  private static final double PERIOD_SECONDS = 0.01;
  private static final double CLOCK_AHEAD_SECONDS = 5000;

  public final RenderedScene scene = new RenderedScene();
  public final List<Cue> cues = new ArrayList<>();

  /** When each cue was really shown, on the server's clock. */
  public final Map<String, Double> trueOnsets = new HashMap<>();

  public final List<String> loadedAssets = new ArrayList<>();
  public List<String> capabilities =
      List.of(
          "shapes",
          "text",
          "pictures",
          "sounds",
          "buttons",
          "head",
          "gaze",
          "walkers",
          "grabbing",
          "joins",
          "properties",
          "sliders",
          "surfaces",
          "models",
          "choosing",
          "gratings",
          "flicker");

  /** What it states when it joins. */
  public float refreshHz = 100;

  public List<String> loadFailures = List.of();
  public Predicate<Report> loses = report -> false;
  public Consumer<Report.Builder> changes = report -> {};
  public final List<Preload> preloads = new ArrayList<>();

  /** From the right button to the one that is pressed; empty for none. */
  public UnaryOperator<String> presses = button -> button;

  public boolean connected = true;
  public boolean looksAway;

  /** The next frames that are not drawn. */
  public int framesToDrop;

  /** Of every ten frames. If any, it sends tracking samples, and these have no gaze. */
  public int framesWithoutEyes;

  public double headRightDegrees;
  public String device = "test";
  public String software = "";
  public Map<String, String> buttonNames = Map.of();

  private final Stage stage;
  private final ClientClocks clocks;
  private final String id = UUID.randomUUID().toString();
  private final CueScheduler scheduler = new CueScheduler(scene, this, this::happened);
  private final List<Report> unacknowledged = new ArrayList<>();
  private final List<HandAction.Press> coming = new ArrayList<>();
  private Mailbox<FollowCuesResponse> directions;
  private String lookingAt = "";
  private int sequence;
  private int frame;

  ScriptedRenderer(Stage stage, ClientClocks clocks) {
    this.stage = stage;
    this.clocks = clocks;
  }

  void join() {
    for (int probe = 0; probe < 10; probe++) {
      probe(clocks.clock().nowSeconds() - 0.1 + 0.01 * probe);
    }
    Renderer.Builder renderer =
        Renderer.newBuilder()
            .setId(id)
            .setClockId(id)
            .setDevice(device)
            .setSoftware(software)
            .putAllButtonNames(buttonNames)
            .setRefreshHz(refreshHz)
            .addAllCapabilities(capabilities);
    int after =
        stage.join(JoinRequest.newBuilder().setRenderer(renderer).build()).getAfterSequence();
    directions = stage.follow(id, after);
  }

  public void report(Report.Builder report) {
    unacknowledged.add(report.setSequence(++sequence).build());
  }

  /** Has a button pressed at this time on the server's clock, unless the block ends first. */
  public void pressAt(double seconds, String button) {
    coming.add(new HandAction.Press(seconds + CLOCK_AHEAD_SECONDS, button));
  }

  public boolean isBlank() {
    return scheduler.blank().isPresent();
  }

  public int unacknowledgedCount() {
    return unacknowledged.size();
  }

  public double clientSeconds() {
    return clocks.clock().nowSeconds() + CLOCK_AHEAD_SECONDS;
  }

  @Override
  public double step() {
    if (framesToDrop > 0) {
      framesToDrop--;
      frame++;
      return PERIOD_SECONDS;
    }
    while (connected && directions.size() > 0) {
      follow(directions.poll());
    }
    double now = clientSeconds();
    List<HandAction.Press> due =
        coming.stream().filter(press -> press.clientSeconds() <= now).toList();
    coming.removeAll(due);
    ServerTime time =
        new ServerTime(clocks.epoch().getId(), new ClockMapping(0, -CLOCK_AHEAD_SECONDS, 0, 0));
    if (framesWithoutEyes > 0) {
      TrackingSample.Builder sample = TrackingSample.newBuilder().setClientSeconds(now);
      if (frame % 10 >= framesWithoutEyes) {
        sample.getGazeBuilder().getDirectionBuilder().setZ(1);
      }
      Report.Builder report = Report.newBuilder();
      report.getTrackingBuilder().addSamples(sample);
      report(report);
    }
    scheduler.draw(new Refresh(frame++, now, PERIOD_SECONDS), time, List.copyOf(due), view(now));
    if (connected) {
      if (frame % 100 == 0) {
        probe(clocks.clock().nowSeconds());
      }
      try {
        int acknowledged = stage.report(id, unacknowledged);
        unacknowledged.removeIf(report -> report.getSequence() <= acknowledged);
      } catch (StatusRuntimeException refused) {
        // They are sent again on the next frame.
      }
    }
    return PERIOD_SECONDS;
  }

  @Override
  public boolean hasAsset(String sha256) {
    return loadedAssets.contains(sha256);
  }

  @Override
  public boolean hasPrefab(String name) {
    return capabilities.contains("prefab:" + name);
  }

  private View view(double now) {
    Vector3d head = Geometry.vector(scene.room().getViewer().getPosition());
    Quaterniond turn = Geometry.facing(headRightDegrees, 0);
    Vector3d target = scene.centre(lookingAt, now, new View(head, turn, null, true, null));
    Vector3d gaze =
        target == null ? new Vector3d(0, 0, 1) : target.sub(head, new Vector3d()).normalize();
    return new View(
        head, turn, looksAway ? new Vector3d(1, 0, 0) : gaze, true, FieldOfView.HEADSET);
  }

  private void follow(FollowCuesResponse direction) {
    if (direction.hasCue()) {
      cues.add(direction.getCue());
      scheduler.schedule(direction.getCue());
    } else if (direction.hasCancel()) {
      scheduler.cancel(direction.getCancel());
      coming.clear();
    } else if (direction.hasBlank() || direction.hasUnblank()) {
      scheduler.follow(direction);
    } else {
      preloads.add(direction.getPreload());
      loadedAssets.clear();
      direction.getPreload().getAssetsList().forEach(asset -> loadedAssets.add(asset.getSha256()));
      happened(
          Report.newBuilder()
              .setLoaded(
                  Loaded.newBuilder()
                      .setPreloadId(direction.getPreload().getId())
                      .addAllFailures(loadFailures))
              .build(),
          null);
    }
  }

  private void happened(Report report, Cue cue) {
    if (!loses.test(report)) {
      Report.Builder changed = report.toBuilder();
      changes.accept(changed);
      report(changed);
    }
    if (report.hasOnset()) {
      trueOnsets.put(cue.getId(), clocks.clock().nowSeconds());
      lookingAt = cue.hasTask() ? cue.getTask().getLookAt() : lookingAt;
      for (Trigger trigger : cue.getTriggersList()) {
        if (trigger.hasPress()
            && cue.getTask().getCorrectTriggerIdsList().contains(trigger.getId())) {
          String right = trigger.getPress().getButton();
          String button = right.isEmpty() ? "primary" : presses.apply(right);
          if (!button.isEmpty()) {
            coming.add(new HandAction.Press(clientSeconds() + REACTION_SECONDS, button));
          }
        }
      }
    }
  }

  private void probe(double seconds) {
    RoundTrip.Builder trip =
        RoundTrip.newBuilder()
            .setEpochId(clocks.epoch().getId())
            .setClientSentSeconds(seconds + CLOCK_AHEAD_SECONDS - 1e-4)
            .setServerReceivedSeconds(seconds)
            .setServerSentSeconds(seconds)
            .setClientReceivedSeconds(seconds + CLOCK_AHEAD_SECONDS + 1e-4);
    clocks.probe(ProbeRequest.newBuilder().setClockId(id).setPrevious(trip).build());
  }
}

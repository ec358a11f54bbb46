package org.onsetry.runtime.server;

import java.util.List;
import java.util.Optional;
import org.onsetry.core.agent.Runner;
import org.onsetry.core.clock.ClockMapping;
import org.onsetry.decoding.bundle.Bundle;
import org.onsetry.runtime.console.MarkerLog;
import org.onsetry.runtime.prediction.Decoders;
import org.onsetry.runtime.prediction.SceneHistory;
import org.onsetry.runtime.session.SessionManager;
import org.onsetry.runtime.session.SessionStreams;
import org.onsetry.runtime.stream.Markers;
import org.onsetry.runtime.stream.ObjectStreams;
import org.onsetry.runtime.stream.OptionalStreams;
import org.onsetry.runtime.stream.OwnStreams;
import org.onsetry.runtime.stream.TrackingStreams;
import org.onsetry.streams.acquisition.Acquisition;
import org.onsetry.streams.acquisition.Feed;
import org.onsetry.streams.acquisition.OtherStream;
import org.onsetry.streams.network.Network;
import org.onsetry.study.stage.ClientClocks;
import org.onsetry.study.stage.Stage;
import org.onsetry.v1.Decoder;
import org.onsetry.v1.Renderer;
import org.onsetry.v1.Report;
import org.onsetry.v1.Timing;

/**
 * The parts of one server, wired together: streams, stage, decoders and sessions. {@link Server}
 * gives them their clock and their transport. Thread-safe.
 */
public final class ServerParts implements AutoCloseable {

  private final ServerSettings settings;
  private final ServerFolders folders;
  private final Runner runner;
  private final Acquisition acquisition;
  private final OptionalStreams optionalStreams;
  private final ClientClocks clocks;
  private final Stage stage;
  private final SceneHistory scene = new SceneHistory();
  private final Decoders decoders;
  private final ClientModels clientModels = new ClientModels(this);
  private final MarkerLog markerLog = new MarkerLog();
  private final Markers markers;
  private final TrackingStreams tracking;
  private final SessionManager sessions;
  private final ObjectStreams objects;
  private final TriggerBoxes triggerBoxes;

  public ServerParts(Runner runner, Network network, ServerSettings settings) {
    this.settings = settings;
    folders = new ServerFolders(settings);
    this.runner = runner;
    acquisition = new Acquisition(runner, network, settings.rig());
    optionalStreams = new OptionalStreams(acquisition);
    clocks = new ClientClocks(runner.clock());
    stage = new Stage(clocks);

    stage.addListener(scene);
    decoders = new Decoders(acquisition, runner, scene);
    markers = new Markers(acquisition, optionalStreams, decoders, markerLog);
    tracking =
        new TrackingStreams(acquisition, runner.clock(), () -> acquisition.isOnOffer("gaze"));
    triggerBoxes = new TriggerBoxes(runner, acquisition::rig);
    sessions = new SessionManager(this);
    objects =
        new ObjectStreams(
            acquisition, text -> sessions.latest().ifPresent(each -> each.warn(text)));
    decoders.listen(sessions::predicted);
    decoders.takeBadChannelsFrom(sessions.annotations()::badChannels);
    stage.addListener(
        new Stage.Listener() {
          @Override
          public void reported(Renderer renderer, Report raw, ClockMapping mapping) {
            if (raw.hasTracking()) {
              tracking.accept(renderer.getClockId(), mapping, raw.getTracking().getSamplesList());
            }
          }
        });
    runner.start("optional streams", optionalStreams);
    runner.start("decoders", decoders);
  }

  public ServerSettings settings() {
    return settings;
  }

  public ServerFolders folders() {
    return folders;
  }

  public Runner runner() {
    return runner;
  }

  public Acquisition acquisition() {
    return acquisition;
  }

  public ClientClocks clocks() {
    return clocks;
  }

  public Stage stage() {
    return stage;
  }

  public SceneHistory scene() {
    return scene;
  }

  public Decoders decoders() {
    return decoders;
  }

  public ClientModels clientModels() {
    return clientModels;
  }

  public Markers markers() {
    return markers;
  }

  public MarkerLog markerLog() {
    return markerLog;
  }

  public TrackingStreams tracking() {
    return tracking;
  }

  public ObjectStreams objects() {
    return objects;
  }

  public TriggerBoxes triggerBoxes() {
    return triggerBoxes;
  }

  public SessionManager sessions() {
    return sessions;
  }

  /**
   * The feeds of the lab's devices, without the server's own streams and those that a session
   * leaves out.
   */
  public List<Feed> outsideFeeds() {
    Optional<SessionStreams> streams = sessions.streams();
    return acquisition.feeds().stream()
        .filter(feed -> !OwnStreams.hasRole(feed.role()))
        .filter(
            feed ->
                streams.isEmpty()
                    || acquisition.found(feed.role()).map(streams.get()::keeps).orElse(true))
        .toList();
  }

  /** The streams on offer that play no role, and whether each is recorded or would be. */
  public List<OtherStream> otherStreams() {
    return sessions.streams().map(SessionStreams::others).orElseGet(acquisition::others);
  }

  /** Starts a model that belongs to no session. Its events may come from any marker stream. */
  public Decoder loadModel(Bundle bundle) {
    Decoder decoder = decoders.load(bundle);
    if (bundle.timing() == Timing.TIMING_EVENT_LOCKED) {
      markers.followOthers();
    }
    return decoder;
  }

  /** Receives a role's stream if one ever appears. Until then it is not reported missing. */
  public void receiveIfOffered(String role) {
    optionalStreams.whenOffered(role, feed -> {});
  }

  /**
   * Ends the session so that it can be resumed, and then the streams. It leaves the runner open.
   */
  @Override
  public void close() {
    try {
      sessions.close();
    } finally {
      decoders.close();
      acquisition.close();
      triggerBoxes.close();
    }
  }
}

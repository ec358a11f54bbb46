package org.onsetry.simulator.renderer;

import io.grpc.Channel;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.UUID;
import org.onsetry.core.Release;
import org.onsetry.core.agent.Agent;
import org.onsetry.core.clock.Clock;
import org.onsetry.simulator.cue.ServerTime;
import org.onsetry.simulator.link.ServerConnection;
import org.onsetry.simulator.link.StageLink;
import org.onsetry.simulator.participant.Participant;
import org.onsetry.simulator.scene.RenderedScene;
import org.onsetry.v1.Cue;
import org.onsetry.v1.Display;
import org.onsetry.v1.FollowCuesResponse;
import org.onsetry.v1.JoinRequest;
import org.onsetry.v1.Renderer;
import org.onsetry.v1.Report;

/**
 * Shows the participant what another renderer draws. It learns of an onset only when the report has
 * reached the server, so the start of each evoked response is lost.
 */
public final class SpectatorRenderer implements Agent, StageLink.Listener {
  private static final double STEP_SECONDS = 0.01;

  private final Clock clock;
  private final double displayLagSeconds;
  private final Participant participant;
  private final StageLink link;
  private final RenderedScene scene = new RenderedScene();

  /** Cues that wait or are open. */
  private final Map<String, Cue> cues = new HashMap<>();

  public SpectatorRenderer(
      Clock clock, Channel channel, double displayLagSeconds, Participant participant) {
    this.clock = clock;
    this.displayLagSeconds = displayLagSeconds;
    this.participant = participant;
    Renderer.Builder renderer =
        Renderer.newBuilder()
            .setId(UUID.randomUUID().toString())
            .setClockId(UUID.randomUUID().toString())
            .setSoftware(Release.HEADLESS_SOFTWARE)
            .setDevice("Simulated onlooker");
    link =
        new StageLink(
            new ServerConnection(channel, clock, 0, new SplittableRandom(0)),
            JoinRequest.newBuilder().setRenderer(renderer).setWatchOnly(true).build(),
            this);
  }

  public StageLink link() {
    return link;
  }

  @Override
  public double step() {
    link.receive();
    participant.see(scene, clock.nowSeconds(), clock.nowSeconds() + displayLagSeconds);
    return STEP_SECONDS;
  }

  @Override
  public void onResponse(FollowCuesResponse response) {
    if (response.hasCue()) {
      cues.put(response.getCue().getId(), response.getCue());
    }
    Report report = response.getMirror().getReport();
    switch (report.getKindCase()) {
      case ONSET -> apply(report, report.getOnset().getCueId(), report.getOnset().getDisplay());
      case FIRED -> apply(report, report.getFired().getCueId(), report.getFired().getDisplay());
      case END -> apply(report, report.getEnd().getCueId(), report.getEnd().getDisplay());
      case SKIPPED -> cues.remove(report.getSkipped().getCueId());
      default -> {}
    }
  }

  @Override
  public void onForgotten() {
    cues.clear();
    scene.clear();
    participant.forgetTasks();
  }

  private void apply(Report report, String cueId, Display display) {
    Cue cue = cues.get(cueId);
    ServerTime time = link.time();
    if (cue == null || time == null) {
      return;
    }
    double seconds = time.toClient(display.getClientSeconds());
    if (report.hasOnset()) {
      scene.apply(cue.getActionsList(), seconds);
    } else if (report.hasFired()) {
      cue.getTriggersList().stream()
          .filter(trigger -> trigger.getId().equals(report.getFired().getTriggerId()))
          .forEach(trigger -> scene.apply(trigger.getActionsList(), seconds));
    }
    if (report.hasEnd() || (cue.getDurationSeconds() == 0 && cue.getTriggersCount() == 0)) {
      scene.apply(cue.getEndActionsList(), seconds);
      cues.remove(cueId);
    }
    participant.onReport(report, cue, scene, seconds, seconds + displayLagSeconds);
  }
}

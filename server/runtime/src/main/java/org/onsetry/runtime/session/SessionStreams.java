package org.onsetry.runtime.session;

import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import org.onsetry.protocol.plan.RendererRequirements;
import org.onsetry.runtime.server.ServerParts;
import org.onsetry.streams.acquisition.Acquisition;
import org.onsetry.streams.acquisition.OtherStream;
import org.onsetry.streams.sample.StreamInfo;
import org.onsetry.v1.RendererStatus;

/**
 * Keeps simulated and real streams apart in one session. The session is simulated if the simulator
 * is its renderer, or has a role that the session or the rig asks for. Otherwise the simulator's
 * streams are not recorded. Thread-safe.
 */
public final class SessionStreams {
  private static final String WHY_LEFT_OUT =
      "It is simulated, and this session is not. Stop the simulator, or give the stream a role in the rig.";

  private final ServerParts parts;
  private final Set<String> roles = new CopyOnWriteArraySet<>();
  private volatile boolean simulated;

  public SessionStreams(ServerParts parts, boolean simulated) {
    this.parts = parts;
    this.simulated = simulated || parts.settings().simulated();
  }

  public void require(Collection<String> more) {
    roles.addAll(more);
  }

  /**
   * Says which part of the simulator feeds the session, if any. The session then stays simulated.
   */
  public Optional<String> simulatedSource() {
    Optional<String> source = simulatedStream().or(this::simulatedRenderer);
    if (source.isPresent()) {
      simulated = true;
    }
    return source;
  }

  /** As far as {@link #simulatedSource} has found. */
  public boolean isSimulated() {
    return simulated;
  }

  /** The streams on offer that play none of the session's roles. */
  public List<OtherStream> others() {
    Acquisition acquisition = parts.acquisition();
    List<OtherStream> others = new ArrayList<>();
    for (OtherStream other : acquisition.others()) {
      others.add(
          keeps(other.info()) ? other : new OtherStream(other.info(), Optional.of(WHY_LEFT_OUT)));
    }
    acquisition.feeds().stream()
        .flatMap(feed -> acquisition.found(feed.role()).stream())
        .filter(info -> !keeps(info))
        .forEach(info -> others.add(new OtherStream(info, Optional.of(WHY_LEFT_OUT))));
    return others;
  }

  /** Whether the session's recording may hold a stream. Takes no lock. */
  public boolean keeps(StreamInfo info) {
    return !info.isSimulated() || simulated || simulatedStream().isPresent();
  }

  private Optional<String> simulatedStream() {
    Acquisition acquisition = parts.acquisition();
    for (String role : Sets.union(roles, acquisition.rig().streams().keySet())) {
      StreamInfo info = acquisition.found(role).orElse(null);
      if (info != null && info.isSimulated()) {
        return Optional.of("The %s stream %s is the simulator's.".formatted(role, info.describe()));
      }
    }
    return Optional.empty();
  }

  private Optional<String> simulatedRenderer() {
    return parts
        .stage()
        .renderer()
        .filter(RendererStatus::getReporting)
        .filter(status -> RendererRequirements.isHeadless(status.getRenderer()))
        .map(status -> "The renderer is the simulator's.");
  }
}

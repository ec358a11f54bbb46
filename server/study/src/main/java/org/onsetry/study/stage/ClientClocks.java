package org.onsetry.study.stage;

import com.google.common.cache.CacheBuilder;
import com.google.common.collect.ImmutableSortedMap;
import io.grpc.Status;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.onsetry.core.clock.Clock;
import org.onsetry.core.clock.ClockEpoch;
import org.onsetry.core.clock.ClockMapper;
import org.onsetry.core.clock.ClockMapping;
import org.onsetry.study.stage.ClientClocks.ClockTimeline;
import org.onsetry.v1.Epoch;
import org.onsetry.v1.ProbeRequest;
import org.onsetry.v1.ProbeResponse;
import org.onsetry.v1.Report;
import org.onsetry.v1.RoundTrip;
import org.onsetry.v1.Tracking;
import org.onsetry.v1.TrackingSample;

/** Answers probes, and keeps the mapping of each client's clock onto ours. Thread-safe. */
public final class ClientClocks {
  /** Beyond this many, the clock that was used longest ago is forgotten. */
  private static final int MAX_CLOCKS = 256;

  /** A new connection's first trips are slow, so a mapping waits for this many. */
  private static final int PROBES_FOR_A_MAPPING = 8;

  /** Until the early probes are over, only a mapping this good is handed out. */
  private static final double SETTLED_SECONDS = 0.001;

  /** Probes come quickly at first, because the fit depends on catching a few fast trips. */
  private static final int EARLY_PROBES = 150;

  /** On a slow network fast trips are rarer, so it gets so many for each ms of uncertainty. */
  private static final int EARLY_PROBES_PER_MS = 150;

  private static final int MAX_EARLY_PROBES = 600;

  /** Probes go one at a time, so where each is slow those counts would take minutes. */
  private static final double MAX_EARLY_SECONDS = 40;

  /** A longer gap between two probes is a break, and counts as this long. */
  private static final double MAX_GAP_SECONDS = 1;

  private static final double EARLY_INTERVAL_SECONDS = 0.01;
  private static final double STEADY_INTERVAL_SECONDS = 0.1;

  /** So many of a clock's earlier mappings are kept, for times that are sent late. */
  private static final int KEPT_MAPPINGS = 16;

  /** Guarded by itself. */
  private static final class Client {
    final ClockMapper mapper = new ClockMapper();
    final NavigableMap<Double, ClockMapping> earlier = new TreeMap<>();
    int settledAtReset = -1;
    double lastSentSeconds = Double.NEGATIVE_INFINITY;

    /** How long the present fit has been probed for. */
    double probedSeconds;

    void add(RoundTrip trip, ProbeRequest request) {
      Optional<ClockMapping> before = mapping();
      int resetCount = mapper.resetCount();
      double sentSeconds = trip.getClientSentSeconds();
      mapper.addRoundTrip(
          sentSeconds,
          trip.getServerReceivedSeconds(),
          trip.getServerSentSeconds(),
          trip.getClientReceivedSeconds());
      boolean jumped = mapper.resetCount() != resetCount;
      if (jumped && sentSeconds < lastSentSeconds) {
        earlier.clear(); // It was set back, so its old readings will come again.
      } else if (jumped && before.isPresent()) {
        double sleptSeconds = request.getSleptClientSeconds();
        boolean told = request.hasSleptClientSeconds() && sleptSeconds >= lastSentSeconds;
        earlier.put(told ? Math.min(sleptSeconds, sentSeconds) : sentSeconds, before.get());
        if (earlier.size() > KEPT_MAPPINGS) {
          earlier.pollFirstEntry();
        }
      }
      double gapSeconds = sentSeconds - lastSentSeconds;
      if (mapper.probeCount() == 1) {
        probedSeconds = 0;
      } else if (gapSeconds > 0) {
        probedSeconds += Math.min(gapSeconds, MAX_GAP_SECONDS);
      }
      lastSentSeconds = sentSeconds;
    }

    boolean isEarly() {
      double uncertaintyMs =
          1000 * mapper.mapping().map(ClockMapping::uncertaintySeconds).orElse(0.0);
      double wanted = Math.min(MAX_EARLY_PROBES, EARLY_PROBES_PER_MS * uncertaintyMs);
      return mapper.probeCount() < Math.max(EARLY_PROBES, wanted);
    }

    /** Once it has settled it stays so, until its clock jumps. */
    Optional<ClockMapping> mapping() {
      Optional<ClockMapping> fit = mapper.mapping();
      boolean good = fit.isPresent() && fit.get().uncertaintySeconds() <= SETTLED_SECONDS;
      boolean tried = !isEarly() || probedSeconds >= MAX_EARLY_SECONDS;
      if (good ? mapper.probeCount() >= PROBES_FOR_A_MAPPING : tried) {
        settledAtReset = mapper.resetCount();
      }
      return settledAtReset == mapper.resetCount() ? fit : Optional.empty();
    }
  }

  private final Clock clock;
  private final Epoch epoch;
  private final Map<String, Client> clients =
      CacheBuilder.newBuilder()
          .concurrencyLevel(1)
          .maximumSize(MAX_CLOCKS)
          .<String, Client>build()
          .asMap();
  private final List<BiConsumer<String, RoundTrip>> listeners = new CopyOnWriteArrayList<>();

  public ClientClocks(Clock clock) {
    this.clock = clock;
    ClockEpoch ours = clock.epoch();
    epoch =
        Epoch.newBuilder()
            .setId(ours.id())
            .setAnchorSeconds(ours.anchorSeconds())
            .setAnchorUtc(ours.anchorUtc().toString())
            .build();
  }

  public Clock clock() {
    return clock;
  }

  /** The server's clock, as the API states it. */
  public Epoch epoch() {
    return epoch;
  }

  /** Tells of each round trip with its clock's ID. It runs inside a probe, so it must be quick. */
  public void listen(BiConsumer<String, RoundTrip> listener) {
    listeners.add(listener);
  }

  /** Answers one probe. The time that this takes is not counted as network delay. */
  public ProbeResponse probe(ProbeRequest request) {
    return probe(request, 0);
  }

  /** As {@link #probe(ProbeRequest)}, for one that reached this machine at least so long ago. */
  public ProbeResponse probe(ProbeRequest request, double waitedSeconds) {
    ProbeResponse.Builder response =
        ProbeResponse.newBuilder()
            .setReceivedSeconds(clock.nowSeconds() - waitedSeconds)
            .setEpoch(epoch);
    String clockId = request.getClockId();
    Client client = clients.computeIfAbsent(clockId, id -> new Client());
    RoundTrip trip = request.getPrevious();
    boolean usable = trip.getEpochId().equals(epoch.getId());
    synchronized (client) {
      if (usable) {
        client.add(trip, request);
      }
      response.setNextProbeSeconds(
          client.isEarly() ? EARLY_INTERVAL_SECONDS : STEADY_INTERVAL_SECONDS);
    }
    mapping(clockId).ifPresent(mapping -> response.setMapping(toProto(mapping)));
    if (usable) {
      listeners.forEach(listener -> listener.accept(clockId, trip));
    }
    return response.setSentSeconds(clock.nowSeconds()).build();
  }

  /** Empty until the clock has been probed often enough, and again just after it has jumped. */
  public Optional<ClockMapping> mapping(String clockId) {
    return timeline(clockId).map(ClockTimeline::present);
  }

  private Optional<ClockTimeline> timeline(String clockId) {
    Client client = clients.get(clockId);
    if (client == null) {
      return Optional.empty();
    }
    synchronized (client) {
      return client
          .mapping()
          .map(now -> new ClockTimeline(ImmutableSortedMap.copyOfSorted(client.earlier), now));
    }
  }

  /** How often the clock has jumped. Times from before a jump do not fit the mapping after it. */
  int jumpCount(String clockId) {
    Client client = clients.get(clockId);
    if (client == null) {
      return 0;
    }
    synchronized (client) {
      return client.mapper.resetCount();
    }
  }

  /** The clock's mappings, or FAILED_PRECONDITION. */
  public ClockTimeline requireMapping(String clockId) {
    return timeline(clockId)
        .orElseThrow(
            () ->
                Status.FAILED_PRECONDITION
                    .withDescription(
                        "The clock \""
                            + clockId
                            + "\" has no mapping yet. Call ClockService.Probe, handing back each"
                            + " round trip, until a response has one.")
                    .asRuntimeException());
  }

  /** A client's time on our clock. With no clock ID, it is on ours already. */
  public double toServer(String clockId, double clientSeconds) {
    if (!Double.isFinite(clientSeconds)) {
      throw Status.INVALID_ARGUMENT
          .withDescription("A time is " + clientSeconds + ". Send seconds on your clock.")
          .asRuntimeException();
    }
    return clockId.isEmpty()
        ? clientSeconds
        : requireMapping(clockId).at(clientSeconds).toLocal(clientSeconds);
  }

  private static org.onsetry.v1.ClockMapping toProto(ClockMapping mapping) {
    return org.onsetry.v1.ClockMapping.newBuilder()
        .setReferenceSeconds(mapping.referenceSeconds())
        .setOffsetSeconds(mapping.offsetSeconds())
        .setDrift(mapping.drift())
        .setUncertaintySeconds(mapping.uncertaintySeconds())
        .build();
  }

  /**
   * All the mappings of one client's clock. That clock stands still while its device sleeps, so a
   * time from before a sleep needs the mapping from before it, however late it is sent.
   *
   * @param earlier each by the last time, on the client's clock, for which it holds
   */
  public record ClockTimeline(
      ImmutableSortedMap<Double, ClockMapping> earlier, ClockMapping present) {
    /** The last frames before a sleep are predicted to be displayed up to this long into it. */
    private static final double PREDICTED_SECONDS = 0.1;

    public ClockMapping at(double clientSeconds) {
      Map.Entry<Double, ClockMapping> found = earlier.ceilingEntry(clientSeconds);
      return found == null ? present : found.getValue();
    }

    /** For a frame's display time, which lies ahead of the moment at which the frame was made. */
    public ClockMapping atDisplay(double clientSeconds) {
      return at(clientSeconds - PREDICTED_SECONDS);
    }

    /** The samples in order, under the mapping that holds for each. */
    public Map<ClockMapping, List<TrackingSample>> byMapping(List<TrackingSample> samples) {
      return samples.stream()
          .collect(
              Collectors.groupingBy(
                  sample -> atDisplay(sample.getClientSeconds()),
                  LinkedHashMap::new,
                  Collectors.toList()));
    }

    /**
     * Hands on a report with the mapping of its time. Tracking that spans a sleep goes in parts.
     */
    void withMapping(Report raw, BiConsumer<Report, ClockMapping> receiver) {
      if (!raw.hasTracking()) {
        receiver.accept(raw, mappingOf(raw));
        return;
      }
      for (var part : byMapping(raw.getTracking().getSamplesList()).entrySet()) {
        Tracking.Builder samples = Tracking.newBuilder().addAllSamples(part.getValue());
        receiver.accept(raw.toBuilder().setTracking(samples).build(), part.getKey());
      }
    }

    private ClockMapping mappingOf(Report raw) {
      return switch (raw.getKindCase()) {
        case ONSET -> atDisplay(raw.getOnset().getDisplay().getClientSeconds());
        case END -> atDisplay(raw.getEnd().getDisplay().getClientSeconds());
        case DROPPED_FRAMES -> atDisplay(raw.getDroppedFrames().getDisplay().getClientSeconds());
        case BLANKED -> atDisplay(raw.getBlanked().getDisplay().getClientSeconds());
        case FILM_FRAME -> atDisplay(raw.getFilmFrame().getDisplay().getClientSeconds());
        case GAME_EVENT -> atDisplay(raw.getGameEvent().getClientSeconds());
        case FIRED -> at(raw.getFired().getInputClientSeconds());
        case INPUT -> at(raw.getInput().getClientSeconds());
        case PRESENCE -> at(raw.getPresence().getClientSeconds());
        case RECENTERED -> at(raw.getRecentered().getClientSeconds());
        case INTERACTION -> at(raw.getInteraction().getClientSeconds());
        case TRACKING, SKIPPED, LOADING, LOADED, KIND_NOT_SET -> present;
      };
    }
  }
}

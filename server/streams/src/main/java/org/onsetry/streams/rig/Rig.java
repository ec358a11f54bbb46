package org.onsetry.streams.rig;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import org.onsetry.streams.sample.StreamInfo;

/**
 * What a lab has: which stream plays which role, what the outlets leave out, and latencies.
 *
 * @param streams by role, in lower case
 * @param republish which of the server's own streams are put on LSL
 * @param peers machines that LSL asks directly, where its multicast does not reach
 */
public record Rig(
    ImmutableMap<String, StreamSetup> streams,
    OptionalDouble lineFrequencyHz,
    Latency display,
    Latency audio,
    Latency input,
    Set<OwnStreams> republish,
    List<String> peers) {
  /** No rig file: roles are found by stream type, and nothing is corrected. */
  public static final Rig NONE =
      new Rig(
          ImmutableMap.of(),
          OptionalDouble.empty(),
          Latency.UNKNOWN,
          Latency.UNKNOWN,
          Latency.UNKNOWN,
          Set.of(OwnStreams.values()),
          List.of());

  /** The kinds of stream that the server itself makes. */
  public enum OwnStreams {
    MARKERS,
    PREDICTIONS,
    TRACKING
  }

  public static Rig read(Path file) {
    return RigReader.read(file);
  }

  public StreamSetup setup(String role) {
    String key = role.toLowerCase(Locale.ROOT);
    StreamSetup setup = streams.get(key);
    return setup == null ? StreamSetup.plain(key) : setup;
  }

  /** Whether this stream of the server's own may be put on LSL. */
  public boolean republishes(StreamInfo own) {
    if (own.type().toLowerCase(Locale.ROOT).startsWith("prediction")) {
      return republish.contains(OwnStreams.PREDICTIONS);
    }
    return republish.contains(own.isMarkers() ? OwnStreams.MARKERS : OwnStreams.TRACKING);
  }

  /** The same rig, in which a role is tied to this stream's name, type and host. */
  public Rig pinning(String role, StreamInfo info) {
    StreamSetup setup = setup(role);
    Map<String, StreamSetup> pinned = new LinkedHashMap<>(streams);
    pinned.put(setup.role(), setup.matching(setup.matcher().narrowedTo(info)));
    return new Rig(
        ImmutableMap.copyOf(pinned), lineFrequencyHz, display, audio, input, republish, peers);
  }

  /** The same rig, in which each role is found by its type again. */
  public Rig unpinned() {
    return new Rig(
        ImmutableMap.copyOf(
            Maps.transformValues(streams, setup -> setup.matching(StreamMatcher.ANY))),
        lineFrequencyHz,
        display,
        audio,
        input,
        republish,
        peers);
  }

  /** Text that {@link #read} turns into this rig again. */
  public String toYaml() {
    return RigWriter.write(this);
  }
}

package org.onsetry.decoding.window;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.onsetry.decoding.window.Window.Anchor;
import org.onsetry.streams.sample.Samples;

/** Plays whole recordings into the live code: in chunks, with streams and events in step. */
public final class Playback {
  private static final double CHUNK_SECONDS = 0.5;

  private Playback() {}

  public static void play(
      Map<String, Samples> byRole,
      List<Anchor> events,
      BiConsumer<String, Samples> chunkReceiver,
      Consumer<Anchor> eventReceiver) {
    List<Anchor> ordered =
        events.stream().sorted(Comparator.comparingDouble(Anchor::seconds)).toList();
    Map<String, Integer> played = new HashMap<>();
    int nextEvent = 0;
    while (true) {
      double earliest = Double.POSITIVE_INFINITY;
      for (Map.Entry<String, Samples> stream : byRole.entrySet()) {
        int from = played.getOrDefault(stream.getKey(), 0);
        if (from < stream.getValue().count()) {
          double seconds = stream.getValue().times()[from];
          earliest = Math.min(earliest, Double.isFinite(seconds) ? seconds : -Double.MAX_VALUE);
        }
      }
      double until = earliest + CHUNK_SECONDS;
      while (nextEvent < ordered.size() && !(ordered.get(nextEvent).seconds() > until)) {
        eventReceiver.accept(ordered.get(nextEvent++));
      }
      if (earliest == Double.POSITIVE_INFINITY) {
        return;
      }
      byRole.forEach(
          (role, samples) -> {
            int from = played.getOrDefault(role, 0);
            int to = from;
            while (to < samples.count()
                && (samples.times()[to] <= until || !Double.isFinite(samples.times()[to]))) {
              to++;
            }
            played.put(role, to);
            chunkReceiver.accept(role, samples.copyOfRange(from, to));
          });
    }
  }
}

package org.onsetry.benchmarks.loop;

import com.google.common.io.Closer;
import com.google.common.math.Quantiles;
import io.grpc.ManagedChannel;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.onsetry.app.host.Host;
import org.onsetry.benchmarks.Case;
import org.onsetry.core.agent.ThreadRunner;
import org.onsetry.core.clock.Clock;
import org.onsetry.decoding.bundle.Bundle;
import org.onsetry.streams.lsl.LslNetwork;
import org.onsetry.streams.network.Network;
import org.onsetry.streams.network.Outlet;
import org.onsetry.streams.network.Reach;
import org.onsetry.streams.sample.StreamInfo;
import org.onsetry.training.data.Signal;
import org.onsetry.v1.FollowPredictionsRequest;
import org.onsetry.v1.FollowPredictionsResponse;
import org.onsetry.v1.InsightServiceGrpc;
import org.onsetry.v1.Prediction;
import org.onsetry.v1.Timing;

/**
 * Times the live loop from outside: this process is the amplifier and the gRPC client, and {@code
 * onsetry serve} runs in another. A timing runs from the push of a window's last sample to the
 * prediction's arrival, on one clock.
 *
 * @param signals by role; that of "eeg" is the one that is timed
 * @param scratch an empty folder
 */
public record Loop(Bundle bundle, Map<String, Signal> signals, Path scratch) {
  private static final double CHUNK_SECONDS = 0.01;
  private static final double EVENT_SECONDS = 0.1;
  private static final double START_TIMEOUT_SECONDS = 120;

  /** Left out of the figures: the server's compiler is still at work. */
  private static final double MAX_WARM_UP_SECONDS = 30;

  private record Arrival(Prediction prediction, double seconds) {}

  /** Measures for this long, after a warm-up of up to as long again. */
  public Case measure(String name, double seconds) throws IOException {
    try (Closer closer = Closer.create()) {
      Network network = LslNetwork.open(Reach.LOOPBACK);
      closer.register(network::close);
      ThreadRunner runner = new ThreadRunner(network.clock());
      closer.register(runner::close);

      // Names of its own keep it apart from any other stream on this machine.
      String prefix = "bench-" + UUID.randomUUID() + "-";
      StringBuilder rig = new StringBuilder("kind: rig\nversion: 1\nstreams:\n");
      Map<String, PacedStream> streams = new HashMap<>();
      signals.forEach(
          (role, signal) -> {
            PacedStream stream = new PacedStream(network, prefix + role, signal, CHUNK_SECONDS);
            closer.register(stream::close);
            runner.start(role, stream);
            streams.put(role, stream);
            rig.append("  %s: {match: {name: %s}}\n".formatted(role, prefix + role));
          });
      if (bundle.timing() == Timing.TIMING_EVENT_LOCKED) {
        Outlet markers = network.publish(StreamInfo.markers(prefix + "markers", prefix));
        closer.register(markers::close);
        String label = bundle.describe().getClassesList().stream().findFirst().orElse("event");
        runner.start(
            "markers",
            () -> {
              markers.push(network.clock().nowSeconds(), label);
              return EVENT_SECONDS;
            });
        rig.append("  markers: {match: {name: %s}}\n".formatted(prefix + "markers"));
      }
      Path model = scratch.resolve("model");
      bundle.write(model);
      Path rigFile = Files.writeString(scratch.resolve("rig.yaml"), rig);
      ServerProcess server =
          ServerProcess.start(
              ServerProcess.onsetry(
                  "serve", "--port", 0, "--rig", rigFile, "--model", model, "--data", scratch));
      closer.register(server::close);
      ManagedChannel channel = Host.connect(server.port());
      closer.register(channel::shutdownNow);

      Queue<Arrival> arrivals = follow(channel, network.clock());
      if (!runner.runUntil(
          () -> arrivals.stream().anyMatch(each -> !each.prediction.getPoorSignal()),
          START_TIMEOUT_SECONDS)) {
        throw new IOException("the server made no prediction");
      }
      double warmUpSeconds = Math.min(seconds, MAX_WARM_UP_SECONDS);
      runner.runFor(warmUpSeconds);
      arrivals.clear();
      double cpuBefore = server.cpuSeconds();
      runner.runFor(seconds);
      double cpuShare = (server.cpuSeconds() - cpuBefore) / seconds;
      return describe(name, List.copyOf(arrivals), Objects.requireNonNull(streams.get("eeg")))
          .with("cpuPercent", Math.round(1000 * cpuShare) / 10.0)
          .with("warmUpSeconds", warmUpSeconds);
    }
  }

  private Case describe(String name, List<Arrival> arrivals, PacedStream eeg) throws IOException {
    // A flagged window may have skipped the model, and would flatter the figures.
    double[] timings =
        arrivals.stream()
            .filter(each -> !each.prediction.getPoorSignal())
            .mapToDouble(
                each -> each.seconds - eeg.pushSecondsOf(each.prediction.getWindowEndSeconds()))
            .toArray();
    if (timings.length == 0) {
      throw new IOException("no prediction came in that time. Give more --seconds.");
    }
    // Both processes read one LSL clock, so this splits off the way back to the client.
    List<Double> untilReady =
        arrivals.stream()
            .map(Arrival::prediction)
            .filter(each -> !each.getPoorSignal())
            .map(each -> each.getMadeSeconds() - eeg.pushSecondsOf(each.getWindowEndSeconds()))
            .toList();
    StreamInfo info = Objects.requireNonNull(signals.get("eeg")).info();
    return new Case(name, timings)
        .with("p50UntilReadyMs", Math.round(1e6 * Quantiles.median().compute(untilReady)) / 1e3)
        .with("flaggedCount", arrivals.size() - timings.length)
        .with("channelCount", info.channelCount())
        .with("rateHz", info.nominalRateHz())
        .with("roles", bundle.roles());
  }

  private static Queue<Arrival> follow(ManagedChannel channel, Clock clock) {
    Queue<Arrival> arrivals = new ConcurrentLinkedQueue<>();
    InsightServiceGrpc.newStub(channel)
        .followPredictions(
            FollowPredictionsRequest.getDefaultInstance(),
            new StreamObserver<>() {
              @Override
              public void onNext(FollowPredictionsResponse response) {
                if (response.hasPrediction()) {
                  arrivals.add(new Arrival(response.getPrediction(), clock.nowSeconds()));
                }
              }

              @Override
              public void onError(Throwable ended) {
                // It shows as predictions that do not come.
              }

              @Override
              public void onCompleted() {}
            });
    return arrivals;
  }
}

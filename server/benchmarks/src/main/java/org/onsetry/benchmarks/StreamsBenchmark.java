package org.onsetry.benchmarks;

import com.google.auto.service.AutoService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.onsetry.app.cli.Terminal;
import org.onsetry.core.agent.LockStepRunner;
import org.onsetry.core.agent.Runner;
import org.onsetry.core.agent.ThreadRunner;
import org.onsetry.core.clock.VirtualClock;
import org.onsetry.core.input.BadInputException;
import org.onsetry.streams.acquisition.Acquisition;
import org.onsetry.streams.acquisition.Feed;
import org.onsetry.streams.acquisition.FeedListener;
import org.onsetry.streams.acquisition.Recorder;
import org.onsetry.streams.lsl.LslNetwork;
import org.onsetry.streams.network.InProcessNetwork;
import org.onsetry.streams.network.Network;
import org.onsetry.streams.network.Outlet;
import org.onsetry.streams.network.Reach;
import org.onsetry.streams.recording.Recordings;
import org.onsetry.streams.rig.Rig;
import org.onsetry.streams.sample.Channel;
import org.onsetry.streams.sample.ChannelFormat;
import org.onsetry.streams.sample.Samples;
import org.onsetry.streams.sample.StreamInfo;

/**
 * Acquisition of 64 channels at 500 Hz, while recording. "lsl" times each sample from its push to a
 * feed's listener. "lock-step" times each minute of an hour on the virtual clock, and then inspect.
 */
@AutoService(Benchmark.class)
public final class StreamsBenchmark implements Benchmark {
  private static final int CHANNELS = 64;
  private static final double RATE_HZ = 500;
  private static final double WARM_UP_SECONDS = 3;
  private static final StreamInfo INFO =
      new StreamInfo(
          "Onsetry benchmark",
          "benchmark",
          "",
          "",
          RATE_HZ,
          ChannelFormat.FLOAT32,
          IntStream.range(0, CHANNELS).mapToObj(i -> new Channel("E" + i, "EEG", "V")).toList());

  @Override
  public String name() {
    return "streams";
  }

  @Override
  public List<String> caseNames() {
    return List.of("lsl", "lock-step");
  }

  @Override
  public List<Case> run(List<String> caseNames, OptionalDouble seconds, Terminal terminal)
      throws IOException {
    List<Case> cases = new ArrayList<>();
    Path folder = Files.createTempDirectory("onsetry-bench");
    Path file = folder.resolve("recording.xdf");
    for (String name : caseNames) {
      terminal.progress("Measuring %s.", name);
      try {
        cases.add(name.equals("lsl") ? overLsl(file, seconds.orElse(20)) : inLockStep(file));
      } finally {
        Files.deleteIfExists(file);
      }
    }
    Files.delete(folder);
    return cases;
  }

  private static Case overLsl(Path file, double seconds) {
    DoubleStream.Builder delays = DoubleStream.builder();
    try (Network network = LslNetwork.open(Reach.LOOPBACK);
        Outlet outlet = network.publish(INFO);
        Runner runner = new ThreadRunner(network.clock());
        Acquisition acquisition = new Acquisition(runner, network, Rig.NONE);
        Recorder recorder = acquisition.record(file)) {
      double origin = network.clock().nowSeconds();
      Feed feed = acquisition.feed(INFO.type());
      Runner.Running amplifier =
          runner.start(
              "amplifier",
              () -> {
                // Dejittering changes the stamp, so the time of the push travels as a value.
                double now = network.clock().nowSeconds();
                float[] values = new float[CHANNELS];
                values[0] = (float) (now - origin);
                outlet.push(new Samples(1, CHANNELS, new double[] {now}, values));
                return 1 / RATE_HZ - (network.clock().nowSeconds() - origin) % (1 / RATE_HZ);
              });
      if (!runner.runUntil(() -> feed.problem().isEmpty(), 60)) {
        throw new BadInputException(feed.problem().orElse("LSL does not answer."));
      }
      runner.runFor(WARM_UP_SECONDS);
      feed.listen(
          new FeedListener() {
            @Override
            public void samples(Samples samples) {
              double now = network.clock().nowSeconds() - origin;
              for (int i = 0; i < samples.count(); i++) {
                delays.add(now - samples.value(i, 0) / 1e6);
              }
            }
          });
      runner.runFor(seconds);
      amplifier.close();
    }
    return new Case("lsl", delays.build().toArray());
  }

  private static Case inLockStep(Path file) throws IOException {
    int chunk = 10;
    double[] minutes = new double[60];
    VirtualClock clock = new VirtualClock(1000);
    try (Network network = new InProcessNetwork(clock);
        Outlet outlet = network.publish(INFO);
        Runner runner = new LockStepRunner(clock);
        Acquisition acquisition = new Acquisition(runner, network, Rig.NONE);
        Recorder recorder = acquisition.record(file)) {
      acquisition.feed(INFO.type());
      Samples samples =
          new Samples(chunk, CHANNELS, new double[chunk], new float[chunk * CHANNELS]);
      runner.start(
          "amplifier",
          () -> {
            Arrays.setAll(samples.times(), i -> clock.nowSeconds() - (chunk - 1 - i) / RATE_HZ);
            outlet.push(samples);
            return chunk / RATE_HZ;
          });
      Arrays.setAll(minutes, minute -> wallSeconds(() -> runner.runFor(60)));
    }
    return new Case("lock-step", minutes)
        .with("hourSeconds", (float) Arrays.stream(minutes).sum())
        .with("fileMegabytes", Files.size(file) / 1_000_000)
        .with("inspectSeconds", (float) wallSeconds(() -> Recordings.summarise(file, Rig.NONE)));
  }

  private static double wallSeconds(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (System.nanoTime() - start) * 1e-9;
  }
}

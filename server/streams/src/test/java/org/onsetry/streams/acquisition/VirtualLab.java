package org.onsetry.streams.acquisition;

import java.util.ArrayList;
import java.util.List;
import org.onsetry.core.agent.LockStepRunner;
import org.onsetry.core.agent.Runner;
import org.onsetry.core.clock.Clock;
import org.onsetry.core.clock.RealClock;
import org.onsetry.core.clock.VirtualClock;
import org.onsetry.streams.Fixtures;
import org.onsetry.streams.network.InProcessNetwork;
import org.onsetry.streams.network.Outlet;
import org.onsetry.streams.rig.Rig;
import org.onsetry.streams.sample.Marker;
import org.onsetry.streams.sample.Samples;
import org.onsetry.streams.sample.StreamHeader;
import org.onsetry.streams.sample.StreamInfo;

/** Acquisition and its devices, on a virtual clock. */
final class VirtualLab {
  static final StreamInfo AMP = Fixtures.eeg("amp", "lab-1", 500, "Cz", "Pz");

  final VirtualClock clock = new VirtualClock(1000);
  final LockStepRunner runner = new LockStepRunner(clock);
  final InProcessNetwork network = new InProcessNetwork(clock);
  final Acquisition acquisition;

  VirtualLab(Rig rig) {
    acquisition = new Acquisition(runner, network, rig);
  }

  Amplifier start(StreamInfo info) {
    return new Amplifier(info, 0);
  }

  Amplifier start(StreamInfo info, double clockOffsetSeconds) {
    return new Amplifier(info, clockOffsetSeconds);
  }

  /**
   * Sends each sample's number, at 400 ppm over its nominal rate, on a clock that drifts 50 ppm.
   */
  final class Amplifier {
    private final double startSeconds = clock.nowSeconds();
    private final double rateHz;
    private final Outlet outlet;
    private final Runner.Running running;
    int sentCount;
    boolean muted;

    private Amplifier(StreamInfo info, double offsetSeconds) {
      rateHz = info.nominalRateHz() * 1.0004;
      Clock own = new RealClock(() -> clock.nowSeconds() * 1.00005 + offsetSeconds);
      outlet = network.publish(StreamHeader.of(info, false), own);
      running =
          runner.start(
              "amplifier",
              () -> {
                int due = (int) ((clock.nowSeconds() - startSeconds) * rateHz);
                if (!muted) {
                  outlet.push(
                      Fixtures.counting(
                          sentCount,
                          due,
                          info.channelCount(),
                          i -> truth(i) * 1.00005 + offsetSeconds));
                }
                sentCount = due;
                return 0.02;
              });
    }

    /** When a sample was taken, on the server's clock. */
    double truth(double number) {
      return startSeconds + number / rateHz;
    }

    double worstError(Samples samples, double latencySeconds) {
      double worst = samples.count() == 0 ? Double.NaN : 0;
      for (int i = 0; i < samples.count(); i++) {
        worst =
            Math.max(
                worst, Math.abs(samples.times()[i] + latencySeconds - truth(samples.value(i, 0))));
      }
      return worst;
    }

    void stop() {
      running.close();
      outlet.close();
    }
  }

  /** Notes all that it hears but samples, which it counts. */
  static final class Log implements FeedListener {
    final List<Object> events = new ArrayList<>();
    int sampleCount;

    @Override
    public void connected(StreamInfo info) {
      events.add(info.labels());
    }

    @Override
    public void samples(Samples samples) {
      sampleCount += samples.count();
    }

    @Override
    public void marker(Marker marker) {
      events.add(marker);
    }

    @Override
    public void disconnected() {
      events.add("gone");
    }
  }
}

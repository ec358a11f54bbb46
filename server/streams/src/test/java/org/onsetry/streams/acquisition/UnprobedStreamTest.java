package org.onsetry.streams.acquisition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.onsetry.streams.acquisition.VirtualLab.AMP;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.onsetry.core.clock.Clock;
import org.onsetry.streams.acquisition.VirtualLab.Amplifier;
import org.onsetry.streams.network.Advert;
import org.onsetry.streams.network.ClockProbe;
import org.onsetry.streams.network.Inlet;
import org.onsetry.streams.network.Network;
import org.onsetry.streams.network.Outlet;
import org.onsetry.streams.recording.Recording;
import org.onsetry.streams.recording.Recordings;
import org.onsetry.streams.rig.Rig;
import org.onsetry.streams.sample.RawChunk;
import org.onsetry.streams.sample.StreamHeader;

/** An amplifier on another clock goes before that has answered, or a firewall blocks the answer. */
class UnprobedStreamTest {
  private final VirtualLab lab = new VirtualLab(Rig.NONE);
  private boolean clocksAnswer = true;

  @ParameterizedTest
  @CsvSource({"60000, 0.5", "-900, 0.5", "60000, 8"})
  void itsSamplesArePlacedByTheirArrivalAndHideNoLaterOnes(
      double offsetSeconds, double lifeSeconds, @TempDir Path folder) {
    Path file = folder.resolve("recording.xdf");
    Acquisition acquisition = new Acquisition(lab.runner, new Firewalled(), Rig.NONE);
    acquisition.feed("eeg");
    Amplifier unprobed;
    try (Recorder recorder = acquisition.record(file)) {
      live(0, 3);
      clocksAnswer = false;
      unprobed = live(offsetSeconds, lifeSeconds);
      clocksAnswer = true;
      live(500, 3);
    }
    Recording recording = Recordings.read(file);
    assertThat(recording.streams()).hasSize(3);
    assertThat(unprobed.worstError(recording.streams().get(1).samples(), 0)).isLessThan(0.005);
    assertThat(recording.signal().samples().count())
        .isEqualTo(recording.streams().stream().mapToInt(part -> part.samples().count()).sum());
  }

  private Amplifier live(double offsetSeconds, double seconds) {
    Amplifier amplifier = lab.start(AMP, offsetSeconds);
    lab.runner.runFor(seconds);
    amplifier.stop();
    lab.runner.runFor(1);
    return amplifier;
  }

  private final class Firewalled implements Network {
    @Override
    public Clock clock() {
      return lab.clock;
    }

    @Override
    public List<Advert> visible() {
      return lab.network.visible();
    }

    @Override
    public Inlet open(Advert advert, Runnable arrival) throws IOException {
      Inlet inlet = lab.network.open(advert, arrival);
      return clocksAnswer ? inlet : new Unanswering(inlet);
    }

    @Override
    public Outlet publish(StreamHeader header) {
      return lab.network.publish(header);
    }

    @Override
    public void close() {}
  }

  private record Unanswering(Inlet inlet) implements Inlet {
    @Override
    public StreamHeader header() {
      return inlet.header();
    }

    @Override
    public boolean waits() {
      return inlet.waits();
    }

    @Override
    public RawChunk pull() throws IOException {
      return inlet.pull();
    }

    @Override
    public Optional<ClockProbe> probe() {
      return Optional.empty();
    }

    @Override
    public void close() {
      inlet.close();
    }
  }
}

package org.onsetry.streams.acquisition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.onsetry.streams.acquisition.VirtualLab.AMP;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.onsetry.streams.acquisition.VirtualLab.Amplifier;
import org.onsetry.streams.recording.Recording;
import org.onsetry.streams.recording.Recordings;
import org.onsetry.streams.rig.Rig;

/** An amplifier on another clock goes before that has answered, or a firewall blocks the answer. */
class UnprobedStreamTest {
  private final VirtualLab lab = new VirtualLab(Rig.NONE);
  private final Cable cable = new Cable(lab.network);

  @ParameterizedTest
  @CsvSource({"60000, 0.5", "-900, 0.5", "60000, 8"})
  void itsSamplesArePlacedByTheirArrivalAndHideNoLaterOnes(
      double offsetSeconds, double lifeSeconds, @TempDir Path folder) {
    Path file = folder.resolve("recording.xdf");
    Acquisition acquisition = new Acquisition(lab.runner, cable, Rig.NONE);
    acquisition.feed("eeg");
    Amplifier unprobed;
    try (Recorder recorder = acquisition.record(file)) {
      live(0, 3);
      cable.clocksAnswer = false;
      unprobed = live(offsetSeconds, lifeSeconds);
      cable.clocksAnswer = true;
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
}

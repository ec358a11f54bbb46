package org.onsetry.streams.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.onsetry.core.agent.LockStepRunner;
import org.onsetry.core.clock.VirtualClock;
import org.onsetry.streams.Fixtures;
import org.onsetry.streams.acquisition.Acquisition;
import org.onsetry.streams.network.InProcessNetwork;
import org.onsetry.streams.recording.Recording;
import org.onsetry.streams.recording.Recordings;
import org.onsetry.streams.rig.Rig;

class ReplayTest {
  @TempDir Path folder;
  private final VirtualClock clock = new VirtualClock(1000);
  private final LockStepRunner runner = new LockStepRunner(clock);
  private final InProcessNetwork network = new InProcessNetwork(clock);

  /** Two seconds at 100 Hz, with a marker at sample 50. */
  private Recording file(String name, String channel, double firstSeconds) {
    StringBuilder text = new StringBuilder("time," + channel + ",Marker\n");
    for (int i = 0; i <= 200; i++) {
      text.append(firstSeconds + i / 100.0)
          .append(",")
          .append(i)
          .append(i == 50 && channel.equals("Cz") ? "," + name + "\n" : ",\n");
    }
    return Recordings.read(Fixtures.write(folder.resolve(name + ".csv"), text.toString()));
  }

  private Replay start(boolean loops, Recording... files) {
    Replay replay = new Replay(network, new Playlist(List.of(files)), 10, loops);
    runner.start("replay", replay);
    return replay;
  }

  private Recording record(double seconds, String... roles) {
    Path xdf = folder.resolve("heard.xdf");
    try (Acquisition acquisition = new Acquisition(runner, network, Rig.NONE)) {
      Arrays.stream(roles).forEach(acquisition::feed);
      acquisition.record(xdf);
      runner.runFor(seconds);
    }
    return Recordings.read(xdf);
  }

  @Test
  void playsSeveralStreamsOnOneClockAndLosesNoneOfTheStart() {
    Replay replay = start(false, file("eeg", "Cz", 70), file("eyes", "gaze_x", 70.5));
    runner.runFor(4);
    Recording heard = record(5, "eeg", "gaze", "markers");
    double start = replay.startSeconds().orElseThrow();
    assertThat(replay.isOver()).isTrue();
    assertThat(heard.signal().samples().values())
        .containsExactly(Fixtures.counting(0, 201, 1, i -> 0).values());
    assertThat(heard.signal().samples().times())
        .containsExactly(
            Fixtures.counting(0, 201, 1, i -> start + i / 100.0).times(), within(1e-9));
    assertThat(heard.stream("gaze").orElseThrow().samples().times()[0])
        .isCloseTo(start + 0.5, within(1e-9));
    assertThat(heard.markers().get(0).seconds()).isEqualTo(heard.signal().samples().times()[50]);
  }

  @Test
  void playsRunsOfOneDeviceInTurnAndLoops() {
    Replay replay = start(true, file("one", "Cz", 500), file("two", "Cz", 0));
    Recording heard = record(9, "eeg", "markers");
    double start = replay.startSeconds().orElseThrow();
    assertThat(network.visible()).hasSize(2);
    assertThat(heard.markers())
        .extracting(marker -> marker.label())
        .containsExactly("one", "two", "one");
    assertThat(heard.markers().stream().mapToDouble(marker -> marker.seconds() - start).toArray())
        .containsExactly(new double[] {0.5, 3.5, 6.5}, within(1e-9));
  }

  @Test
  void startsWithoutConsumersAfterTheWait() {
    Replay replay = start(false, file("one", "Cz", 0));
    assertThat(runner.runUntil(replay::isOver, 60)).isTrue();
    assertThat(clock.nowSeconds()).isCloseTo(1012, within(0.05));
  }
}

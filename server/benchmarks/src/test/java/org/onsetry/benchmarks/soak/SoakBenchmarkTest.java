package org.onsetry.benchmarks.soak;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.onsetry.testing.Subprocess;

class SoakBenchmarkTest {
  @Test
  void itsProtocolRunsAndItsAuditSeesLosses(@TempDir Path folder) throws IOException {
    Path protocol = Files.writeString(folder.resolve("soak.yaml"), SoakBenchmark.protocol(10));
    Path session = folder.resolve("session");
    Subprocess.start(
            Subprocess.onsetry(
                "run", protocol, "--participant=1", "--simulate", "--fast", "--out", session))
        .finish()
        .requireSuccess();
    SoakAudit whole = SoakAudit.of(session);
    assertThat(whole.onsetErrorsMs().values()).isNotEmpty();
    assertThat(whole.lostOnsetCount()).isZero();
    assertThat(whole.lostSampleCount()).isZero();

    Files.writeString(
        session.resolve("truth.jsonl"),
        "{\"event\": \"onset\", \"seconds\": 1030, \"cueId\": \"unreported\"}\n",
        APPEND);
    try (FileChannel recording = FileChannel.open(session.resolve("recording.xdf"), WRITE)) {
      recording.truncate(recording.size() / 2);
    }
    SoakAudit damaged = SoakAudit.of(session);
    assertThat(damaged.lostOnsetCount()).isEqualTo(1);
    assertThat(damaged.lostSampleCount()).isGreaterThan(whole.sampleCount() / 3);
  }

  @Test
  void aTrendTellsALeakFromWarmUp() {
    Trend leaking = new Trend();
    Trend settling = new Trend();
    IntStream.range(0, 60).forEach(minute -> leaking.add(60.0 * minute, 2.0 * minute));
    IntStream.range(0, 60).forEach(minute -> settling.add(60.0 * minute, Math.min(minute, 20)));
    assertThat(leaking.growthPerHour()).isEqualTo(120);
    assertThat(settling.growthPerHour()).isZero();
    assertThat(settling.bySixth(50)).containsExactly(4.5, 14.5, 20.0, 20.0, 20.0, 20.0);
  }

  @Test
  void readsWhatTheLatestCollectionLeftOnceASecond() {
    GcLog log =
        GcLog.parse(
            """
            [3ms] Using G1
            [910ms] GC(0) Pause Young (Normal) (G1 Evacuation Pause) 120M->20M(256M) 12.5ms
            Console: http://127.0.0.1:7460/
            [2310ms] GC(1) Concurrent Mark Cycle 80.1ms
            [3200ms] GC(2) Pause Remark 90M->80M(256M) 3.1ms
            [3300ms] GC(3) Pause Young (Normal) (G1 Evacuation Pause) 120M->40M(256M) 2.0ms
            [5200ms] GC(4) Pause Young (Normal) (G1 Evacuation Pause) 120M->60M(256M) 2.0ms
            """);
    assertThat(log.heapMegabytes().values())
        .containsExactly(new double[] {21, 21, 21, 42, 42}, within(0.1));
    assertThat(log.longestPauseMs()).isEqualTo(12);
  }
}

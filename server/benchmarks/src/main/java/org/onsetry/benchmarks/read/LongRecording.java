package org.onsetry.benchmarks.read;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.onsetry.benchmarks.MadeUpStreams;
import org.onsetry.streams.sample.RawChunk;
import org.onsetry.streams.sample.Samples;
import org.onsetry.streams.sample.StreamHeader;
import org.onsetry.streams.sample.StreamInfo;
import org.onsetry.streams.xdf.Xdf;

/**
 * EEG and a marker a second, laid out as the recorder does it. The amplifier's clock is far off and
 * drifts, and its stamps and clock offsets are noisy, so that a reader has all its work to do.
 */
record LongRecording(Path file, int seconds) {
  static final int CHANNELS = 64;

  private static final int RATE_HZ = 500;
  private static final int CHUNKS_A_SECOND = 4;
  private static final int OFFSET_SECONDS = 5;

  /** Where a simulated session's clock starts. */
  private static final double START_SECONDS = 1000;

  private static final double JITTER_SECONDS = 4e-4;
  private static final int EEG = 1;
  private static final int MARKERS = 2;

  long sampleCount() {
    return (long) seconds * RATE_HZ;
  }

  /** On the recorder's clock. The amplifier runs 23 ppm fast. */
  static double trueSeconds(long sample) {
    return START_SECONDS + sample / (RATE_HZ * (1 + 23e-6));
  }

  void write() throws IOException {
    StreamInfo eeg = MadeUpStreams.info("Amplifier", "EEG", CHANNELS, RATE_HZ);
    StreamInfo markers = StreamInfo.markers("Events", "events");
    SplittableRandom random = new SplittableRandom(1);
    int chunk = RATE_HZ / CHUNKS_A_SECOND;
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file), 1 << 20)) {
      out.write(Xdf.opening(Instant.EPOCH));
      out.write(Xdf.streamHeader(EEG, StreamHeader.of(eeg, false).xml()));
      out.write(Xdf.streamHeader(MARKERS, StreamHeader.of(markers, false).xml()));
      for (long next = 0; next < sampleCount(); next += chunk) {
        long first = next;
        double now = trueSeconds(first);
        if (first % (OFFSET_SECONDS * RATE_HZ) == 0) {
          out.write(Xdf.boundary());
          out.write(Xdf.clockOffset(EEG, remote(now), now - remote(now) + jitter(random) / 4));
          out.write(Xdf.clockOffset(MARKERS, now, 0));
        }
        if (first % RATE_HZ == 0) {
          out.write(Xdf.samples(MARKERS, List.of(Xdf.pack(RawChunk.of(markers, now, "tick")))));
        }
        Samples samples = MadeUpStreams.samples(first, chunk, CHANNELS);
        Arrays.setAll(samples.times(), i -> remote(trueSeconds(first + i)) + jitter(random));
        out.write(Xdf.samples(EEG, List.of(Xdf.pack(RawChunk.of(eeg, samples)))));
      }
      double end = trueSeconds(sampleCount() - 1);
      out.write(Xdf.streamFooter(EEG, remote(START_SECONDS), remote(end), sampleCount()));
      out.write(Xdf.streamFooter(MARKERS, START_SECONDS, end, seconds));
    }
  }

  private static double remote(double seconds) {
    return 100_000 + seconds * (1 + 50e-6);
  }

  private static double jitter(SplittableRandom random) {
    return random.nextDouble(-JITTER_SECONDS, JITTER_SECONDS);
  }
}

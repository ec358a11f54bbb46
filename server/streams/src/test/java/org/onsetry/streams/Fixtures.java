package org.onsetry.streams;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.onsetry.streams.rig.Rig;
import org.onsetry.streams.sample.Channel;
import org.onsetry.streams.sample.ChannelFormat;
import org.onsetry.streams.sample.Samples;
import org.onsetry.streams.sample.StreamInfo;

/** Small streams and files for tests. */
public final class Fixtures {
  private Fixtures() {}

  public static StreamInfo eeg(String name, String host, double rateHz, String... labels) {
    List<Channel> channels =
        Arrays.stream(labels).map(label -> new Channel(label, "EEG", Channel.MICROVOLTS)).toList();
    return new StreamInfo(
        name, "EEG", name + "-serial", host, rateHz, ChannelFormat.FLOAT32, channels);
  }

  /** Samples whose every value is their number. */
  public static Samples counting(int from, int to, int channelCount, IntToDoubleFunction seconds) {
    int count = to - from;
    Samples samples =
        new Samples(count, channelCount, new double[count], new float[count * channelCount]);
    for (int i = 0; i < count; i++) {
      samples.times()[i] = seconds.applyAsDouble(from + i);
      Arrays.fill(samples.values(), i * channelCount, (i + 1) * channelCount, from + i);
    }
    return samples;
  }

  /** A rig from the lines after its kind and version. */
  public static Rig rig(Path folder, String lines) {
    return Rig.read(write(folder.resolve("rig.yaml"), "kind: rig\nversion: 1\n" + lines));
  }

  public static Path write(Path file, String text) {
    return write(file, text.getBytes(StandardCharsets.UTF_8));
  }

  public static Path write(Path file, byte[] bytes) {
    try {
      Files.deleteIfExists(file); // Overwriting makes some file systems flush, which is slow.
      return Files.write(file, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

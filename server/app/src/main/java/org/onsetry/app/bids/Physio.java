package org.onsetry.app.bids;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.onsetry.app.stored.SampleTimes;
import org.onsetry.app.stored.Scan;
import org.onsetry.streams.sample.Channel;
import org.onsetry.streams.sample.StreamInfo;

/**
 * Writes a stream beside the EEG as a {@code physio} table, and as eye tracking if it has gaze.
 * BIDS wants evenly spaced rows, so each sample goes in the row of its time, with its exact time in
 * the first column. Nothing is interpolated: a row with no sample is "n/a".
 */
final class Physio implements StreamWriter {
  private static final String PREFIX = "(?i)(gaze|eye)?[ _.-]?";
  private static final String UNIT = "[ _(\\[]*(deg(rees?)?|rad|px)?[)\\]]?";
  private static final List<String> RESERVED =
      List.of("timestamp", "x_coordinate", "y_coordinate", "pupil_size");

  /** A sample goes in the next row if that is within so many rows of its time. */
  private static final double SLACK_ROWS = 1;

  private final SampleTimes times;
  private final DoubleUnaryOperator toFile;
  private final double fromSeconds;
  private final double toSeconds;
  private final int channelCount;
  private final int[] order;
  private final double startSeconds;
  private final double rateHz;
  private final Writer out;
  private long sampleCount;
  private long rowCount;
  private long crowdedCount;

  /** Writes the sidecar now. The table gets the samples of the run's span. */
  Physio(ExportedRun run, String label, Scan.Part<?> part) throws IOException {
    times = part.times();
    toFile = run::fileSeconds;
    fromSeconds = Math.max(times.firstSeconds(), run.fromSeconds());
    toSeconds = run.toSeconds();
    channelCount = part.info().channelCount();
    long first = times.floor(fromSeconds);
    startSeconds = run.fileSeconds(times.at(times.at(first) < fromSeconds ? first + 1 : first));
    rateHz = times.rateHz() * run.clockSecondsPerFileSecond();
    List<Integer> eyes = eyeChannels(part.info());
    order =
        IntStream.concat(eyes.stream().mapToInt(i -> i), IntStream.range(0, channelCount))
            .distinct()
            .toArray();
    String name = "recording-" + label + "_physio";
    Tables.writeJson(run.stem().file(name + ".json"), sidecar(part.info(), eyes.size()));
    out =
        new BufferedWriter(
            new OutputStreamWriter(
                new GZIPOutputStream(
                    Files.newOutputStream(run.stem().file(name + ".tsv.gz")), 1 << 16),
                UTF_8));
  }

  /** Horizontal gaze, vertical gaze and, if there is one, the pupil. Empty for other streams. */
  static List<Integer> eyeChannels(StreamInfo info) {
    List<Integer> found = new ArrayList<>();
    for (String pattern :
        List.of(
            PREFIX + "(x|horizontal|azimuth|yaw)" + UNIT,
            PREFIX + "(y|vertical|elevation|pitch)" + UNIT,
            "(?i)pupil[ _]?(diameter|size)?([ _]?mm)?")) {
      OptionalInt channel =
          IntStream.range(0, info.channelCount())
              .filter(i -> info.channels().get(i).label().matches(pattern))
              .findFirst();
      if (channel.isEmpty()) {
        break;
      }
      found.add(channel.getAsInt());
    }
    boolean tracker = (info.type() + info.labels()).matches("(?is).*(gaze|eye).*");
    return tracker && found.size() >= 2 ? found : List.of();
  }

  /** How many samples came too fast to get a row. */
  long crowdedCount() {
    return crowdedCount;
  }

  private ObjectNode sidecar(StreamInfo info, int eyeCount) {
    ObjectNode sidecar =
        Tables.object()
            .put("SamplingFrequency", rateHz)
            .put("StartTime", startSeconds)
            .put("PhysioType", eyeCount > 0 ? "eyetrack" : "generic");
    if (eyeCount > 0) {
      boolean ours = info.channels().get(order[0]).label().equals("gaze_x_deg");
      sidecar
          .put("RecordedEye", "cyclopean")
          .put("SampleCoordinateSystem", ours ? "eye-in-head" : "custom")
          .put(
              "SampleCoordinateSystemDescription",
              ours
                  ? "Degrees from straight ahead of the head: x to the right, y up."
                  : "As the eye tracker sent them.");
    }
    List<String> columns = new ArrayList<>(RESERVED.subList(0, 1 + eyeCount));
    columns.addAll(
        Tables.distinct(
            Arrays.stream(order, eyeCount, order.length)
                .mapToObj(i -> info.channels().get(i).label())
                .map(label -> label.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "_"))
                .toList(),
            RESERVED));
    columns.forEach(sidecar.putArray("Columns")::add);
    sidecar
        .putObject("timestamp")
        .put("Description", "When the sample was taken, on the time axis of the run's events.")
        .put("Units", "s");
    for (int i = 0; i < order.length; i++) {
      Channel channel = info.channels().get(order[i]);
      String what = i == 2 && eyeCount == 3 ? "Pupil diameter: channel \"" : "Channel \"";
      sidecar
          .putObject(columns.get(i + 1))
          .put("Description", what + channel.label() + "\".")
          .put("Units", channel.unit().isEmpty() ? "arbitrary" : channel.unit());
    }
    return sidecar;
  }

  @Override
  public void add(double[] values, int count) {
    try {
      for (int i = 0; i < count; i++) {
        double seconds = times.at(sampleCount++);
        if (seconds >= fromSeconds && seconds < toSeconds) {
          write(toFile.applyAsDouble(seconds), values, i * channelCount);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void write(double seconds, double[] values, int offset) throws IOException {
    double row = (seconds - startSeconds) * rateHz;
    if (row < rowCount - SLACK_ROWS) {
      crowdedCount++;
      return;
    }
    // A little under a row, so that one lost sample leaves one empty row.
    if (row > rowCount + 0.9 * SLACK_ROWS) {
      for (; rowCount < Math.round(row); rowCount++) {
        out.write(Tables.number(startSeconds + rowCount / rateHz));
        out.write("\tn/a".repeat(order.length) + "\n");
      }
    }
    out.write(Tables.number(seconds));
    for (int channel : order) {
      double value = values[offset + channel];
      out.write('\t');
      out.write(
          !Double.isFinite(value)
              ? "n/a"
              : value == (float) value ? Float.toString((float) value) : Double.toString(value));
    }
    out.write('\n');
    rowCount++;
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}

package org.onsetry.app.gaze;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onsetry.app.plot.Numbers;
import org.onsetry.core.input.BadInputException;
import org.onsetry.signal.eye.GazeTrace;
import org.onsetry.signal.eye.Pupil;
import org.onsetry.signal.series.Series;
import org.onsetry.streams.channel.ChannelNames;
import org.onsetry.streams.recording.RecordedStream;
import org.onsetry.streams.sample.Channel;
import org.onsetry.streams.sample.Samples;
import org.onsetry.streams.sample.StreamInfo;

/** Finds the eyes among a stream's channels, under the names that trackers and people give them. */
final class GazeChannels {
  private static final String ANGLE_UNIT = "(deg(rees?)?|°|dva|rad(ians?)?|px|pix(els?)?)?";
  private static final Pattern X =
      Pattern.compile("(gaze|eye)?(x|horizontal|azimuth|yaw)" + ANGLE_UNIT);
  private static final Pattern Y =
      Pattern.compile("(gaze|eye)?(y|vertical|elevation|pitch)" + ANGLE_UNIT);
  private static final Pattern PUPIL = Pattern.compile("pupil(diameter|size)?(mm|px)?");
  private static final Pattern DEGREES = Pattern.compile(".*(deg(rees?)?|°|dva)");
  private static final Pattern RADIANS = Pattern.compile(".*rad(ians?)?");
  private static final Pattern PIXELS = Pattern.compile(".*(px|pix(els?)?)");

  private final Path file;
  private final StreamInfo info;
  private final Samples samples;
  private final List<String> keys;

  GazeChannels(Path file, RecordedStream stream) {
    this.file = file;
    info = stream.info();
    samples = stream.samples();
    keys = info.labels().stream().map(GazeChannels::key).toList();
  }

  double[] times() {
    return Arrays.copyOf(samples.times(), samples.count());
  }

  /**
   * Angles from the two named channels or, with none named, from those that look like angles or
   * like a direction.
   */
  GazeTrace trace(List<String> named, OptionalDouble degreesPerUnit, Consumer<String> warnings) {
    OptionalInt x = named.isEmpty() ? find(X) : OptionalInt.of(require(named.get(0)));
    OptionalInt y = named.isEmpty() ? find(Y) : OptionalInt.of(require(named.get(1)));
    GazeTrace trace =
        x.isPresent() && y.isPresent()
            ? new GazeTrace(
                times(),
                degrees(x.getAsInt(), degreesPerUnit, warnings),
                degrees(y.getAsInt(), degreesPerUnit, warnings))
            : vectors("gaze_direction")
                .map(v -> GazeTrace.ofDirections(times(), v[0], v[1], v[2]))
                .orElseThrow(
                    () ->
                        new BadInputException(
                            file
                                + ": no channels look like gaze. Name the horizontal and the vertical one with --channels X,Y, from: "
                                + String.join(", ", info.labels())
                                + "."));
    return pupil().map(trace::whereSeen).orElse(trace);
  }

  Optional<double[]> pupil() {
    return find(PUPIL).stream()
        .mapToObj(samples::channel)
        .findFirst()
        .or(
            () ->
                channel("left_pupil")
                    .flatMap(
                        left -> channel("right_pupil").map(right -> Pupil.combine(left, right))));
  }

  /** The channels with this name and _x, _y and _z, if there are all three. */
  Optional<double[][]> vectors(String name) {
    double[][] axes =
        Stream.of("x", "y", "z")
            .flatMap(axis -> channel(name + axis).stream())
            .toArray(double[][]::new);
    return axes.length == 3 ? Optional.of(axes) : Optional.empty();
  }

  private double[] degrees(int channel, OptionalDouble degreesPerUnit, Consumer<String> warnings) {
    double[] values = samples.channel(channel);
    double scale = degreesPerUnit.orElseGet(() -> scaleOf(channel, values, warnings));
    return Arrays.stream(values).map(value -> scale * value).toArray();
  }

  private double scaleOf(int channel, double[] values, Consumer<String> warnings) {
    Channel described = info.channels().get(channel);
    String clue = key(described.unit().isEmpty() ? described.label() : described.unit());
    if (DEGREES.matcher(clue).matches()) {
      return 1;
    }
    if (RADIANS.matcher(clue).matches()) {
      return Math.toDegrees(1);
    }
    double typical = Series.median(Arrays.stream(Series.finite(values)).map(Math::abs).toArray());
    if (!described.unit().isEmpty() || PIXELS.matcher(clue).matches() || typical > 90) {
      throw new BadInputException(
          String.format(
              "%s: \"%s\" is not in degrees (it is typically %s %s). Give the visual angle of one unit with --degrees-per-unit.",
              file,
              described.label(),
              Numbers.brief(typical),
              described.unit().isEmpty() ? "units" : described.unit()));
    }
    warnings.accept(
        "\""
            + described.label()
            + "\" has no unit, and is taken as degrees. If it is not, give --degrees-per-unit.");
    return 1;
  }

  private Optional<double[]> channel(String label) {
    int index = keys.indexOf(key(label));
    return index < 0 ? Optional.empty() : Optional.of(samples.channel(index));
  }

  private OptionalInt find(Pattern pattern) {
    return IntStream.range(0, keys.size())
        .filter(i -> pattern.matcher(keys.get(i)).matches())
        .findFirst();
  }

  private int require(String label) {
    return ChannelNames.require(file, info.labels(), label);
  }

  private static String key(String label) {
    return label.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\d°]", "");
  }
}

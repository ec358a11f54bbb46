package org.onsetry.app.gaze;

import com.google.auto.service.AutoService;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onsetry.app.cli.Subcommand;
import org.onsetry.app.cli.Terminal;
import org.onsetry.app.plot.Numbers;
import org.onsetry.core.input.BadInputException;
import org.onsetry.signal.eye.GazeTrace;
import org.onsetry.signal.eye.Pupil;
import org.onsetry.signal.series.Series;
import org.onsetry.streams.recording.Recording;
import org.onsetry.streams.recording.Recordings;
import org.onsetry.streams.rig.Rig;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code onsetry gaze}. */
@AutoService(Subcommand.class)
@Command(name = "gaze", description = "Find the saccades, fixations and blinks in a recording.")
public final class GazeCommand implements Subcommand {
  @Parameters(paramLabel = "FILE", description = "A recording with gaze angles or directions.")
  private Path file = Path.of("");

  @Option(
      names = "--channels",
      split = ",",
      paramLabel = "X,Y",
      hideParamSyntax = true,
      description = "The horizontal and the vertical channel, if their names do not tell.")
  private List<String> named = new ArrayList<>();

  @Option(
      names = "--degrees-per-unit",
      paramLabel = "ANGLE",
      description = "The visual angle of one unit, such as a pixel.")
  private @Nullable Double degreesPerUnit;

  @Option(
      names = "--rig",
      paramLabel = "FILE",
      description = "Says which stream is the gaze, and names its channels.")
  private @Nullable Path rigFile;

  @Option(names = "--json", description = "Print one JSON document, with every event.")
  private boolean json;

  @Override
  public int run(Terminal terminal) {
    if (!named.isEmpty() && named.size() != 2) {
      throw new BadInputException(
          "--channels is \""
              + String.join(",", named)
              + "\". Name two: the horizontal, then the vertical.");
    }
    if (degreesPerUnit != null && !(degreesPerUnit > 0 && degreesPerUnit <= 360)) {
      throw new BadInputException(
          "--degrees-per-unit is " + degreesPerUnit + ". Give an angle above 0, up to 360.");
    }
    Consumer<String> warnings = warning -> terminal.progress("%s: %s", file, warning);
    Recording recording = Recordings.read(file, rigFile == null ? Rig.NONE : Rig.read(rigFile));
    recording.warnings().forEach(warnings);
    GazeChannels channels =
        new GazeChannels(file, recording.stream("gaze").orElseGet(recording::signal));
    GazeTrace trace =
        channels.trace(
            named,
            degreesPerUnit == null ? OptionalDouble.empty() : OptionalDouble.of(degreesPerUnit),
            warnings);
    requireOrder(trace.times());
    GazeResult result = GazeResult.of(trace, channels);
    if (result.trackedShare() < 0.5) {
      warnings.accept(
          "the eyes were tracked in only "
              + Numbers.fixed(100 * result.trackedShare(), 0)
              + " % of the samples.");
    }
    if (json) {
      terminal.printJson(result);
    } else {
      summarise(result, terminal);
    }
    return 0;
  }

  private void requireOrder(double[] times) {
    for (int i = 1; i < times.length; i++) {
      if (times[i] < times[i - 1]) {
        throw new BadInputException(
            String.format(
                "%s: time goes back from %s s to %s s at sample %d. Sort the samples, or split the file there.",
                file, times[i - 1], times[i], i + 1));
      }
    }
  }

  private static void summarise(GazeResult result, Terminal terminal) {
    terminal.print("Tracked:   %.1f %% of the samples", 100 * result.trackedShare());
    terminal.print(
        "Saccades:  %s",
        count(result.saccades().stream().map(GazeResult.Saccade::amplitudeDegrees), "°"));
    terminal.print(
        "Fixations: %s",
        count(result.fixations().stream().map(f -> 1000 * (f.end() - f.start())), " ms"));
    terminal.print(
        "Blinks:    %s",
        count(result.blinks().stream().map(b -> 1000 * (b.end() - b.start())), " ms"));
    Pupil pupil = result.pupil();
    if (pupil != null) {
      terminal.print(
          "Pupil:     mean %.2f, SD %.2f, index of pupillary activity %.2f Hz",
          pupil.mean(), pupil.deviation(), pupil.activityHz());
    }
  }

  private static String count(Stream<Double> sizes, String unit) {
    double[] all = sizes.mapToDouble(Double::doubleValue).toArray();
    return all.length == 0
        ? "none"
        : all.length + ", median " + Numbers.brief(Series.median(all)) + unit;
  }
}

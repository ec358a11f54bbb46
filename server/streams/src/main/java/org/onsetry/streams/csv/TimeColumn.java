package org.onsetry.streams.csv;

import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.TemporalAccessor;
import java.util.Comparator;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.stream.IntStream;
import org.onsetry.streams.timing.Timeline;

/** Reads a table's times, and works out its rate. */
final class TimeColumn {
  /** Steps are averaged over this many samples, since times are often rounded to milliseconds. */
  private static final int LAG = 32;

  private static final double MIN_EVEN_SHARE = 0.85;

  private final NumberStyle style;
  private final double secondsPerUnit;
  private final boolean statesUnit;

  TimeColumn(String name, NumberStyle style) {
    this.style = style;
    Matcher matcher = Table.TIME.matcher(name);
    String unit =
        matcher.matches() && matcher.group(1) != null
            ? matcher.group(1).toLowerCase(Locale.ROOT)
            : "";
    statesUnit = !unit.isEmpty() || name.equalsIgnoreCase("seconds");
    secondsPerUnit =
        switch (unit) {
          case "", "s", "sec", "seconds" -> 1;
          case "ms" -> 1e-3;
          case "ns" -> 1e-9;
          default -> 1e-6;
        };
  }

  boolean statesUnit() {
    return statesUnit;
  }

  /** A number, or an ISO date and time, which is UTC unless it says otherwise. NaN if neither. */
  double seconds(String cell) {
    OptionalDouble number = style.parse(cell);
    if (number.isPresent()) {
      return number.getAsDouble() * secondsPerUnit;
    }
    try {
      TemporalAccessor parsed =
          DateTimeFormatter.ISO_DATE_TIME.parseBest(
              cell.replace(' ', 'T'), OffsetDateTime::from, LocalDateTime::from);
      OffsetDateTime time =
          parsed instanceof LocalDateTime local
              ? local.atOffset(ZoneOffset.UTC)
              : (OffsetDateTime) parsed;
      return time.toEpochSecond() + time.getNano() * 1e-9;
    } catch (DateTimeParseException e) {
      return Double.NaN;
    }
  }

  /** The usual step from one row to the next; NaN with fewer than two. */
  static double usualStep(double[] times) {
    int lag = Math.max(1, Math.min(LAG, times.length / 4));
    double[] steps =
        IntStream.range(lag, times.length)
            .mapToDouble(i -> (times[i] - times[i - lag]) / lag)
            .sorted()
            .toArray();
    return steps.length == 0 ? Double.NaN : steps[(steps.length - 1) / 2];
  }

  /**
   * The nominal rate: the measured one, or a whole number close to it. It is 0 if there is none.
   */
  static double rateHz(double[] times) {
    double step = usualStep(times);
    long evenCount =
        IntStream.range(1, times.length)
            .mapToDouble(i -> (times[i] - times[i - 1]) / step)
            .filter(steps -> Math.abs(steps - 1) <= 0.5 || Math.abs(steps) < 0.05)
            .count();
    if (!(step > 1e-9) || evenCount < MIN_EVEN_SHARE * (times.length - 1)) {
      return 0;
    }
    double rateHz =
        1
            / timeline(times, 1 / step).finish().stream()
                .max(Comparator.comparingLong(Timeline.Run::count))
                .orElseThrow()
                .stepSeconds();
    if (!(rateHz > 1e-6 && rateHz < 1e9)) {
      return 0;
    }
    return Math.abs(rateHz - Math.rint(rateHz)) < 1e-3 * rateHz ? Math.rint(rateHz) : rateHz;
  }

  static Timeline timeline(double[] times, double rateHz) {
    Timeline timeline = new Timeline(rateHz);
    for (double seconds : times) {
      timeline.add(seconds);
    }
    return timeline;
  }
}

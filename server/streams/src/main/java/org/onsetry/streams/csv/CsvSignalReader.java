package org.onsetry.streams.csv;

import de.siegmar.fastcsv.reader.CsvParseException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.onsetry.core.input.BadInputException;
import org.onsetry.core.input.TextFiles;
import org.onsetry.streams.channel.ChannelTypes;
import org.onsetry.streams.csv.Table.Row;
import org.onsetry.streams.file.RecordingSink;
import org.onsetry.streams.file.StreamSink;
import org.onsetry.streams.file.Streams;
import org.onsetry.streams.sample.Channel;
import org.onsetry.streams.sample.Marker;
import org.onsetry.streams.sample.StreamInfo;

/** Reads a table with a row for each sample: a time, channels, and perhaps markers. */
public final class CsvSignalReader {
  private static final Pattern MARKER =
      Pattern.compile(
          "(?i)(marker|event|trigger|stim(ulus)?|annotation|label)s?[ _]?\\d*(?: \\(.*\\))?");

  /** How many rows decide the style of numbers, and what each column holds. */
  private static final int SAMPLE_ROWS = 2000;

  /** No EEG or gaze is this slow, so the times are in some other unit. */
  private static final double SLOWEST_STEP_SECONDS = 0.4;

  /** Rows in a run that carry the same marker. */
  private record Mark(int firstRow, int rowCount, String label) {}

  private final Path file;
  private final Table table;
  private final RecordingSink sink;
  private final NumberStyle style;
  private final TimeColumn clock;
  private final List<Integer> signalColumns = new ArrayList<>();
  private final List<Integer> markerColumns = new ArrayList<>();
  private final List<List<Mark>> marks = new ArrayList<>();
  private final DoubleStream.Builder times = DoubleStream.builder();
  private final DoubleStream.Builder values = DoubleStream.builder();
  private int rowCount;

  private CsvSignalReader(Path file, Table table, RecordingSink sink) {
    this.file = file;
    this.table = table;
    this.sink = sink;
    List<Row> sample = table.rows().limit(SAMPLE_ROWS).toList();
    List<String> stamps = sample.stream().map(row -> row.cell(table.timeColumn())).toList();
    List<String> others =
        sample.stream()
            .flatMap(
                row ->
                    IntStream.range(0, row.cells().size())
                        .filter(i -> i != table.timeColumn())
                        .mapToObj(row::cell))
            .toList();
    Optional<NumberStyle> ofTimes = NumberStyle.provenBy(stamps);
    style =
        NumberStyle.provenBy(others)
            .orElseGet(() -> unproven(others, ofTimes.orElse(NumberStyle.POINT)));
    clock = new TimeColumn(timeName(), ofTimes.orElse(style));
    for (int column = 0; column < table.names().size(); column++) {
      if (column != table.timeColumn()) {
        classify(column, sample);
      }
    }
  }

  /** Whether this start of a text has a header row with a time. */
  public static boolean recognises(String start) {
    return Table.find(start).isPresent();
  }

  public static void read(Path file, RecordingSink sink) {
    Table table =
        Table.find(TextFiles.read(file))
            .orElseThrow(
                () ->
                    new BadInputException(
                        file + ": no column is named \"time\". Name the column of seconds so."));
    try {
      CsvSignalReader reader = new CsvSignalReader(file, table.withUnitsRow(file), sink);
      reader.readRows();
      reader.deliver();
    } catch (CsvParseException e) {
      throw new BadInputException(
          file + ": it is not a sound table (" + e.getMessage() + "). Check its quotes.", e);
    }
  }

  /** Takes the times' style for the values too, unless that could be wrong by a factor of 1000. */
  private NumberStyle unproven(List<String> cells, NumberStyle ofTimes) {
    for (String cell : cells) {
      if (ofTimes.takesForThousands(cell)) {
        throw new BadInputException(
            file
                + ": \""
                + cell
                + "\" could be a fraction or thousands. Save it with decimal points and no thousands separators.");
      }
    }
    return ofTimes;
  }

  private String timeName() {
    return table.names().get(table.timeColumn());
  }

  private void classify(int column, List<Row> sample) {
    String name = table.names().get(column);
    List<String> filled =
        sample.stream()
            .map(row -> row.cell(column))
            .filter(cell -> !NumberStyle.isMissing(cell))
            .toList();
    if (MARKER.matcher(name).matches()) {
      markerColumns.add(column);
      marks.add(new ArrayList<>());
    } else if (name.isEmpty() || name.matches("Unnamed: \\d+")) {
      if (column > 0 && !filled.isEmpty()) { // The first is a data frame's row number.
        sink.warn("Column " + (column + 1) + " has no name, and was left out.");
      }
    } else if (!filled.isEmpty()
        && filled.stream()
            .noneMatch(
                cell ->
                    cell.matches("[+−-]?[\\d.,]+([eE][+-]?\\d+)? ?\\D{0,4}")
                        || style.parse(cell).isPresent())) {
      sink.warn(
          "Column \""
              + name
              + "\" holds text, and was left out. To read it as events, name it Marker.");
    } else {
      signalColumns.add(column);
    }
  }

  private void readRows() {
    if (signalColumns.isEmpty()) {
      throw new BadInputException(
          file
              + ": it has no column of numbers beside \""
              + timeName()
              + "\". Add a column for each channel.");
    }
    int neededCells = Math.max(table.timeColumn(), signalColumns.get(signalColumns.size() - 1)) + 1;
    Row untimed = null;
    for (Iterator<Row> rows = table.rows().iterator(); rows.hasNext(); ) {
      Row row = rows.next();
      double seconds = clock.seconds(row.cell(table.timeColumn()));
      if (!rows.hasNext()
          && rowCount > 0
          && !table.text().endsWith("\n")
          && row.cells().size() < neededCells) {
        sink.warn("Line " + row.line() + " is cut off, and was skipped.");
      } else if (!(Math.abs(seconds) < 1e19)) {
        untimed = untimed == null ? row : untimed;
      } else if (untimed != null) {
        throw notATime(untimed);
      } else if (row.cells().stream()
          .skip(table.names().size())
          .anyMatch(cell -> !cell.isEmpty())) {
        throw error(
            row,
            "it has "
                + row.cells().size()
                + " cells, but the header has "
                + table.names().size()
                + ". If its numbers have decimal commas, separate the cells with semicolons.");
      } else {
        add(row, seconds);
      }
    }
    if (rowCount == 0) {
      throw untimed != null
          ? notATime(untimed)
          : new BadInputException(file + ": it has a header, but no samples.");
    }
    if (untimed != null) {
      sink.warn("The lines from " + untimed.line() + " on have no time, and were skipped.");
    }
  }

  private void add(Row row, double seconds) {
    times.add(seconds);
    for (int column : signalColumns) {
      OptionalDouble value = style.parse(row.cell(column));
      if (value.isEmpty()) {
        throw error(
            row,
            table.names().get(column)
                + " is \""
                + row.cell(column)
                + "\". Write a number as in the rows above, or leave it empty.");
      }
      values.add(value.getAsDouble());
    }
    for (int i = 0; i < markerColumns.size(); i++) {
      String cell = row.cell(markerColumns.get(i));
      OptionalDouble code = style.parse(cell);
      if (code.isPresent() && !(Math.abs(code.getAsDouble()) > 0)) {
        continue;
      }
      String label =
          code.isPresent()
              ? Marker.labelOf(code.getAsDouble())
              : Normalizer.normalize(cell, Normalizer.Form.NFC);
      List<Mark> column = marks.get(i);
      Mark last = column.isEmpty() ? null : column.get(column.size() - 1);
      if (last != null && last.label.equals(label) && last.firstRow + last.rowCount == rowCount) {
        column.set(column.size() - 1, new Mark(last.firstRow, last.rowCount + 1, label));
      } else {
        column.add(new Mark(rowCount, 1, label));
      }
    }
    rowCount++;
  }

  private void deliver() {
    double[] stamps = times.build().toArray();
    List<Channel> channels =
        signalColumns.stream()
            .map(column -> ChannelColumns.named(table.names().get(column)))
            .toList();
    String type = Streams.typeOf(channels);
    double step = TimeColumn.usualStep(stamps);
    if (step <= 0) {
      throw new BadInputException(
          file
              + ": the times in \""
              + timeName()
              + "\" do not increase. Sort the rows by time, and save the times with all their digits.");
    }
    if (step > SLOWEST_STEP_SECONDS && !clock.statesUnit() && !type.isEmpty()) {
      throw new BadInputException(
          file
              + ": the rows are "
              + (float) step
              + " apart in \""
              + timeName()
              + "\", which is slow for seconds. Name the column time_s, time_ms or time_us.");
    }
    double[] numbers = values.build().toArray();
    StreamInfo info =
        Streams.signal(
            file,
            "",
            type,
            TimeColumn.rateHz(stamps),
            type.equals(ChannelTypes.EEG)
                ? ChannelColumns.inMicrovolts(channels, numbers, sink)
                : channels);
    StreamSink out = sink.add(info);
    out.values(numbers, rowCount);
    if (info.nominalRateHz() > 0 && out.dejitters()) {
      var timeline = TimeColumn.timeline(stamps, info.nominalRateHz());
      Streams.addTimes(sink, out, info.name(), timeline);
      int row = 0;
      for (var run : timeline.finish()) {
        for (long i = 0; i < run.count(); i++) {
          stamps[row++] = run.firstSeconds() + i * run.stepSeconds();
        }
      }
    } else {
      Arrays.stream(stamps).forEach(seconds -> out.times(1, seconds, 0));
    }
    Streams.addMarkers(
        sink,
        file,
        marks.stream()
            .flatMap(List::stream)
            .map(
                mark ->
                    new Marker(
                        stamps[mark.firstRow],
                        mark.rowCount > 1 ? mark.rowCount * step : 0,
                        mark.label))
            .toList());
  }

  private BadInputException notATime(Row row) {
    return error(
        row,
        timeName()
            + " is \""
            + row.cell(table.timeColumn())
            + "\". Write seconds, or a date and time such as 2026-01-31 14:00:00.004.");
  }

  private BadInputException error(Row row, String problem) {
    return new BadInputException(file + ":" + row.line() + ": " + problem);
  }
}

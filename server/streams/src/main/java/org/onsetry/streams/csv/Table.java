package org.onsetry.streams.csv;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.onsetry.core.input.BadInputException;

/**
 * Where the table is in a text, whatever its separator and whatever titles stand above it.
 *
 * @param headerLine from 1
 */
record Table(String text, char separator, long headerLine, List<String> names, int timeColumn) {
  /** Its group is the unit. */
  static final Pattern TIME =
      Pattern.compile(
          "(?iu)(?:(?:lsl[ _]?)?time(?:[ _]?stamp)?s?|t|seconds)(?:[ _]*[(\\[]?(s|sec|seconds|ms|[uµμ]s|ns)[)\\]]?)?");

  private static final int MAX_TITLE_ROWS = 50;

  /** A row that is not blank, with its cells stripped. */
  record Row(long line, List<String> cells) {
    /** Not so a row that starts with a spreadsheet's error, such as "#REF!". */
    boolean isComment() {
      return cell(0).startsWith("#") && !cell(0).matches("#[A-Z/0]+[!?]?|##+");
    }

    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }
  }

  /** The header is the first row in which a cell names the time. */
  static Optional<Table> find(String text) {
    Table best = null;
    for (char separator : ",;\t|".toCharArray()) {
      try {
        Row header =
            rows(text, separator)
                .limit(MAX_TITLE_ROWS)
                .filter(row -> row.cells.size() > 1 && timeColumn(row) >= 0)
                .findFirst()
                .orElse(null);
        if (header != null && (best == null || header.cells.size() > best.names.size())) {
          best = new Table(text, separator, header.line, header.cells, timeColumn(header));
        }
      } catch (CsvParseException notWithThisSeparator) {
        // Another separator may fit.
      }
    }
    return Optional.ofNullable(best);
  }

  /** If the row below the header holds units, makes them part of the names. */
  Table withUnitsRow(Path file) {
    Row units = rows().findFirst().orElse(null);
    if (units == null || !units.cells.stream().allMatch(cell -> cell.matches("\\D{0,12}"))) {
      return this;
    }
    List<String> full = new ArrayList<>(names);
    for (int i = 0; i < full.size(); i++) {
      String unit = units.cell(i).replaceAll("[()\\[\\]]", "");
      String name = names.get(i) + " (" + unit + ")";
      if (!NumberStyle.isMissing(unit) && (i != timeColumn || TIME.matcher(name).matches())) {
        full.set(i, name);
      } else if (i == timeColumn && isForeignToSeconds(unit)) {
        throw new BadInputException(
            "%s:%d: the time is in \"%s\". Give it in s, ms, us or ns."
                .formatted(file, units.line, unit));
      }
    }
    return new Table(text, separator, units.line, full, timeColumn);
  }

  /** Dates and times of day say their own unit. */
  private boolean isForeignToSeconds(String unit) {
    return !NumberStyle.isMissing(unit)
        && !TIME.matcher("time (" + unit + ")").matches()
        && !unit.matches("(?i)-|se[ckg].*|unix|utc")
        && rows().skip(1).limit(1).noneMatch(row -> row.cell(timeColumn).contains(":"));
  }

  /** The rows below the header, without comments or repeats of the header. */
  Stream<Row> rows() {
    return rows(text, separator)
        .filter(row -> row.line > headerLine && !row.isComment() && !row.cells.equals(names));
  }

  private static Stream<Row> rows(String text, char separator) {
    return CsvReader.builder()
        .fieldSeparator(separator)
        .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
        .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
        .trimWhitespacesAroundQuotes(false)
        .ofCsvRecord(text)
        .stream()
        .map(Table::row)
        .filter(row -> !row.cells.stream().allMatch(String::isEmpty));
  }

  private static Row row(CsvRecord record) {
    return new Row(
        record.getStartingLineNumber(), record.getFields().stream().map(Table::clean).toList());
  }

  /** Also takes off the quotes of a cell that has a space before them. */
  private static String clean(String cell) {
    String bare = cell.replace('\u00a0', ' ').replace('\u202f', ' ').strip();
    return bare.length() > 1 && bare.startsWith("\"") && bare.endsWith("\"")
        ? bare.substring(1, bare.length() - 1)
        : bare;
  }

  private static int timeColumn(Row row) {
    for (int i = 0; i < row.cells.size(); i++) {
      if (TIME.matcher(row.cells.get(i).replaceFirst("^#\\s*", "")).matches()) {
        return i;
      }
    }
    return -1;
  }
}

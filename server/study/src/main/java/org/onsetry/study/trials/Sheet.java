package org.onsetry.study.trials;

import com.google.common.base.CharMatcher;
import com.google.common.primitives.Doubles;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.onsetry.core.input.BadInputException;
import org.onsetry.core.input.TextFiles;
import org.onsetry.core.yaml.Place;
import org.onsetry.core.yaml.YamlValue;
import org.onsetry.study.language.Limits;
import org.onsetry.study.language.Problems;
import org.onsetry.study.language.Variables;

/**
 * A trial list as a spreadsheet saves it: with commas, semicolons or tabs, and perhaps with decimal
 * commas, a title above the header, and empty rows and columns.
 */
final class Sheet {
  private static final Pattern DECIMAL_COMMA =
      Pattern.compile("[+-]?\\d+,\\d+(\\h*(ms|s|min|[cm]?m|deg|°))?");

  /** Where commas do not say which they are, 1,500 may as well be a thousand and a half. */
  private static final Pattern THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2},\\d{3}(\\D.*)?");

  private static final CharMatcher BLANKS = CharMatcher.whitespace();

  private final Path file;
  private final char separator;
  private final List<CsvRecord> records;
  private final int header;
  private final long known;

  private Sheet(Path file, String text, char separator, Set<String> expected) {
    this.file = file;
    this.separator = separator;
    records =
        CsvReader.builder()
            .fieldSeparator(separator)
            .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
            .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
            .trimWhitespacesAroundQuotes(true)
            .ofCsvRecord(text)
            .stream()
            .filter(record -> width(record) > 0 && !record.getField(0).startsWith("sep="))
            .toList();
    // A title comes before the header, and has fewer of the names that the protocol uses.
    int best = 0;
    for (int row = 1; row < Math.min(records.size(), 20); row++) {
      long more = known(records.get(row), expected) - known(records.get(best), expected);
      boolean isTitle = known(records.get(best), expected) == 0 && width(records.get(best)) == 1;
      if (more > 0 || (isTitle && width(records.get(row)) > 1)) {
        best = row;
      }
    }
    header = best;
    known = records.isEmpty() ? 0 : known(records.get(header), expected);
  }

  /**
   * The rows, each by its columns' names in lower case.
   *
   * @param expected names that the header is likely to have
   */
  static List<Map<String, YamlValue>> read(Path file, Set<String> expected) {
    String text = TextFiles.read(file, Limits.TEXT_BYTES);
    if (text.indexOf('\0') >= 0) {
      throw new BadInputException(file + ": this is not text. Save the sheet as CSV.");
    }
    List<Sheet> readings = new ArrayList<>();
    CsvParseException failure = null;
    for (char separator : ",;\t|".toCharArray()) {
      try {
        if (separator == ',' || text.indexOf(separator) >= 0) {
          readings.add(new Sheet(file, text, separator, expected));
        }
      } catch (CsvParseException e) {
        // Quotes that make no sense are also what a wrong guess at the separator looks like.
        failure = e;
      }
    }
    Optional<Sheet> best =
        readings.stream()
            .max(
                Comparator.<Sheet>comparingLong(sheet -> sheet.known)
                    .thenComparingLong(Sheet::headerWidth));
    if (failure != null && best.filter(sheet -> sheet.known > 0).isEmpty()) {
      throw new BadInputException(
          file + ": " + failure.getMessage() + ". A cell in quotes must end at its closing quote.",
          failure);
    }
    return best.orElseThrow().rows();
  }

  private long headerWidth() {
    return records.isEmpty() ? 0 : width(records.get(header));
  }

  private List<Map<String, YamlValue>> rows() {
    if (records.size() <= header + 1) {
      throw new BadInputException(
          file + ": it has no trials. Put a row for each under the header.");
    }
    CsvRecord top = records.get(header);
    List<String> names = top.getFields().stream().map(Variables::canonical).toList();
    Problems problems = new Problems();
    for (int column = 0; column < names.size(); column++) {
      if (!names.get(column).isEmpty() && names.indexOf(names.get(column)) < column) {
        problems.add(
            place(top, column, names.get(column)).error("two columns have this name. Rename one."));
      }
    }
    List<Map<String, YamlValue>> rows = new ArrayList<>();
    for (CsvRecord record : records.subList(header + 1, records.size())) {
      if (!record.getFields().equals(top.getFields())) {
        problems.check(() -> rows.add(row(record, names)));
      }
    }
    problems.throwIfAny();
    requireATrialLast(rows, names.size());
    return rows;
  }

  /** An open quote swallows the rest of a file, and a row of totals is no trial. */
  private void requireATrialLast(List<Map<String, YamlValue>> rows, int columnCount) {
    CsvRecord last = records.get(records.size() - 1);
    String end = last.getField(last.getFieldCount() - 1);
    if (end.endsWith("\n") || (end.contains("\n") && last.getFieldCount() < columnCount)) {
      throw place(last, last.getFieldCount() - 1, "")
          .error("a quote opens here and never closes. Close it.");
    }
    if (rows.size() > 2
        && last.getFields().stream()
            .anyMatch(cell -> cell.matches("(?i)\\h*(grand )?(total|sum)s?:?\\h*"))
        && rows.get(0).keySet().stream().anyMatch(column -> endsInItsSum(rows, column))) {
      throw place(last, 0, "")
          .error("this looks like a row of totals. Remove it, or move it up if it is a trial.");
    }
  }

  private static boolean endsInItsSum(List<Map<String, YamlValue>> rows, String column) {
    double[] numbers =
        rows.stream()
            .map(row -> row.get(column))
            .map(cell -> cell != null && cell.isText() ? Doubles.tryParse(cell.text()) : null)
            .mapToDouble(number -> number == null ? Double.NaN : number)
            .toArray();
    double last = numbers[numbers.length - 1];
    return last != 0 && Math.abs(Arrays.stream(numbers).sum() - 2 * last) <= 0.005 * Math.abs(last);
  }

  private Map<String, YamlValue> row(CsvRecord record, List<String> names) {
    Map<String, YamlValue> row = new LinkedHashMap<>();
    for (int column = 0; column < Math.max(names.size(), record.getFieldCount()); column++) {
      String name = column < names.size() ? names.get(column) : "";
      String cell = column < record.getFieldCount() ? BLANKS.trimFrom(record.getField(column)) : "";
      Place place = place(record, column, name);
      if (!name.isEmpty()) {
        row.put(
            name,
            cell.isEmpty() ? YamlValue.empty(place) : YamlValue.ofText(place, withPoint(cell)));
      } else if (!cell.isEmpty() && column >= names.size()) {
        throw place.error(
            "\""
                + cell
                + "\" has no heading. Put quotes around cells that hold '"
                + separator
                + "'.");
      }
    }

    return row;
  }

  private String withPoint(String cell) {
    boolean ambiguous = separator != ';' && THOUSANDS.matcher(cell).matches();
    return DECIMAL_COMMA.matcher(cell).matches() && !ambiguous ? cell.replace(',', '.') : cell;
  }

  private Place place(CsvRecord record, int column, String name) {
    return new Place(file, (int) record.getStartingLineNumber(), column + 1, name);
  }

  private static long width(CsvRecord record) {
    return record.getFields().stream().filter(cell -> !BLANKS.matchesAllOf(cell)).count();
  }

  private static long known(CsvRecord record, Set<String> expected) {
    return record.getFields().stream()
        .map(Variables::canonical)
        .distinct()
        .filter(expected::contains)
        .count();
  }
}

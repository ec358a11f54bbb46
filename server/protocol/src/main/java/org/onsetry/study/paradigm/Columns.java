package org.onsetry.study.paradigm;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.onsetry.study.scene.Space;
import org.onsetry.v1.Vector3;

/** Immutable cells of {@code events.tsv}, by column. A column that is left out reads "n/a". */
public final class Columns {
  private static final Interner<ImmutableList<String>> NAME_LISTS = Interners.newWeakInterner();

  public static final Columns NONE = new Columns(Map.of());

  /** Whether the response was right. */
  public static final String CORRECT = "correct";

  /** Whether the eyes gave a line of sight, or the head stood in for them. */
  public static final String TRACKED_BY = "tracked_by";

  /** Seconds from the stimulus's measured onset. */
  public static final String RESPONSE_TIME = "response_time";

  /** Whether the press came before the onset that it answers. */
  public static final String ANTICIPATED = "anticipated";

  // A session keeps the cells of every trial and look, so each cell has no object of its own.
  private final ImmutableList<String> names;
  private final String joinedCells;
  private final int[] cellEnds;

  private Columns(Map<String, String> cells) {
    names = NAME_LISTS.intern(ImmutableList.copyOf(cells.keySet()));
    cellEnds = cells.values().stream().mapToInt(String::length).toArray();
    Arrays.setAll(cellEnds, index -> cellStart(index) + cellEnds[index]);
    joinedCells = String.join("", cells.values());
  }

  @JsonCreator
  public static Columns of(Map<String, String> cells) {
    return new Columns(cells);
  }

  /** A number to the microsecond or micrometre, with no exponent and no trailing zeros. */
  public static String format(double value) {
    return BigDecimal.valueOf(value)
        .setScale(6, RoundingMode.HALF_EVEN)
        .stripTrailingZeros()
        .toPlainString();
  }

  @JsonValue
  public Map<String, String> cells() {
    ImmutableMap.Builder<String, String> cells = ImmutableMap.builderWithExpectedSize(names.size());
    forEach(cells::put);
    return cells.buildOrThrow();
  }

  /** Gives each column and its cell, in order. */
  public void forEach(BiConsumer<String, String> reader) {
    for (int index = 0; index < names.size(); index++) {
      reader.accept(names.get(index), cell(index));
    }
  }

  public boolean isEmpty() {
    return names.isEmpty();
  }

  public Columns with(String column, String value) {
    return changed(cells -> cells.put(column, value));
  }

  /** NaN and infinities are left out. */
  public Columns with(String column, double value) {
    return Double.isFinite(value) ? with(column, format(value)) : this;
  }

  public Columns with(String column, boolean value) {
    return with(column, Boolean.toString(value));
  }

  /** These, overridden by more. */
  public Columns with(Columns more) {
    return more.isEmpty() ? this : changed(cells -> more.forEach(cells::put));
  }

  /** These, with any cell of this column moved aside for one of Onsetry's. */
  public Columns makingRoomFor(String column) {
    return text(column).map(cell -> with("own_" + column, cell)).orElse(this);
  }

  /** Marks a trial's score as an anticipation or not. One is never correct. */
  public Columns withAnticipation(boolean anticipated) {
    Columns marked = with(ANTICIPATED, anticipated);
    return anticipated && names.contains(CORRECT) ? marked.with(CORRECT, false) : marked;
  }

  public Columns withTracker(boolean eyes) {
    return with(TRACKED_BY, eyes ? "eyes" : "head");
  }

  /** A target's place, as {@code x}, {@code y} and {@code z}. */
  public Columns withPlace(Vector3 place) {
    return with("x", decimal(place.getX()))
        .with("y", decimal(place.getY()))
        .with("z", decimal(place.getZ()));
  }

  /** What {@link #withPlace} wrote. */
  public Optional<Vector3> place() {
    double[] xyz =
        Stream.of("x", "y", "z").flatMapToDouble(axis -> number(axis).stream()).toArray();
    return xyz.length < 3 ? Optional.empty() : Optional.of(Space.vector(xyz[0], xyz[1], xyz[2]));
  }

  public Optional<String> text(String column) {
    int index = names.indexOf(column);
    return index < 0 ? Optional.empty() : Optional.of(cell(index));
  }

  public OptionalDouble number(String column) {
    int index = names.indexOf(column);
    return index < 0 ? OptionalDouble.empty() : OptionalDouble.of(Double.parseDouble(cell(index)));
  }

  /** Whether the response time is negative. */
  public boolean isBeforeOnset() {
    return text(RESPONSE_TIME).filter(time -> time.startsWith("-")).isPresent();
  }

  public boolean isTrue(String column) {
    return text(column).filter("true"::equals).isPresent();
  }

  private Columns changed(Consumer<Map<String, String>> change) {
    Map<String, String> cells = new LinkedHashMap<>();
    forEach(cells::put);
    change.accept(cells);
    return new Columns(cells);
  }

  private String cell(int index) {
    return joinedCells.substring(cellStart(index), cellEnds[index]);
  }

  private int cellStart(int index) {
    return index == 0 ? 0 : cellEnds[index - 1];
  }

  /** The decimal that was typed: widening 9.91f gives 9.9099998. */
  private static double decimal(float value) {
    return Double.parseDouble(Float.toString(value));
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Columns columns && cells().equals(columns.cells());
  }

  @Override
  public int hashCode() {
    return cells().hashCode();
  }

  @Override
  public String toString() {
    return cells().toString();
  }
}

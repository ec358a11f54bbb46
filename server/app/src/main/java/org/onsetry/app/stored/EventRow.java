package org.onsetry.app.stored;

import java.util.Map;
import org.onsetry.training.data.EventsTable;

/** A row of a session's {@code events.tsv}, with its columns in order. */
public record EventRow(Map<String, String> cells) {
  /** Empty where the table has "n/a". */
  public String text(String column) {
    String text = cells.getOrDefault(column, "");
    return text.equals("n/a") ? "" : text;
  }

  /** NaN where there is none. */
  public double number(String column) {
    String text = text(column);
    return text.isEmpty() ? Double.NaN : EventsTable.number(text).orElse(Double.NaN);
  }

  public double onsetSeconds() {
    return number("onset");
  }

  public String trialType() {
    return text("trial_type");
  }

  public boolean is(String event) {
    return text("event").equals(event);
  }

  public boolean isValid() {
    return text("valid").equals("true");
  }
}

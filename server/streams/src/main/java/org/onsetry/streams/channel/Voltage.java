package org.onsetry.streams.channel;

import java.util.Locale;
import java.util.OptionalDouble;

/** The units of voltage, in all their spellings. */
public final class Voltage {
  private Voltage() {}

  /** How many microvolts one of this unit is; empty if it is not a voltage. */
  public static OptionalDouble microvoltsIn(String unit) {
    // The micro sign and the Greek mu look alike. Bare numbers are MNE-LSL's powers of ten.
    String word = unit.strip().toLowerCase(Locale.ROOT).replace('µ', 'u').replace('μ', 'u');
    return switch (word.replaceFirst("volts?$", "v").replace(" ", "")) {
      case "v" -> OptionalDouble.of(1e6);
      case "mv", "milliv", "-3" -> OptionalDouble.of(1e3);
      case "uv", "microv", "muv", "-6" -> OptionalDouble.of(1);
      case "nv", "nanov", "-9" -> OptionalDouble.of(1e-3);
      default -> OptionalDouble.empty();
    };
  }
}

package org.onsetry.streams.sample;

import org.jspecify.annotations.Nullable;

/**
 * One channel of a stream.
 *
 * @param type such as "EEG", "EOG" or "PupilDiameter"; empty if unknown
 * @param unit empty if unknown. Voltages are {@link #MICROVOLTS} once read or acquired.
 */
public record Channel(String label, String type, String unit, @Nullable Position position) {
  public static final String MICROVOLTS = "µV";

  /** On the head, in millimetres: x to the right ear, y to the nose, z up. */
  public record Position(double x, double y, double z) {}

  public Channel(String label, String type, String unit) {
    this(label, type, unit, null);
  }
}

package org.onsetry.streams.sample;

/**
 * An event, on the same clock as the samples beside it.
 *
 * @param durationSeconds 0 for an instant
 */
public record Marker(double seconds, double durationSeconds, String label) {
  public Marker(double seconds, String label) {
    this(seconds, 0, label);
  }
}

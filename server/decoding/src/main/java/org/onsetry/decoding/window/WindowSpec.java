package org.onsetry.decoding.window;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.List;

/**
 * Where a decoder's windows lie.
 *
 * @param fromSeconds the window's start, after its event; 0 for a sliding window
 * @param stepSeconds sliding windows start on multiples of this; 0 for event-locked windows
 * @param events the markers that an event-locked window follows
 */
public record WindowSpec(
    double fromSeconds, double toSeconds, double stepSeconds, List<String> events) {
  public WindowSpec {
    checkArgument(toSeconds > fromSeconds, "a window must end after it starts");
    checkArgument(stepSeconds >= 0, "a step cannot be negative");
    events = List.copyOf(events);
  }

  public double seconds() {
    return toSeconds - fromSeconds;
  }

  public boolean slides() {
    return stepSeconds > 0;
  }

  /** Whether a marker with this label starts a window. */
  public boolean follows(String label) {
    return events.stream().anyMatch(event -> MarkerNames.matches(event, label));
  }
}

package org.onsetry.simulator.cue;

import org.onsetry.v1.Display;
import org.onsetry.v1.TimeSource;

/**
 * One refresh of the display.
 *
 * @param frame refresh periods since the renderer started, dropped frames included
 * @param clientSeconds when it is displayed
 */
public record Refresh(int frame, double clientSeconds, double periodSeconds) {
  long framesIn(double seconds) {
    // Capped, so that adding it to a frame number cannot overflow.
    return Math.min(Integer.MAX_VALUE, Math.round(seconds / periodSeconds));
  }

  Display display() {
    return Display.newBuilder()
        .setFrame(frame)
        .setClientSeconds(clientSeconds)
        .setSource(TimeSource.TIME_SOURCE_SIMULATED)
        .build();
  }
}

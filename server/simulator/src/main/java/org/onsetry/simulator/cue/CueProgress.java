package org.onsetry.simulator.cue;

import java.util.Arrays;
import java.util.List;
import org.onsetry.v1.After;
import org.onsetry.v1.Cue;
import org.onsetry.v1.Trigger;

/** How far a cue has come, and the frames of its moments. */
final class CueProgress {
  static final long NOT_YET = -1;
  static final long NEVER = -2;

  Cue cue;

  /** For each trigger, the frame of its first firing. */
  final long[] firedFrames;

  /** For each dwell, the frame since which it has held. */
  final long[] dwellFrames;

  long onsetFrame = NOT_YET;
  long endFrame = NOT_YET;

  /** Skipped or ended: it has no more moments. */
  boolean over;

  CueProgress(Cue cue) {
    this.cue = cue;
    firedFrames = new long[cue.getTriggersCount()];
    Arrays.fill(firedFrames, NOT_YET);
    dwellFrames = firedFrames.clone();
  }

  boolean isArmed(int trigger) {
    return !over && (firedFrames[trigger] == NOT_YET || cue.getTriggers(trigger).getRepeats());
  }

  /** The frame of the moment that another cue follows, {@link #NOT_YET} or {@link #NEVER}. */
  long frameOf(After after) {
    long frame =
        switch (after.getMoment()) {
          case MOMENT_ONSET -> onsetFrame;
          case MOMENT_TRIGGER -> firedFrame(after.getTriggerId());
          default -> endFrame;
        };
    return frame == NOT_YET && over ? NEVER : frame;
  }

  private long firedFrame(String triggerId) {
    List<Trigger> triggers = cue.getTriggersList();
    for (int i = 0; i < triggers.size(); i++) {
      if (triggers.get(i).getId().equals(triggerId)) {
        return firedFrames[i];
      }
    }
    return NEVER;
  }
}

package org.onsetry.decoding.window;

/**
 * One input's part of a window, filtered and at the input's rate.
 *
 * @param values by channel, then sample
 * @param faults by channel. Which of them matter depends on the channels that a model reads.
 * @param mixed by a {@link Mixer}, whose channels alone have values. The faults are its sources'.
 */
public record Epoch(float[][] values, Fault[] faults, boolean mixed) {
  public Epoch(float[][] values, Fault[] faults) {
    this(values, faults, false);
  }

  /** What is wrong with a channel during a window, from best to worst. */
  public enum Fault {
    NONE,
    FLAT,
    MISSING,
    /** By the experimenter, in a session that is trained on. */
    MARKED_BAD
  }
}

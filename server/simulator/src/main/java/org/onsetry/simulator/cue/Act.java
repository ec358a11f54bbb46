package org.onsetry.simulator.cue;

import org.joml.Vector3d;

/** Something that the participant does with a hand. */
public sealed interface Act {
  /** When, on the renderer's clock. */
  double clientSeconds();

  record Press(double clientSeconds, String button) implements Act {}

  record Grab(double clientSeconds, String thingId) implements Act {}

  /** Lets go of a thing with its centre at this place in the scene. */
  record Release(double clientSeconds, String thingId, Vector3d position) implements Act {}

  record Answer(double clientSeconds, String thingId, int choice) implements Act {}
}

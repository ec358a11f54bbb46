package org.onsetry.simulator.scene;

import org.joml.Quaterniond;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;

/**
 * Where the participant is and looks, in the scene. Nobody changes its vectors.
 *
 * @param gaze a unit vector; null while the eyes are shut or not tracked
 * @param eyesTracked whether there is an eye tracker at all
 */
public record View(Vector3d head, Quaterniond turn, @Nullable Vector3d gaze, boolean eyesTracked) {
  public Vector3d forward() {
    return turn.transform(new Vector3d(0, 0, 1));
  }
}

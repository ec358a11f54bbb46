package org.onsetry.study.crowd;

import org.joml.Vector3d;
import org.onsetry.study.scene.Space;
import org.onsetry.v1.Vector3;
import org.onsetry.v1.WalkerOrBuilder;

/** Where a walker that does not loop is, by the rule that renderers follow. */
public final class Walks {
  private Walks() {}

  /** From the frame that shows it until it is gone. */
  public static double seconds(WalkerOrBuilder walker) {
    double metres = -walker.getStartMetres();
    for (int i = 1; i < walker.getPathCount(); i++) {
      metres += Space.metresBetween(walker.getPath(i - 1), walker.getPath(i));
    }
    return metres / walker.getSpeedMetresPerSecond();
  }

  /** The middle of its body, this long after the frame that showed it. */
  public static Vector3 centre(WalkerOrBuilder walker, double seconds) {
    double left = walker.getStartMetres() + walker.getSpeedMetresPerSecond() * seconds;
    Vector3d feet = Space.toJoml(walker.getPath(0));
    for (int i = 1; i < walker.getPathCount() && left > 0; i++) {
      Vector3d next = Space.toJoml(walker.getPath(i));
      double leg = feet.distance(next);
      feet.lerp(next, Math.min(1, left / leg));
      left -= leg;
    }
    return Space.vector(feet.add(0, walker.getHeightMetres() / 2, 0));
  }
}

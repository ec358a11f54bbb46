package org.onsetry.protocol.paradigms.crowd;

import org.joml.Vector3d;
import org.onsetry.study.scene.Space;
import org.onsetry.v1.Vector3;
import org.onsetry.v1.WalkerOrBuilder;

/** Where a walker is, by the rule that renderers follow. */
public final class Walks {
  private Walks() {}

  /** From the frame that shows it until it reaches its path's end. */
  public static double seconds(WalkerOrBuilder walker) {
    return (pathMetres(walker) - walker.getStartMetres()) / walker.getSpeedMetresPerSecond();
  }

  /** From the frame that shows it until it leaves; infinite if it never does. */
  public static double staySeconds(WalkerOrBuilder walker) {
    return walker.getLoop() || walker.getPathCount() < 2 || walker.getSpeedMetresPerSecond() == 0
        ? Double.POSITIVE_INFINITY
        : seconds(walker);
  }

  /** Whether it has left, this long after the frame that showed it. */
  public static boolean isGone(WalkerOrBuilder walker, double seconds) {
    return seconds >= staySeconds(walker);
  }

  /** The middle of its body, this long after the frame that showed it. */
  public static Vector3 centre(WalkerOrBuilder walker, double seconds) {
    double left = walker.getStartMetres() + walker.getSpeedMetresPerSecond() * seconds;
    if (walker.getLoop()) {
      left %= pathMetres(walker);
    }
    Vector3d feet = Space.toJoml(walker.getPath(0));
    for (int i = 1; i <= legCount(walker) && left > 0; i++) {
      Vector3d next = Space.toJoml(corner(walker, i));
      double leg = feet.distance(next);
      feet.lerp(next, Math.min(1, left / leg));
      left -= leg;
    }
    return Space.vector(feet.add(0, walker.getHeightMetres() / 2, 0));
  }

  private static double pathMetres(WalkerOrBuilder walker) {
    double metres = 0;
    for (int i = 1; i <= legCount(walker); i++) {
      metres += Space.metresBetween(corner(walker, i - 1), corner(walker, i));
    }
    return metres;
  }

  private static int legCount(WalkerOrBuilder walker) {
    return walker.getPathCount() - (walker.getLoop() ? 0 : 1);
  }

  private static Vector3 corner(WalkerOrBuilder walker, int index) {
    return walker.getPath(index % walker.getPathCount());
  }
}

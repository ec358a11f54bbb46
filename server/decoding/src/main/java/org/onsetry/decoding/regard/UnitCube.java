package org.onsetry.decoding.regard;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.random.RandomGenerator;
import org.joml.Vector3f;
import org.joml.Vector3fc;

/** A {@link Volume} in unit coordinates. A decoder has seen no query from outside it. */
public final class UnitCube {
  private static final Vector3fc LOW = new Vector3f(-1);
  private static final Vector3fc HIGH = new Vector3f(1);

  private UnitCube() {}

  public static Vector3f anywhere(RandomGenerator random) {
    return new Vector3f(random.nextFloat(-1, 1), random.nextFloat(-1, 1), random.nextFloat(-1, 1));
  }

  /** Moves the point inside. NaN stays NaN, so that it is noticed. */
  @CanIgnoreReturnValue
  static Vector3f confine(Vector3f point) {
    return point.isFinite() ? point.max(LOW).min(HIGH) : point;
  }
}

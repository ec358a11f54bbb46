package org.onsetry.signal.eye;

import java.util.List;
import java.util.Optional;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * A line of sight, in metres. One with a zero or NaN direction, as from a shut eye, meets nothing.
 *
 * @param direction made unit length
 */
public record GazeRay(Vector3dc origin, Vector3dc direction) {
  /** About 0.06°, which eyes 64 mm apart make at 64 m. Trackers cannot resolve less. */
  private static final double LEAST_VERGENCE_SINE = 1e-3;

  /**
   * Where two lines of sight come closest.
   *
   * @param missMetres by how much they miss each other there, which shows how far to trust it
   */
  public record Vergence(Vector3dc point, double missMetres) {}

  /** Where a line of sight meets a surface. */
  public record Hit(Surface surface, Vector3dc point, double distanceMetres) {}

  public GazeRay {
    origin = new Vector3d(origin);
    direction = new Vector3d(direction).normalize();
  }

  public Vector3dc pointAt(double metres) {
    return new Vector3d(origin).fma(metres, direction);
  }

  /**
   * Empty if the rays are parallel or diverge. Depth from vergence is poor beyond a metre or two.
   */
  public Optional<Vergence> converge(GazeRay other) {
    Vector3d normal = new Vector3d(direction).cross(other.direction);
    Vector3d between = new Vector3d(other.origin).sub(origin);
    double along =
        new Vector3d(between).cross(other.direction).dot(normal) / normal.lengthSquared();
    double alongOther = new Vector3d(between).cross(direction).dot(normal) / normal.lengthSquared();
    if (normal.length() >= LEAST_VERGENCE_SINE && along > 0 && alongOther > 0) {
      Vector3dc here = pointAt(along);
      Vector3dc there = other.pointAt(alongOther);
      return Optional.of(new Vergence(new Vector3d(here).lerp(there, 0.5), here.distance(there)));
    }
    return Optional.empty();
  }

  /** The nearest surface ahead. */
  public Optional<Hit> firstHit(List<? extends Surface> scene) {
    Optional<Hit> nearest = Optional.empty();
    for (Surface surface : scene) {
      double metres = surface.distanceAlong(this);
      if (metres >= 0 && metres < nearest.map(Hit::distanceMetres).orElse(Double.MAX_VALUE)) {
        nearest = Optional.of(new Hit(surface, pointAt(metres), metres));
      }
    }
    return nearest;
  }
}

package org.onsetry.protocol.scene;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.joml.Quaterniond;
import org.joml.Quaterniondc;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.onsetry.study.scene.Assets;
import org.onsetry.study.scene.Space;
import org.onsetry.v1.Frame;
import org.onsetry.v1.Pose;
import org.onsetry.v1.Room;
import org.onsetry.v1.Thing;
import org.onsetry.v1.Vector3;

/** The things of a scene at one moment, as a line of sight meets them. Not thread-safe. */
public final class SceneSnapshot {
  /** A thing that gaze misses by more than this was not looked at. */
  private static final double MARGIN_DEGREES = 1.5;

  /** The spread of gaze about what is looked at, from the tracker's error and the eyes' own. */
  private static final double SPREAD_DEGREES = 0.5;

  private static final int PROBES_A_RING = 8;
  private static final Pattern TRIALS_PART = Pattern.compile("#[\\d.]+$");

  /** Nothing nearer is looked at, such as the wall against which the viewer stands. */
  private static final double NEAREST_METRES = 0.05;

  /**
   * Where a line of sight lands.
   *
   * @param thing its name; empty for the room's walls, or for nothing
   * @param direction in which it was met, which for a near miss is not that of the gaze
   * @param metres infinite if it meets no surface, as in a panorama
   * @param radiusDegrees how large that thing looks
   */
  public record Landing(String thing, Vector3dc direction, double metres, double radiusDegrees) {}

  private record Solid(String name, Vector3dc centre, Quaterniondc rotation, Outline outline) {
    double radiusDegrees(Vector3dc eye) {
      return SceneSnapshot.radiusDegrees(outline.size().length(), centre.distance(eye));
    }

    double missDegrees(Vector3dc eye, Vector3dc direction) {
      return Math.toDegrees(centre.sub(eye, new Vector3d()).angle(direction));
    }

    /** Whether the ball around it may come that near to the line of sight. */
    boolean isWithin(double degrees, Vector3dc eye, Vector3dc direction) {
      double ahead = Math.max(0, centre.dot(direction) - eye.dot(direction));
      double reach = outline.size().length() / 2 + 2 * Math.toRadians(degrees) * ahead;
      return eye.fma(ahead, direction, new Vector3d()).distanceSquared(centre) <= reach * reach;
    }
  }

  private final Assets assets;
  private final List<Solid> solids = new ArrayList<>();
  private final Optional<Solid> walls;
  private String panorama = "";

  public SceneSnapshot(Room room, Assets assets) {
    this.assets = assets;
    Vector3d size = Space.toJoml(room.getSize());
    Outline box = Outline.box(size.x, size.y, size.z);
    walls =
        Optional.of(new Solid("", Space.toJoml(room.getCentre()), new Quaterniond(), box))
            .filter(unused -> size.length() > 0);
  }

  /** A thing's name, without the part by which a trial tells its own from another trial's. */
  public static String nameOf(String thingId) {
    return TRIALS_PART.matcher(thingId).replaceFirst("");
  }

  /**
   * Adds a thing as it is this long after its onset, in the order in which they were shown.
   *
   * @param head for a thing that moves with it
   */
  public void add(Thing thing, double seconds, Pose head) {
    ThingKind kind = ThingKinds.of(thing);
    Optional<Outline> outline = kind.outline(thing, assets);
    Optional<Vector3> place = kind.centre(thing, seconds);
    if (outline.equals(Optional.of(Outline.ALL_AROUND))) {
      panorama = nameOf(thing.getId());
    } else if (outline.isPresent() && place.isPresent()) {
      Vector3d centre = Space.toJoml(place.get());
      Quaterniond rotation = Space.rotationOf(thing.getPose());
      if (thing.getFrame() == Frame.FRAME_HEAD) {
        centre.rotate(Space.rotationOf(head)).add(Space.toJoml(head.getPosition()));
        rotation.premul(Space.rotationOf(head));
      }
      solids.add(new Solid(nameOf(thing.getId()), centre, rotation, outline.get()));
    }
  }

  /** What lies exactly along a direction of unit length. */
  public Landing firstHit(Vector3dc eye, Vector3dc direction) {
    return firstHit(near(0, eye, direction), eye, direction);
  }

  /**
   * What measured gaze most likely rests on. No tracker is exact, so a small thing that it just
   * misses is likelier than the large one behind. A thing that is hidden by another never is.
   */
  public Landing lookedAt(Vector3dc eye, Vector3dc direction) {
    List<Solid> near = near(MARGIN_DEGREES, eye, direction);
    Landing best = firstHit(near, eye, direction);
    if (near.isEmpty()) {
      return best;
    }
    double leastCost = best.thing.isEmpty() ? Double.POSITIVE_INFINITY : cost(best, 0);
    for (Vector3d probe : probes(near, eye, direction)) {
      Landing landing = firstHit(near, eye, probe);
      double cost = cost(landing, Math.toDegrees(probe.angle(direction)));
      if (!landing.thing.isEmpty() && cost < leastCost) {
        leastCost = cost;
        best = landing;
      }
    }
    return best;
  }

  /** The negative log likelihood, if each thing draws as many looks and they spread across it. */
  private static double cost(Landing landing, double missDegrees) {
    return Math.pow(missDegrees / SPREAD_DEGREES, 2) / 2
        + Math.log(landing.radiusDegrees + SPREAD_DEGREES);
  }

  /** Rings about the gaze, and the centres of things, which may be small enough to slip between. */
  private static List<Vector3d> probes(List<Solid> near, Vector3dc eye, Vector3dc direction) {
    List<Vector3d> probes = new ArrayList<>();
    Quaterniond toGaze = new Quaterniond().rotationTo(new Vector3d(0, 0, 1), direction);
    for (int ring = 1; ring * SPREAD_DEGREES <= MARGIN_DEGREES; ring++) {
      for (int i = 0; i < PROBES_A_RING; i++) {
        probes.add(
            new Vector3d(0, 0, 1)
                .rotateX(Math.toRadians(ring * SPREAD_DEGREES))
                .rotateZ(2 * Math.PI * i / PROBES_A_RING)
                .rotate(toGaze));
      }
    }
    near.stream()
        .filter(solid -> solid.missDegrees(eye, direction) <= MARGIN_DEGREES)
        .forEach(solid -> probes.add(solid.centre.sub(eye, new Vector3d()).normalize()));
    return probes;
  }

  private List<Solid> near(double degrees, Vector3dc eye, Vector3dc direction) {
    return solids.stream().filter(solid -> solid.isWithin(degrees, eye, direction)).toList();
  }

  private Landing firstHit(List<Solid> near, Vector3dc eye, Vector3dc direction) {
    Landing first = new Landing(panorama, direction, Double.POSITIVE_INFINITY, 90);
    Vector3d start = eye.fma(NEAREST_METRES, direction, new Vector3d());
    for (Solid solid :
        panorama.isEmpty() ? Iterables.concat(walls.stream().toList(), near) : near) {
      Optional<Outline.Hit> hit =
          solid
              .outline
              .skin()
              .hit(
                  solid.rotation.transformInverse(start.sub(solid.centre, new Vector3d())),
                  solid.rotation.transformInverse(new Vector3d(direction)));
      // Of two in one plane the later is in front, as a picture on a wall is.
      if (hit.isPresent() && hit.get().metres() + NEAREST_METRES < first.metres + 1e-4) {
        double metres = hit.get().metres() + NEAREST_METRES;
        first =
            hit.get().part().isEmpty()
                ? new Landing(solid.name, direction, metres, solid.radiusDegrees(eye))
                : new Landing(
                    hit.get().part(),
                    direction,
                    metres,
                    radiusDegrees(hit.get().partMetres(), metres));
      }
    }
    return first;
  }

  private static double radiusDegrees(double acrossMetres, double awayMetres) {
    return Math.toDegrees(Math.asin(Math.min(1, acrossMetres / 2 / awayMetres)));
  }
}

package org.onsetry.simulator.rig;

import java.util.ArrayList;
import java.util.List;
import org.joml.Vector3d;
import org.onsetry.streams.sample.Channel;

/** Electrodes on a spherical head: x to the right ear, y to the nose, z up. */
final class Montage {
  private static final double RADIUS_MILLIMETRES = 95;
  private static final List<String> ROWS = List.of("PO", "P", "CP", "C", "FC", "F", "AF");

  /** So ordered that the first 4 are a headband, and the first 8, 19, 32 or 64 a usable cap. */
  private static final List<String> LABELS =
      List.of(
          ("O1 O2 T7 T8 Fp1 Fp2 Fz Pz Cz F7 F8 P7 P8 P3 P4 F3 F4 C3 C4"
                  + " Oz POz FCz PO7 PO8 FC1 FC2 CP1 CP2 FC5 FC6 CP5 CP6"
                  + " Fpz AFz CPz AF3 AF4 AF7 AF8 F1 F2 F5 F6 FC3 FC4 FT7 FT8 C1 C2 C5 C6"
                  + " CP3 CP4 TP7 TP8 P1 P2 P5 P6 PO3 PO4 Iz TP9 TP10")
              .split(" ", -1));

  private final List<Channel> channels = new ArrayList<>();
  private final List<Vector3d> sites = new ArrayList<>();

  /** Beyond 64, electrodes named E65 and up are spread evenly in a spiral. */
  Montage(int count) {
    for (int i = 0; i < count; i++) {
      boolean named = i < LABELS.size();
      Vector3d site =
          named ? site(LABELS.get(i)) : spiral(i - LABELS.size(), count - LABELS.size());
      sites.add(site);
      Vector3d at = new Vector3d(site).mul(RADIUS_MILLIMETRES);
      channels.add(
          new Channel(
              named ? LABELS.get(i) : "E" + (i + 1),
              "EEG",
              Channel.MICROVOLTS,
              new Channel.Position(at.x, at.y, at.z)));
    }
  }

  List<Channel> channels() {
    return channels;
  }

  /** Unit vectors. */
  List<Vector3d> sites() {
    return sites;
  }

  /** A 10-10 position, with Fpz, T7, Oz and T8 on the equator. */
  static Vector3d site(String label) {
    String row = label.replaceAll("[0-9z]+$", "");
    int number = label.endsWith("z") ? 0 : Integer.parseInt(label.substring(row.length()));
    int side = number == 0 ? 0 : number % 2 == 0 ? 1 : -1;
    return switch (row) {
      case "Fp" -> onSphere(90, 18 * side);
      case "O" -> onSphere(90, 180 - 18 * side);
      case "I" -> onSphere(112.5, 180);
      default -> {
        int forward = ROWS.indexOf(row.replace('T', 'C')) - 3;
        int outward = (number + 1) / 2;
        double aroundDegrees = side * (90 - 18.0 * forward);
        yield outward > 4
            ? onSphere(112.5, aroundDegrees)
            : between(onSphere(22.5 * forward, 0), onSphere(90, aroundDegrees), outward / 4.0);
      }
    };
  }

  /** One of {@code count} points spread over the upper half of the head. */
  static Vector3d spiral(int index, int count) {
    return onSphere(Math.toDegrees(Math.acos((index + 0.5) / count)), 137.508 * index);
  }

  private static Vector3d between(Vector3d from, Vector3d to, double share) {
    double angle = from.angle(to);
    return from.mul(Math.sin((1 - share) * angle)).add(to.mul(Math.sin(share * angle))).normalize();
  }

  private static Vector3d onSphere(double fromVertexDegrees, double fromNoseDegrees) {
    double down = Math.toRadians(fromVertexDegrees);
    double around = Math.toRadians(fromNoseDegrees);
    return new Vector3d(
        Math.sin(down) * Math.sin(around), Math.sin(down) * Math.cos(around), Math.cos(down));
  }
}

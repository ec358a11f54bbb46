package org.onsetry.app.station;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.joml.Vector3d;
import org.onsetry.signal.eye.GazeRay;
import org.onsetry.streams.sample.Samples;

/** Finds a line of sight among the channels of an eye tracker that has it in scene coordinates. */
final class GazeRays {
  static final String ORIGIN = "gaze_origin_";
  static final String DIRECTION = "gaze_direction_";

  private GazeRays() {}

  /**
   * @param eye "left_", "right_", or nothing for the two together
   * @param summary makes one value of a channel's samples, of which there is at least one
   */
  static Optional<GazeRay> find(
      List<String> labels, Samples samples, String eye, ToDoubleFunction<double[]> summary) {
    Vector3d[] parts = {new Vector3d(), new Vector3d()};
    for (int i = 0; i < 6; i++) {
      int channel = labels.indexOf(eye + (i < 3 ? ORIGIN : DIRECTION) + "xyz".charAt(i % 3));
      if (samples.count() == 0 || channel < 0 || channel >= samples.channelCount()) {
        return Optional.empty();
      }
      parts[i / 3].setComponent(i % 3, summary.applyAsDouble(samples.channel(channel)));
    }
    return Optional.of(new GazeRay(parts[0], parts[1]))
        .filter(ray -> ray.origin().isFinite() && ray.direction().isFinite());
  }
}

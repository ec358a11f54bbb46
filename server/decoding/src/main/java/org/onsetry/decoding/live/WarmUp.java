package org.onsetry.decoding.live;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.SplittableRandom;
import org.onsetry.core.clock.Clock;
import org.onsetry.core.clock.VirtualClock;
import org.onsetry.core.input.BadInputException;
import org.onsetry.decoding.bundle.Bundle;
import org.onsetry.decoding.window.Window;
import org.onsetry.decoding.window.WindowSpec;
import org.onsetry.decoding.window.Windower;
import org.onsetry.streams.sample.Samples;
import org.onsetry.streams.sample.StreamInfo;

/**
 * Decodes noise before the first real window, from chunk to prediction. That finds a graph which
 * cannot run, and at ten windows a second the compiler would else take minutes to find the hot
 * code.
 */
final class WarmUp {
  private static final double REAL_SECONDS = 1;
  private static final int LEAST_WINDOWS = 2;
  private static final double CHUNK_SECONDS = 0.1;
  private static final double IRREGULAR_RATE_HZ = 100;

  private WarmUp() {}

  static void run(
      Bundle bundle, Map<String, StreamInfo> streams, Predictor predictor, Clock clock) {
    Queue<Window> windows = new ArrayDeque<>();
    Windower windower = LiveDecoder.windower(bundle, streams, windows::add);
    WindowSpec spec = bundle.manifest().window();
    Map<String, Noise> noises = new HashMap<>();
    bundle.roles().forEach(role -> noises.put(role, new Noise(requireNonNull(streams.get(role)))));
    double endSeconds = clock instanceof VirtualClock ? 0 : clock.nowSeconds() + REAL_SECONDS;
    double seconds = 0;
    for (int count = 0; count < LEAST_WINDOWS || clock.nowSeconds() < endSeconds; ) {
      if (!spec.slides()) {
        windower.request(new Window.Anchor("", "", seconds - spec.fromSeconds()));
      }
      seconds += CHUNK_SECONDS;
      for (Map.Entry<String, Noise> noise : noises.entrySet()) {
        windower.samples(noise.getKey(), noise.getValue().until(seconds));
      }
      for (; !windows.isEmpty(); count++) {
        predictor.predict(windows.element());
        windower.recycle(windows.remove());
        Optional<String> failure = predictor.failure();
        if (failure.isPresent()) {
          throw new BadInputException(
              failure.get() + ", on a test window of noise. Check the graph, or train it again.");
        }
      }
    }
  }

  /** Values that pass for microvolts, and for a pupil's millimetres. */
  private static final class Noise {
    private final SplittableRandom random = new SplittableRandom(0);
    private final int channelCount;
    private final double rateHz;
    private long sent;

    Noise(StreamInfo info) {
      channelCount = info.channelCount();
      rateHz = info.nominalRateHz() > 0 ? info.nominalRateHz() : IRREGULAR_RATE_HZ;
    }

    Samples until(double seconds) {
      int count = (int) (Math.round(seconds * rateHz) - sent);
      double[] times = new double[count];
      for (int i = 0; i < count; i++) {
        times[i] = sent++ / rateHz;
      }
      float[] values = new float[count * channelCount];
      for (int i = 0; i < values.length; i++) {
        values[i] = random.nextFloat(2, 12);
      }
      return new Samples(count, channelCount, times, values);
    }
  }
}

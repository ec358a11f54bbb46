package org.onsetry.signal.spectrum;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Arrays;
import java.util.List;
import org.onsetry.signal.series.Series;

/**
 * One person's features at rest, which later windows are measured against. Taken from powers it is
 * Long 2024's difference; taken from log powers it is a ratio, which an electrode's gain cannot
 * move.
 */
public record RestBaseline(double[] means) {
  /** Each feature's mean over the resting windows in which it is finite. */
  public static RestBaseline of(List<double[]> restingWindows) {
    checkArgument(!restingWindows.isEmpty(), "a baseline needs a resting window");
    double[] means = new double[restingWindows.get(0).length];
    Arrays.setAll(
        means,
        i -> Series.mean(Series.finite(restingWindows.stream().mapToDouble(w -> w[i]).toArray())));
    return new RestBaseline(means);
  }
}

package org.onsetry.signal.filter;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Arrays;
import org.hipparchus.fraction.Fraction;
import org.onsetry.signal.filter.StreamFilter.Start;

/**
 * Changes a stream's rate by a ratio of whole numbers, with the anti-aliasing filter of SciPy's
 * {@code resample_poly}. It keeps the promises of a {@link StreamFilter}, and starts steady.
 *
 * <p>Output {@code m} shows the signal at {@code m / rateHz()} seconds after the first input. It
 * comes out {@link #delaySeconds} after that moment, when the samples that it needs are in.
 */
public final class Resampler {
  private static final int ZERO_CROSSINGS = 10;
  private static final double KAISER_BETA = 5;
  private static final int GREATEST_DENOMINATOR = 2048;

  private final double fromHz;
  private final int up;
  private final int down;
  private final double[] taps;
  private final DelayLine past;

  /** How far the next output lies beyond the next input, in steps of the common fine grid. */
  private int ahead;

  public Resampler(double fromHz, double toHz, int channelCount) {
    checkArgument(
        fromHz > 0 && toHz / fromHz >= 1e-3 && toHz / fromHz <= 1e3,
        "cannot resample from %s Hz to %s Hz",
        fromHz,
        toHz);
    this.fromHz = fromHz;
    Fraction ratio = new Fraction(toHz / fromHz, GREATEST_DENOMINATOR);
    up = ratio.getNumerator();
    down = ratio.getDenominator();
    taps = up == down ? new double[] {1} : design(up, down);
    past = new DelayLine((taps.length + up - 1) / up, channelCount, Start.STEADY);
    ahead = taps.length / 2;
  }

  /** <b>Offline</b>: a whole channel, to its end. The last value is taken to go on. */
  public static double[] resample(double[] signal, double fromHz, double toHz) {
    Resampler resampler = new Resampler(fromHz, toHz, 1);
    int tail = signal.length == 0 ? 0 : resampler.taps.length / resampler.up + 1;
    float[] in = new float[signal.length + tail];
    for (int i = 0; i < in.length; i++) {
      in[i] = (float) signal[Math.min(i, signal.length - 1)];
    }
    float[] out = new float[resampler.mostOutputs(in.length)];
    resampler.process(in, in.length, out);
    double[] result = new double[resampler.mostOutputs(signal.length)];
    Arrays.setAll(result, i -> out[i]);
    return result;
  }

  /** The output's rate, which for an awkward ratio differs slightly from the one asked for. */
  public double rateHz() {
    return fromHz * up / down;
  }

  public double delaySeconds() {
    return (taps.length - 1) / 2.0 / up / fromHz;
  }

  /** How many samples {@code out} needs room for. */
  public int mostOutputs(int inputCount) {
    return (int) (((long) inputCount * up + down - 1) / down);
  }

  /** Takes {@code count} interleaved samples, and returns how many it wrote into another array. */
  public int process(float[] in, int count, float[] out) {
    int written = 0;
    for (int i = 0; i < count; i++) {
      past.push(in, i);
      for (; ahead < up; ahead += down) {
        past.weigh(taps, ahead, up, out, written++);
      }
      ahead -= up;
    }
    return written;
  }

  /** Forgets the past, as after a gap. The next input is the first again. */
  public void reset() {
    past.reset();
    ahead = taps.length / 2;
  }

  private static double[] design(int up, int down) {
    int reach = ZERO_CROSSINGS * Math.max(up, down);
    double[] window = new double[2 * reach + 1];
    Arrays.setAll(
        window, i -> besselI0(KAISER_BETA * Math.sqrt(1 - Math.pow((double) i / reach - 1, 2))));
    double[] taps = FirDesign.windowedSinc(0.5 / Math.max(up, down), window);
    // Each phase gets exactly unit gain. SciPy's differ by 0.1 %, which turns an electrode's offset
    // of some millivolts into a tone as large as the EEG.
    double[] gains = new double[up];
    for (int i = 0; i < taps.length; i++) {
      gains[i % up] += taps[i];
    }
    Arrays.setAll(taps, i -> taps[i] / gains[i % up]);
    return taps;
  }

  private static double besselI0(double x) {
    double sum = 1;
    double term = 1;
    for (int k = 1; term > 1e-17 * sum; k++) {
      term *= x * x / (4.0 * k * k);
      sum += term;
    }
    return sum;
  }
}

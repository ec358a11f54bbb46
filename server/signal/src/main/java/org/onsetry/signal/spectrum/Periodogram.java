package org.onsetry.signal.spectrum;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Arrays;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The one-sided power density of one segment, with its mean removed. It keeps its plan and buffer,
 * so make it once and use it from one thread. Powers of two are the quickest lengths, and the only
 * ones for which the transform allocates nothing.
 */
public final class Periodogram {
  private final double[] weights;
  private final double[] buffer;
  private final DoubleFFT_1D transform;
  private final double rateHz;
  private final double scale;

  public Periodogram(int length, Taper taper, double rateHz) {
    this(length, length, taper, rateHz);
  }

  /** Pads each segment of {@code length} samples with zeros to {@code paddedLength}. */
  public Periodogram(int length, int paddedLength, Taper taper, double rateHz) {
    checkArgument(length >= 2, "a spectrum needs 2 samples or more, not %s", length);
    checkArgument(paddedLength >= length, "cannot pad %s samples to %s", length, paddedLength);
    this.rateHz = rateHz;
    weights = taper.weights(length);
    buffer = new double[paddedLength];
    transform = Fourier.plan(paddedLength);
    scale = 1 / (rateHz * Arrays.stream(weights).map(w -> w * w).sum());
  }

  public int length() {
    return weights.length;
  }

  /** Bin {@code k} is at {@code k * resolutionHz()}. */
  public int binCount() {
    return buffer.length / 2 + 1;
  }

  public double resolutionHz() {
    return rateHz / buffer.length;
  }

  /** Writes {@link #binCount} densities, in the signal's unit squared per Hz, into {@code out}. */
  public void density(double[] signal, int from, double[] out) {
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      sum += signal[from + i];
    }
    double mean = sum / weights.length;
    for (int i = 0; i < weights.length; i++) {
      buffer[i] = (signal[from + i] - mean) * weights[i];
    }
    int size = buffer.length;
    Arrays.fill(buffer, weights.length, size, 0);
    transform.realForward(buffer);

    int last = size / 2;
    out[0] = scale * buffer[0] * buffer[0];
    for (int k = 1; k < last; k++) {
      out[k] = 2 * scale * (buffer[2 * k] * buffer[2 * k] + buffer[2 * k + 1] * buffer[2 * k + 1]);
    }
    // JTransforms keeps the last bin's real part (even sizes) or imaginary part (odd) in place 1.
    out[last] =
        size % 2 == 0
            ? scale * buffer[1] * buffer[1]
            : 2 * scale * (buffer[size - 1] * buffer[size - 1] + buffer[1] * buffer[1]);
  }
}

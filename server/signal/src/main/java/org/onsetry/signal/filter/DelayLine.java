package org.onsetry.signal.filter;

import java.util.Arrays;
import org.onsetry.signal.filter.StreamFilter.Start;

/** The latest samples of several channels, for filters that weigh them. */
final class DelayLine {
  private final double[][] ring;
  private final Start start;
  private final boolean[] running;
  private final double[] sums;
  private int newest;

  DelayLine(int length, int channelCount, Start start) {
    this.start = start;
    ring = new double[length][channelCount];
    running = new boolean[channelCount];
    sums = new double[channelCount];
  }

  void push(float[] values, int sample) {
    newest = (newest + 1) % ring.length;
    for (int channel = 0; channel < running.length; channel++) {
      double value = values[sample * running.length + channel];
      boolean finite = Double.isFinite(value);
      if (finite && !running[channel]) {
        for (double[] past : ring) {
          past[channel] = start == Start.STEADY ? value : 0;
        }
      }
      running[channel] = finite;
      ring[newest][channel] = finite ? value : Double.NaN;
    }
  }

  /** Writes one sample: the taps, times ever older samples. */
  void weigh(double[] taps, float[] out, int sample) {
    Arrays.fill(sums, 0);
    int place = newest;
    for (double tap : taps) {
      double[] past = ring[place];
      for (int channel = 0; channel < sums.length; channel++) {
        sums[channel] += tap * past[channel];
      }
      place = (place == 0 ? ring.length : place) - 1;
    }
    for (int channel = 0; channel < sums.length; channel++) {
      out[sample * sums.length + channel] = (float) sums[channel];
    }
  }

  void reset() {
    Arrays.fill(running, false);
  }
}

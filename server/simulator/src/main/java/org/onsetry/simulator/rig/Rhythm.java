package org.onsetry.simulator.rig;

import java.util.SplittableRandom;

/** A rhythm of about unit RMS: noise through a resonator, waxing and waning over seconds. */
final class Rhythm {
  private static final double WAXING_SECONDS = 6;
  private static final double WAXING_SD = 0.2;

  private final SplittableRandom random;
  private final double first;
  private final double second;
  private final double drive;
  private final double forgetting;
  private double last;
  private double beforeLast;
  private double waxing;

  Rhythm(double peakHz, double widthHz, double rateHz, SplittableRandom random) {
    this.random = random;
    double radius = Math.exp(-Math.PI * widthHz / rateHz);
    first = 2 * radius * Math.cos(2 * Math.PI * peakHz / rateHz);
    second = -radius * radius;
    drive = Math.sqrt((1 + second) * ((1 - second) * (1 - second) - first * first) / (1 - second));
    forgetting = 1 / (WAXING_SECONDS * rateHz);
  }

  double next() {
    double value = first * last + second * beforeLast + drive * random.nextGaussian();
    beforeLast = last;
    last = value;
    waxing += -forgetting * waxing + WAXING_SD * Math.sqrt(2 * forgetting) * random.nextGaussian();
    return value * (1 + waxing);
  }
}

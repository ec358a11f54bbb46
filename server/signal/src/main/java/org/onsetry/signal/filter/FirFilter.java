package org.onsetry.signal.filter;

/** Runs a {@link FirDesign} causally, so its output is {@link FirDesign#delaySamples} late. */
public final class FirFilter implements StreamFilter {
  private final double[] taps;
  private final DelayLine past;

  public FirFilter(FirDesign design, int channelCount, Start start) {
    taps = design.taps().clone();
    past = new DelayLine(taps.length, channelCount, start);
  }

  @Override
  public void process(float[] in, int inOffset, float[] out, int outOffset, int count) {
    for (int i = 0; i < count; i++) {
      past.push(in, inOffset + i);
      past.weigh(taps, out, outOffset + i);
    }
  }

  @Override
  public void reset() {
    past.reset();
  }
}

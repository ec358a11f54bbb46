package org.onsetry.streams.recording;

import java.util.List;
import org.onsetry.streams.sample.Marker;
import org.onsetry.streams.sample.Samples;
import org.onsetry.streams.sample.StreamInfo;

/**
 * One stream of a file, with times on the file's common clock and voltages in microvolts.
 *
 * @param samples of a text stream have times, but no channels
 * @param markers one for each sample of a marker stream; for others, the events of a BDF Status
 *     channel
 */
public record RecordedStream(StreamInfo info, Samples samples, List<Marker> markers) {
  public RecordedStream {
    markers = List.copyOf(markers);
  }

  /** The rate that its timestamps show, without its gaps. With too few, the nominal rate. */
  public double measuredRateHz() {
    double[] times = samples.times();
    double longestStep = info.nominalRateHz() > 0 ? 1.5 / info.nominalRateHz() : Double.MAX_VALUE;
    double seconds = 0;
    int steps = 0;
    for (int i = 1; i < samples.count(); i++) {
      double step = times[i] - times[i - 1];
      if (step >= 0 && step < longestStep) {
        seconds += step;
        steps++;
      }
    }
    return seconds > 0 ? steps / seconds : info.nominalRateHz();
  }
}

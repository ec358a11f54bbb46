package org.onsetry.benchmarks.soak;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a JVM logged of its collections. The benchmark forces none, so the heap includes what
 * garbage the old generation holds.
 *
 * @param heapMegabytes what the latest collection left, once a second, so that a burst of
 *     collections weighs no more than the time it takes
 */
record GcLog(Trend heapMegabytes, double longestPauseMs) {
  /** Sends the log to standard error. */
  static final String OPTION = "-Xlog:gc:stderr:uptimemillis";

  private static final Pattern PAUSE =
      Pattern.compile("\\[(\\d+)ms].* Pause .* \\d+M->(\\d+)M\\(\\d+M\\) (\\d+)[.,]\\d+ms");

  static GcLog parse(String printed) {
    Trend heap = new Trend();
    double longest = 0;
    double megabytes = Double.NaN;
    long second = 0;
    for (Matcher pause = PAUSE.matcher(printed); pause.find(); ) {
      for (long millis = Long.parseLong(pause.group(1)); 1000 * second < millis; second++) {
        if (!Double.isNaN(megabytes)) {
          heap.add((double) second, megabytes);
        }
      }
      megabytes = Long.parseLong(pause.group(2)) * 1.048576;
      longest = Math.max(longest, Double.parseDouble(pause.group(3)));
    }
    return new GcLog(heap, longest);
  }
}

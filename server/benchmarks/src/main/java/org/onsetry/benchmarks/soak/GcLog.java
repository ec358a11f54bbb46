package org.onsetry.benchmarks.soak;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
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
    NavigableMap<Long, Double> megabytesAtMs = new TreeMap<>();
    double longest = 0;
    for (Matcher pause = PAUSE.matcher(printed); pause.find(); ) {
      megabytesAtMs.put(Long.valueOf(pause.group(1)), Long.parseLong(pause.group(2)) * 1.048576);
      longest = Math.max(longest, Double.parseDouble(pause.group(3)));
    }
    Trend heap = new Trend();
    for (long ms = 0; megabytesAtMs.higherKey(ms) != null; ms += 1000) {
      Map.Entry<Long, Double> latest = megabytesAtMs.floorEntry(ms);
      if (latest != null) {
        heap.add(ms / 1000.0, latest.getValue());
      }
    }
    return new GcLog(heap, longest);
  }
}

package org.onsetry.runtime.stream;

import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.onsetry.study.scene.Space;
import org.onsetry.v1.Pose;

/** Where the head has been in the last seconds. Thread-safe. */
public final class HeadPoses {
  private static final double KEPT_SECONDS = 8;

  /** A pose further than this from a time says nothing of where the head was then. */
  private static final double AGE_SECONDS = 0.1;

  // A skip list's removed nodes point to newer ones, and would draw them all into the old
  // generation.
  private final NavigableMap<Double, Pose> heads = new TreeMap<>();

  synchronized void add(double seconds, Pose head) {
    heads.put(seconds, head);
    heads.headMap(seconds - KEPT_SECONDS).clear();
  }

  public synchronized double newestSeconds() {
    Map.Entry<Double, Pose> newest = heads.lastEntry();
    return newest == null ? Double.NEGATIVE_INFINITY : newest.getKey();
  }

  /**
   * Between the poses on either side, since the steps of a head that turns would look like
   * saccades. Empty until the next pose has come.
   */
  public synchronized Optional<Pose> at(double seconds) {
    Map.Entry<Double, Pose> after = heads.ceilingEntry(seconds);
    Map.Entry<Double, Pose> before = heads.lowerEntry(seconds);
    if (after == null || after.getKey() > seconds + AGE_SECONDS) {
      return Optional.empty();
    }
    if (before == null || before.getKey() < seconds - AGE_SECONDS) {
      return Optional.of(after.getValue());
    }
    double share = (seconds - before.getKey()) / (after.getKey() - before.getKey());
    return Optional.of(Space.between(before.getValue(), after.getValue(), share));
  }
}

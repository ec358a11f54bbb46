package org.onsetry.training.split;

import java.util.List;

/** Folds in which each example is held out once. Examples are places in a dataset. */
public record Split(SplitKind kind, List<Fold> folds) {
  /**
   * One fit and its test.
   *
   * @param name what is held out
   */
  public record Fold(String name, int[] train, int[] test) {}
}

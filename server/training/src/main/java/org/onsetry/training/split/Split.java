package org.onsetry.training.split;

import java.util.Arrays;
import java.util.List;

/** Folds in which each example is held out at most once. Examples are places in a dataset. */
public record Split(SplitKind kind, List<Fold> folds) {
  /**
   * One fit and its test.
   *
   * @param name what is held out
   */
  public record Fold(String name, int[] train, int[] test) {}

  /** The examples that some fold holds out, in order. */
  public int[] tested() {
    return folds.stream().flatMapToInt(fold -> Arrays.stream(fold.test)).sorted().toArray();
  }

  /** One fold that holds out what the last folds do: at least this share of them. */
  public Split last(double share) {
    int count = (int) Math.ceil(share * folds.size() - 1e-9);
    Split last = new Split(kind, folds.subList(folds.size() - count, folds.size()));
    int[] train =
        Arrays.stream(last.folds.get(0).train)
            .filter(i -> last.folds.stream().allMatch(f -> Arrays.binarySearch(f.train, i) >= 0))
            .toArray();
    String name = String.join(", ", last.folds.stream().map(Fold::name).toList());
    return new Split(kind, List.of(new Fold(name, train, last.tested())));
  }
}

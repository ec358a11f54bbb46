package org.onsetry.training.learn;

/** A way of fitting a model, with all of its settings fixed. Thread-safe. */
public interface Learner {
  /** Such as "LDA, shrinkage 0.5". */
  String settings();

  /**
   * A classifier treats its classes as equally likely, however many windows each has. The same
   * examples and seed give the same model.
   */
  Model fit(Examples examples, long seed);
}

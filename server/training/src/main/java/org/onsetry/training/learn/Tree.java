package org.onsetry.training.learn;

/** A decision tree, or any part of one. */
sealed interface Tree {
  /** Each class's share of the training windows that ended where these features do. */
  double[] sharesFor(float[] features);

  record Leaf(double[] shares) implements Tree {
    @Override
    public double[] sharesFor(float[] features) {
      return shares;
    }
  }

  /** The threshold is a float, as in ONNX, so that both take the same branch. */
  record Split(int feature, float threshold, Tree atMost, Tree above) implements Tree {
    @Override
    public double[] sharesFor(float[] features) {
      return (features[feature] <= threshold ? atMost : above).sharesFor(features);
    }
  }
}

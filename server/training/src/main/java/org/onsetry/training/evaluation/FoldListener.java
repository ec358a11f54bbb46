package org.onsetry.training.evaluation;

import org.onsetry.training.dataset.Dataset;
import org.onsetry.training.fit.FittedModel;
import org.onsetry.training.split.Split;

/** Sees each fold's model, to score more than its classes or targets. Any thread may call it. */
public interface FoldListener {
  FoldListener NONE = (dataset, fold, model) -> {};

  void fitted(Dataset dataset, Split.Fold fold, FittedModel model);
}

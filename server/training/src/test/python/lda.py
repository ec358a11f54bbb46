"""Fits scikit-learn's LDA to each case of a JSON file, and scores its probabilities."""

import json
import sys
from pathlib import Path

import numpy as np
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.metrics import balanced_accuracy_score, brier_score_loss, roc_auc_score
from sklearn.utils.class_weight import compute_sample_weight


def fit(case: dict) -> dict:
    rows, labels = np.array(case["rows"]), np.array(case["labels"])
    shrinkage = "auto" if case["shrinkage"] < 0 else case["shrinkage"]
    lda = LinearDiscriminantAnalysis(solver="lsqr", shrinkage=shrinkage).fit(rows, labels)
    # Onsetry pools the covariance by class size as this does, but takes the classes as even.
    scores = lda.predict_log_proba(np.array(case["testRows"])) - np.log(lda.priors_)
    even = np.exp(scores - scores.max(axis=1, keepdims=True))
    even /= even.sum(axis=1, keepdims=True)
    truth = np.array(case["testLabels"])
    either = even[:, 1] if even.shape[1] == 2 else even
    weights = compute_sample_weight("balanced", truth)
    return {
        "probabilities": even.tolist(),
        "balancedAccuracy": balanced_accuracy_score(truth, even.argmax(axis=1)),
        "auc": roc_auc_score(truth, either, multi_class="ovr"),
        "brier": brier_score_loss(truth, either, sample_weight=weights, scale_by_half=True),
    }


print(json.dumps([fit(case) for case in json.loads(Path(sys.argv[1]).read_text())]))

"""Prints seeded problems with uneven classes, and what scikit-learn's models make of them."""

import json
import sys

import numpy as np
from numpy.typing import NDArray
from sklearn.ensemble import RandomForestClassifier
from sklearn.linear_model import LogisticRegression, Ridge
from sklearn.metrics import balanced_accuracy_score
from sklearn.multiclass import OneVsRestClassifier
from sklearn.svm import SVC

TRAINING = 300
rng = np.random.default_rng(1)


def by_class(scores: NDArray[np.float64]) -> NDArray[np.float64]:
    """Of two classes, the first scores 0."""
    return scores if scores.ndim == 2 else np.column_stack([np.zeros_like(scores), scores])


def problem(shares: list[float]) -> dict[str, object]:
    labels = rng.choice(len(shares), 900, p=shares)
    noise = rng.normal(size=(900, 8)) * (1 + 0.3 * labels[:, None])
    rows = (noise + rng.normal(size=(len(shares), 8))[labels] * 0.7).astype(np.float32)
    targets = rows @ rng.normal(size=(8, 2)) + rng.normal(size=(900, 2)) + 5
    x, y, test = rows[:TRAINING].astype(np.float64), labels[:TRAINING], rows[TRAINING:]
    models = {
        "logistic": LogisticRegression(C=0.05, class_weight="balanced", tol=1e-10),
        "rbf": OneVsRestClassifier(SVC(C=2, tol=1e-8, class_weight="balanced")),
        "linear": OneVsRestClassifier(
            SVC(C=0.1, kernel="linear", tol=1e-8, class_weight="balanced")
        ),
    }
    forest = RandomForestClassifier(200, min_samples_leaf=3, class_weight="balanced")
    forest.set_params(random_state=0).fit(x, y)
    return {
        "rows": rows,
        "labels": labels,
        "targets": targets,
        "ridge": Ridge(alpha=30).fit(x, targets[:TRAINING]).predict(test),
        "forest": forest.predict_proba(test),
        "forestAccuracy": balanced_accuracy_score(labels[TRAINING:], forest.predict(test)),
    } | {name: by_class(m.fit(x, y).decision_function(test)) for name, m in models.items()}


if __name__ == "__main__":
    problems = {"2": problem([0.75, 0.25]), "3": problem([0.5, 0.3, 0.2])}
    json.dump(problems, sys.stdout, default=np.ndarray.tolist)

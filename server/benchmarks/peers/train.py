"""The peer of `bench train`: rest-vs-task.yaml with MNE, pyRiemann and scikit-learn.

Takes EDF files with BIDS names, and prints the scores of leaving one person out. It takes the
recipe's short cuts too: covariances are computed once, and a fold's tangent space is fitted on 64
windows and shared by its inner folds.
"""

import json
import re
import sys
import time
from pathlib import Path

import mne
import numpy as np
from numpy.typing import NDArray
from pyriemann.estimation import Covariances
from pyriemann.tangentspace import TangentSpace
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.metrics import balanced_accuracy_score, roc_auc_score
from sklearn.model_selection import GridSearchCV, GroupKFold, LeaveOneGroupOut
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.parallel import Parallel, delayed

EARS = {"A1", "A2", "A2-A1", "A1-A2"}
BANDS_HZ = [(4, 8), (8, 13), (13, 30)]
SHRINKAGES = [0.3, 0.6, 0.9, 0.97]
REFERENCE_WINDOWS = 64
INNER_FOLDS = 5

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]


def causal(order: int) -> dict[str, object]:
    return {"method": "iir", "phase": "forward", "iir_params": {"order": order, "ftype": "butter"}}


def covariances_of(file: Path) -> Floats:
    """By window, band, channel and channel."""
    raw = mne.io.read_raw_edf(file, infer_types=True, preload=True)
    raw.pick("eeg", exclude=[name for name in raw.ch_names if name in EARS])
    raw.filter(1, 40, **causal(4)).resample(100)
    epochs = mne.make_fixed_length_epochs(raw, duration=4, preload=True)
    epochs.drop_bad(reject={"eeg": 1000e-6}, flat={"eeg": 0.1e-6})
    windows = epochs.get_data(units="uV")
    bands = [mne.filter.filter_data(windows, 100, *band, **causal(3)) for band in BANDS_HZ]
    return np.stack([Covariances("lwf").transform(band) for band in bands], axis=1)


def score_fold(
    covariances: Floats, labels: Integers, people: Integers, train: Integers, test: Integers
) -> Floats:
    some = train[np.linspace(0, len(train) - 1, min(len(train), REFERENCE_WINDOWS)).astype(int)]
    features = np.hstack(
        [TangentSpace().fit(band[some]).transform(band) for band in covariances.swapaxes(0, 1)]
    )
    search = GridSearchCV(
        make_pipeline(StandardScaler(), LinearDiscriminantAnalysis(solver="lsqr")),
        {"lineardiscriminantanalysis__shrinkage": SHRINKAGES},
        scoring="roc_auc",
        cv=GroupKFold(min(INNER_FOLDS, len(set(people[train])))),
    )
    search.fit(features[train], labels[train], groups=people[train])
    return np.asarray(search.predict_proba(features[test])[:, 1])


def entity(key: str, file: Path) -> str:
    return str(re.findall(f"{key}-([^_]+)", file.stem)[0])


def evaluate(threads: int, files: list[Path]) -> dict[str, object]:
    start = time.perf_counter()
    mne.set_log_level("ERROR")
    parts = [covariances_of(file) for file in files]
    counts = [len(part) for part in parts]
    covariances = np.concatenate(parts)
    working = [entity("task", file) not in ("rest", "baseline") for file in files]
    labels = np.repeat(working, counts).astype(int)
    _, people = np.unique(np.repeat([entity("sub", f) for f in files], counts), return_inverse=True)
    folds = list(LeaveOneGroupOut().split(labels, groups=people))
    scores = Parallel(n_jobs=threads)(
        delayed(score_fold)(covariances, labels, people, train, test) for train, test in folds
    )
    truth = labels[np.concatenate([test for _, test in folds])]
    probabilities = np.concatenate(scores)
    return {
        "seconds": time.perf_counter() - start,
        "windowCount": len(truth),
        "balancedAccuracy": balanced_accuracy_score(truth, probabilities > 0.5),
        "auc": roc_auc_score(truth, probabilities),
        "chance": 0.5,
    }


if __name__ == "__main__":
    print(json.dumps(evaluate(int(sys.argv[1]), [Path(name) for name in sys.argv[2:]])))

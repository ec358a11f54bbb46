"""Writes files in the layout of EEGEyeNet's position task into a folder, with made-up signals."""

import json
import sys
from pathlib import Path

import numpy as np

folder = Path(sys.argv[1])
random = np.random.default_rng(0)
people = np.repeat([30, 4, 12, 7, 101, 9, 15], 8)
pixels = random.uniform([100, 100], [700, 500], (len(people), 2))
eeg = random.normal(size=(len(people), 500, 129))
eeg[:, :, :40] += pixels[:, None, :1] / 20
eeg[:, :, 40:80] += pixels[:, None, 1:] / 20
eeg[:, :, 128] = 0
labels = np.column_stack([people, pixels])

np.savez(folder / "position.npz", EEG=eeg, labels=labels)
np.savez_compressed(
    folder / "other-types.npz", EEG=eeg[:8].astype(">f4"), labels=np.asfortranarray(labels[:8])
)
np.savez(folder / "hilbert.npz", EEG=np.zeros((8, 258)), labels=labels[:8])
np.savez(folder / "pickled.npz", EEG=np.array([{}]), labels=labels[:8])

tested = pixels[np.isin(people, [30, 101])] / 2
errors = tested - tested.mean(axis=0)
print(
    json.dumps(
        {
            "sample": float(eeg[3, 17, 5]),
            "xMillimetres": float(pixels[3, 0] / 2),
            "constantRmse": float(np.sqrt((errors**2).sum() / (2 * len(errors)))),
            "constantMeanDistance": float(np.linalg.norm(errors, axis=1).mean()),
        }
    )
)

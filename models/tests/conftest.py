import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pytest
import torch

torch.set_num_threads(1)

PLACES = np.array([[0, 0.75, 0.95], [0, -0.4, -0.7], [-0.65, 0.1, 0], [0.65, 0.1, 0]])

MakeJob = Callable[..., Path]


@pytest.fixture
def make_job(tmp_path: Path) -> MakeJob:
    """Windows in which each of four classes raises a channel of its own. The last 32 validate."""

    def make(name: str, network: str, task: str = "classes", **settings: Any) -> Path:
        labels = np.arange(128) % 4
        windows = np.random.default_rng(0).normal(size=(128, 6, 32)).astype(np.float32)
        windows[np.arange(128), labels, 8:24] += 2
        folder = tmp_path / name
        folder.mkdir()
        np.save(folder / "windows.npy", 20 * windows + 500)
        job = {
            "version": 1,
            "network": network,
            "preset": "small",
            "settings": settings,
            "task": task,
            "seed": 1,
            "labels": labels.tolist(),
            "targets": (PLACES[labels] * (100 if task == "values" else 1)).tolist(),
            "validation": list(range(96, 128)),
        }
        (folder / "job.json").write_text(json.dumps(job))
        return folder

    return make

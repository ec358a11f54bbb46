"""The folder through which Onsetry hands over one fit."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from onsetry_models.errors import BadInputError
from onsetry_models.networks.parts import Shape
from onsetry_models.settings import Settings, settings_for

VERSION = 1


@dataclass(frozen=True)
class Job:
    """`job.json`, and the arrays beside it. No test window is among them."""

    folder: Path
    network: str
    settings: Settings
    #: A point is a classifier's encoder and then a decoder of displacements.
    task: Literal["classes", "values", "point"]
    seed: int
    #: [windows, channels, samples], left on the disk.
    windows: NDArray[np.float32]
    #: Each window's class, from 0.
    labels: Tensor
    #: [windows, targets]. A point's are in [-1, 1].
    targets: Tensor
    #: The windows that are fitted on.
    fitting: Tensor
    #: The windows that say when to stop.
    validation: Tensor

    @staticmethod
    def read(folder: Path) -> "Job":
        file = folder / "job.json"
        if not file.is_file():
            raise BadInputError(f'{folder}: there is no job.json. "onsetry train" prepares one.')
        job = json.loads(file.read_text(encoding="utf-8"))
        if job["version"] != VERSION:
            raise BadInputError(
                f"{file}: this is version {job['version']}, not {VERSION}. Use the models folder"
                " that came with this Onsetry."
            )
        windows = np.load(folder / "windows.npy", mmap_mode="r", allow_pickle=False)
        validates = torch.zeros(len(windows), dtype=torch.bool)
        validates[job["validation"]] = True
        return Job(
            folder,
            job["network"],
            settings_for(job["network"], job["preset"], job["settings"]),
            job["task"],
            job["seed"],
            windows,
            torch.tensor(job["labels"], dtype=torch.int64),
            torch.tensor(job["targets"], dtype=torch.float32),
            (~validates).nonzero()[:, 0],
            validates.nonzero()[:, 0],
        )

    @property
    def shape(self) -> Shape:
        return Shape(*self.windows.shape[1:])

    @property
    def output_count(self) -> int:
        return self.targets.shape[1] if self.task == "values" else int(self.labels.max()) + 1

    def batch(self, indices: Tensor, device: torch.device) -> Tensor:
        return torch.from_numpy(self.windows[indices.numpy()]).to(device)

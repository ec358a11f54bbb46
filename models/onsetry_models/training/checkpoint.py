"""Where a fit stands, kept as safetensors so that nothing is ever unpickled."""

import json
import math
from dataclasses import dataclass, field
from pathlib import Path

import torch
from safetensors import safe_open
from safetensors.torch import load_file, save_file
from torch import Tensor, nn


@dataclass
class Standing:
    """After `epoch` epochs."""

    epoch: int = 0
    best_epoch: int = 0
    best_loss: float = math.inf
    best_weights: dict[str, Tensor] = field(default_factory=dict)


def save(file: Path, module: nn.Module, optimiser: torch.optim.Optimizer, at: Standing) -> None:
    """Whole or not at all."""
    tensors = {f"now/{name}": value for name, value in module.state_dict().items()}
    tensors |= {f"best/{name}": value for name, value in at.best_weights.items()}
    for index, state in optimiser.state_dict()["state"].items():
        tensors |= {f"optimiser/{index}/{name}": value for name, value in state.items()}
    draft = file.with_suffix(".new")
    save_file(
        {name: value.contiguous() for name, value in tensors.items()},
        draft,
        {"standing": json.dumps([at.epoch, at.best_epoch, at.best_loss])},
    )
    draft.replace(file)


def restore(file: Path, module: nn.Module, optimiser: torch.optim.Optimizer) -> Standing:
    """From the start, if there is no such file."""
    if not file.exists():
        return Standing()
    tensors = load_file(file)

    def under(prefix: str) -> dict[str, Tensor]:
        return {k.removeprefix(prefix): v for k, v in tensors.items() if k.startswith(prefix)}

    module.load_state_dict(under("now/"))
    stepped = {int(name.split("/")[0]) for name in under("optimiser/")}
    states = {index: under(f"optimiser/{index}/") for index in stepped}
    optimiser.load_state_dict(optimiser.state_dict() | {"state": states})
    with safe_open(file, "pt") as opened:
        epoch, best_epoch, best_loss = json.loads(opened.metadata()["standing"])
    return Standing(epoch, best_epoch, best_loss, under("best/"))

"""The processes that fit together: one, or those that torchrun started."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import torch
from torch import Tensor, distributed, nn

from onsetry_models.errors import BadInputError


@dataclass(frozen=True)
class Team:
    device: torch.device
    rank: int = 0
    size: int = 1

    @property
    def leads(self) -> bool:
        """Only the leader speaks and writes."""
        return self.rank == 0

    def say(self, text: str) -> None:
        if self.leads:
            print(text, flush=True)

    def share(self, batch: Tensor) -> Tensor:
        """This process's part of a batch."""
        return batch[self.rank :: self.size]

    def synchronised(self, module: nn.Module) -> nn.Module:
        """The module, with its gradients averaged over the team."""
        return module if self.size == 1 else nn.parallel.DistributedDataParallel(module)

    def agreed(self, value: float) -> float:
        """The leader's value, so that all stop in the same epoch."""
        if self.size == 1:
            return value
        shared = torch.tensor([value], device=self.device)
        distributed.broadcast(shared, 0)
        return float(shared)

    def adopt_leaders(self, module: nn.Module) -> None:
        """Batch statistics differ among the processes, and the leader's are the ones exported."""
        if self.size > 1:
            for tensor in module.state_dict().values():
                distributed.broadcast(tensor, 0)


@contextmanager
def join(device_name: str) -> Iterator[Team]:
    device = _device(device_name)
    if int(os.environ.get("WORLD_SIZE", "1")) == 1:
        yield Team(device)
        return
    if device.type == "cuda":
        device = _device(f"cuda:{os.environ['LOCAL_RANK']}")
        torch.cuda.set_device(device)
    distributed.init_process_group("nccl" if device.type == "cuda" else "gloo")
    try:
        yield Team(device, distributed.get_rank(), distributed.get_world_size())
    finally:
        distributed.destroy_process_group()


def _device(name: str) -> torch.device:
    try:
        return torch.zeros(1, device=name).device
    except (RuntimeError, AssertionError, ImportError) as error:
        raise BadInputError(
            f'this PyTorch cannot use the device "{name}". Use cpu, or set ONSETRY_PYTHON to a'
            " Python whose PyTorch was built for that device."
        ) from error

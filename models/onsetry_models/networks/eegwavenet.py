"""EEGWaveNet (Thuwajit et al. 2022), one of Qin's baselines."""

import torch
from torch import Tensor, nn

from onsetry_models.networks.parts import Encoder, Shape

KERNEL = 4


class EegWaveNet(Encoder):
    """Halves the rate again and again, and pools features across channels at each scale."""

    def __init__(self, shape: Shape, scales: int, filters: int) -> None:
        super().__init__()
        # The coarsest scale must still hold two kernels, one after the other.
        shape.require_samples((2 * KERNEL - 1) * 2 ** (scales + 1), "EEGWaveNet")
        channels = shape.channels
        self.latent_size = scales * filters
        self.halvings = nn.ModuleList(
            nn.Conv1d(channels, channels, 2, stride=2, groups=channels) for _ in range(scales + 1)
        )
        self.features = nn.ModuleList(
            nn.Sequential(*_convolution(channels, filters), *_convolution(filters, filters))
            for _ in range(scales)
        )

    def forward(self, windows: Tensor) -> Tensor:
        first, *halvings = self.halvings
        signal = first(windows)
        pooled = []
        for halve, features in zip(halvings, self.features, strict=True):
            signal = halve(signal)
            pooled.append(features(signal).mean(dim=-1))
        return torch.cat(pooled, dim=1)

    def head(self, outputs: int) -> nn.Module:
        return nn.Sequential(
            nn.Linear(self.latent_size, 64),
            nn.LeakyReLU(),
            nn.Linear(64, 32),
            nn.Sigmoid(),
            nn.Linear(32, outputs),
        )


def _convolution(inputs: int, outputs: int) -> list[nn.Module]:
    return [nn.Conv1d(inputs, outputs, KERNEL), nn.BatchNorm1d(outputs), nn.LeakyReLU()]

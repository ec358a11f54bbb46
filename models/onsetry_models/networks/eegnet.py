"""EEGNet (Lawhern et al. 2018), one of Qin's baselines."""

import torch
from torch import Tensor, nn

from onsetry_models.networks.parts import Encoder, Shape

SEPARABLE_KERNEL = 16
DEPTH = 2


class EegNet(Encoder):
    """Temporal filters, spatial filters for each of them, and a separable convolution."""

    def __init__(self, shape: Shape, filters: int, kernel: int, pool: int, dropout: float) -> None:
        super().__init__()
        shape.require_samples(4 * pool, "EEGNet")
        maps = DEPTH * filters
        self.latent_size = maps * (shape.samples // 4 // pool)
        self.temporal = nn.Sequential(
            _keep_length(kernel),
            nn.Conv2d(1, filters, (1, kernel), bias=False),
            nn.BatchNorm2d(filters),
        )
        self.spatial = nn.Conv2d(filters, maps, (shape.channels, 1), groups=filters, bias=False)
        self.separable = nn.Sequential(
            nn.BatchNorm2d(maps),
            nn.ELU(),
            nn.AvgPool2d((1, 4)),
            nn.Dropout(dropout),
            _keep_length(SEPARABLE_KERNEL),
            nn.Conv2d(maps, maps, (1, SEPARABLE_KERNEL), groups=maps, bias=False),
            nn.Conv2d(maps, maps, 1, bias=False),
            nn.BatchNorm2d(maps),
            nn.ELU(),
            nn.AvgPool2d((1, pool)),
            nn.Dropout(dropout),
            nn.Flatten(),
        )

    def forward(self, windows: Tensor) -> Tensor:
        latents: Tensor = self.separable(self.spatial(self.temporal(windows[:, None])))
        return latents

    @torch.no_grad()
    def constrain(self) -> None:
        """No spatial filter's norm exceeds 1."""
        self.spatial.weight.renorm_(2, 0, 1.0)


def _keep_length(kernel: int) -> nn.Module:
    return nn.ZeroPad2d(((kernel - 1) // 2, kernel // 2, 0, 0))

"""Qin et al. 2025: an encoder across time and channels, and a decoder of displacements."""

import math
from collections.abc import Sequence

import torch
from torch import Tensor, nn

from onsetry_models.networks.parts import Encoder, Shape, TransformerBlock, perceptron

OCTAVES = 10
CODE_SIZE = 3 + 6 * OCTAVES


class QinEncoder(Encoder):
    """Three layers along time, two across channels, then attention among the channels."""

    def __init__(
        self, shape: Shape, temporal: Sequence[int], blocks: int, heads: int, dropout: float
    ) -> None:
        super().__init__()
        width = temporal[-1]
        self.latent_size = shape.channels * width
        self.temporal = perceptron([shape.samples, *temporal], dropout)
        self.spatial = perceptron([shape.channels] * 3, dropout)
        self.blocks = nn.Sequential(
            *(TransformerBlock(width, heads, 4 * width) for _ in range(blocks))
        )

    def forward(self, windows: Tensor) -> Tensor:
        mixed = self.spatial(self.temporal(windows).transpose(1, 2)).transpose(1, 2)
        tokens: Tensor = self.blocks(mixed)
        return tokens.flatten(1)


def position_code(points: Tensor) -> Tensor:
    """x, y, z; then their sines at π, 2π, 4π and so on, octave by octave; then the cosines."""
    octaves = math.pi * 2.0 ** torch.arange(OCTAVES, device=points.device)
    angles = (octaves[:, None] * points[..., None, :]).flatten(-2)
    return torch.cat([points, angles.sin(), angles.cos()], dim=-1)


class DisplacementDecoder(nn.Module):
    """From a latent and query points in [-1, 1]³, the way from each point to the target.

    The paper's first layer reads the latent joined to a point's code. Here it is two layers that
    are added, which is the same sum, so that the latent's share (the context) is computed once for
    all points.
    """

    def __init__(
        self, latent_size: int, widths: Sequence[int], dropout: float, latent_dropout: float
    ) -> None:
        super().__init__()
        self.context = nn.Sequential(nn.Dropout(latent_dropout), nn.Linear(latent_size, widths[0]))
        self.position = nn.Linear(CODE_SIZE, widths[0], bias=False)
        # The field is smooth, so the waves start silent and come in only where they help.
        with torch.no_grad():
            self.position.weight[:, 3:] = 0
            self.position.weight[:, :3].uniform_(-0.5, 0.5)
        self.rest = nn.Sequential(
            nn.ReLU(), nn.Dropout(dropout), *perceptron([*widths, 3], dropout)
        )

    def forward(self, latents: Tensor, points: Tensor) -> Tensor:
        """[batch, latent] and [batch, points, 3] give [batch, points, 3]."""
        first = self.context(latents)[:, None] + self.position(position_code(points))
        displacements: Tensor = self.rest(first)
        return displacements

    def layers(self) -> list[nn.Linear]:
        """Those that each query point passes through."""
        return [self.position, *(layer for layer in self.rest if isinstance(layer, nn.Linear))]

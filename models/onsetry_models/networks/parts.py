"""What several networks share."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import torch
from torch import Tensor, nn

from onsetry_models.errors import BadInputError


@dataclass(frozen=True)
class Shape:
    """Of one window."""

    channels: int
    samples: int

    def require_samples(self, least: int, network: str) -> None:
        if self.samples < least:
            raise BadInputError(
                f"{network} needs at least {least} samples of each channel, and the recipe gives"
                f" {self.samples}. Lengthen the window, or raise its rate or its bins."
            )


class Encoder(nn.Module):
    """From windows to latents, [batch, latent_size]."""

    latent_size: int

    #: Whether it ignores each channel's offset and scale, and so needs no standardising.
    scale_free = False

    def head(self, outputs: int) -> nn.Module:
        """New layers from its latents to class scores or targets."""
        return nn.Linear(self.latent_size, outputs)

    def constrain(self) -> None:
        """Called after each step of the optimiser."""


class Network(nn.Module):
    """Standardising, an encoder and its head: from windows in their own unit to outputs."""

    mean: Tensor
    deviation: Tensor

    def __init__(self, encoder: Encoder, shape: Shape, outputs: int) -> None:
        super().__init__()
        self.register_buffer("mean", torch.zeros(shape.channels, 1))
        self.register_buffer("deviation", torch.ones(shape.channels, 1))
        self.encoder = encoder
        self.head = encoder.head(outputs)

    def latents(self, windows: Tensor) -> Tensor:
        scaled = windows if self.encoder.scale_free else (windows - self.mean) / self.deviation
        latents: Tensor = self.encoder(scaled)
        return latents

    def forward(self, windows: Tensor) -> Tensor:
        outputs: Tensor = self.head(self.latents(windows))
        return outputs


def perceptron(widths: Sequence[int], dropout: float) -> nn.Sequential:
    """Linear layers, with ReLU and dropout after all but the last."""
    layers: list[nn.Module] = []
    for inputs, outputs in pairwise(widths):
        layers += [nn.Linear(inputs, outputs), nn.ReLU(), nn.Dropout(dropout)]
    return nn.Sequential(*layers[:-2])


class TransformerBlock(nn.Module):
    """Self-attention and a feed-forward layer, each normalised first and added to its input."""

    def __init__(self, width: int, heads: int, hidden: int, epsilon: float = 1e-5) -> None:
        super().__init__()
        if width % heads:
            raise BadInputError(f"{heads} heads cannot share a width of {width}. Use a divisor.")
        self.heads = heads
        self.head_width = width // heads
        self.attention_norm = nn.LayerNorm(width, epsilon)
        self.query = nn.Linear(width, width)
        self.key = nn.Linear(width, width)
        self.value = nn.Linear(width, width)
        self.merge = nn.Linear(width, width)
        self.feed_norm = nn.LayerNorm(width, epsilon)
        self.expand = nn.Linear(width, hidden)
        self.contract = nn.Linear(hidden, width)

    def forward(self, tokens: Tensor) -> Tensor:
        normed = self.attention_norm(tokens)
        query, key, value = (
            layer(normed).reshape(-1, tokens.shape[1], self.heads, self.head_width).transpose(1, 2)
            for layer in (self.query, self.key, self.value)
        )
        weights = (query * self.head_width**-0.5 @ key.transpose(2, 3)).softmax(dim=-1)
        tokens = tokens + self.merge((weights @ value).transpose(1, 2).flatten(2))
        hidden = nn.functional.gelu(self.expand(self.feed_norm(tokens)))
        result: Tensor = tokens + self.contract(hidden)
        return result

"""Long et al. 2024: ResNet-18 on two pictures of each time series.

The pictures are drawn inside the network, batch by batch: for the paper's 12,672 windows they would
fill 100 GB.
"""

import torch
from torch import Tensor, nn

from onsetry_models.networks.parts import Encoder, Shape


def markov_transition_field(series: Tensor, bins: int) -> Tensor:
    """[..., n] gives [..., n, n]: how often i's quantile bin is followed by j's."""
    length = series.shape[-1]
    ranks = (series[..., None] > series[..., None, :]).float().sum(dim=-1, keepdim=True)
    # Each bin's edges, as places in the sorted series. The outer two lie beyond it.
    places = [-1, *(k * (length - 1) / bins for k in range(1, bins)), length]
    edges = torch.tensor(places, dtype=torch.float32, device=series.device)
    members = ((ranks > edges[:-1]) & (ranks <= edges[1:])).float()
    counts = members[..., :-1, :].transpose(-1, -2) @ members[..., 1:, :]
    transitions = counts / counts.sum(dim=-1, keepdim=True).clamp(min=1)
    return members @ transitions @ members.transpose(-1, -2)


def gramian_summation_field(series: Tensor) -> Tensor:
    """[..., n] gives [..., n, n]: cos(φi + φj), where cos φ is the series scaled to [-1, 1]."""
    low = series.amin(dim=-1, keepdim=True)
    span = (series.amax(dim=-1, keepdim=True) - low).clamp(min=1e-12)
    cosines = (series - low) / span * 2 - 1
    sines = ((1 - cosines) * (1 + cosines)).clamp(min=0).sqrt()
    return cosines[..., None] * cosines[..., None, :] - sines[..., None] * sines[..., None, :]


class FieldResNet(Encoder):
    """Four stages of two residual blocks, each stage twice as wide as the last."""

    scale_free = True

    def __init__(self, shape: Shape, filters: int, quantiles: int) -> None:
        super().__init__()
        shape.require_samples(max(16, quantiles), "ResNet-18")
        self.quantiles = quantiles
        self.latent_size = 8 * filters
        layers = [
            *_convolution(2 * shape.channels, filters, kernel=7, stride=2),
            nn.ReLU(),
            nn.MaxPool2d(3, stride=2, padding=1),
        ]
        inputs = filters
        for outputs in (filters, 2 * filters, 4 * filters, 8 * filters):
            layers += [_Residual(inputs, outputs), _Residual(outputs, outputs)]
            inputs = outputs
        self.layers = nn.Sequential(*layers)

    def forward(self, windows: Tensor) -> Tensor:
        fields = [
            markov_transition_field(windows, self.quantiles),
            gramian_summation_field(windows),
        ]
        maps: Tensor = self.layers(torch.cat(fields, dim=1))
        return maps.mean(dim=(2, 3))


class _Residual(nn.Module):
    def __init__(self, inputs: int, outputs: int) -> None:
        super().__init__()
        stride = 1 if inputs == outputs else 2
        self.path = nn.Sequential(
            *_convolution(inputs, outputs, kernel=3, stride=stride),
            nn.ReLU(),
            *_convolution(outputs, outputs, kernel=3, stride=1),
        )
        self.shortcut = (
            nn.Identity()
            if stride == 1
            else nn.Sequential(*_convolution(inputs, outputs, kernel=1, stride=stride))
        )

    def forward(self, maps: Tensor) -> Tensor:
        return torch.relu(self.path(maps) + self.shortcut(maps))


def _convolution(inputs: int, outputs: int, kernel: int, stride: int) -> list[nn.Module]:
    layer = nn.Conv2d(inputs, outputs, kernel, stride, kernel // 2, bias=False)
    nn.init.kaiming_normal_(layer.weight, mode="fan_out", nonlinearity="relu")
    return [layer, nn.BatchNorm2d(outputs)]

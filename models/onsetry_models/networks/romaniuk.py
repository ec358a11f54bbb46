"""Romaniuk et al. 2024: two small networks for 300 ms from a headband."""

from torch import Tensor, nn

from onsetry_models.networks.parts import Encoder, Shape


class FeedForward(Encoder):
    """One hidden layer over the whole window."""

    def __init__(self, shape: Shape, width: int) -> None:
        super().__init__()
        self.latent_size = width
        self.hidden = nn.Linear(shape.channels * shape.samples, width)

    def forward(self, windows: Tensor) -> Tensor:
        return nn.functional.relu(self.hidden(windows.flatten(1)))


class Gru(Encoder):
    """Reads the window sample by sample, and keeps its last state."""

    def __init__(self, shape: Shape, width: int, blocks: int) -> None:
        super().__init__()
        self.latent_size = width
        self.layers = nn.GRU(shape.channels, width, max(1, blocks), batch_first=True)

    def forward(self, windows: Tensor) -> Tensor:
        states: Tensor = self.layers(windows.transpose(1, 2))[0]
        return states[:, -1]

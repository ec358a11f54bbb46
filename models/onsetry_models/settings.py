"""Each network's settings, as in its paper or small enough for a CPU, and the network they make."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from onsetry_models.networks.eegnet import EegNet
from onsetry_models.networks.eegwavenet import EegWaveNet
from onsetry_models.networks.long import FieldResNet
from onsetry_models.networks.parts import Encoder, Shape
from onsetry_models.networks.qin import DisplacementDecoder, QinEncoder
from onsetry_models.networks.qiu import VIT_BASE, CnnVit
from onsetry_models.networks.romaniuk import FeedForward, Gru


@dataclass(frozen=True)
class Settings:
    """A network reads those that it has a use for."""

    learning_rate: float
    batch: int
    epochs: int
    #: Epochs without a lower validation loss, after which fitting stops.
    patience: int
    #: Epochs after which the learning rate falls to a tenth, again and again. 0 for never.
    decay_every: int = 0
    weight_decay: float = 0
    dropout: float = 0
    blocks: int = 0
    heads: int = 1
    width: int = 0
    filters: int = 0
    kernel: int = 0
    pool: int = 8
    quantiles: int = 16
    temporal: tuple[int, ...] = ()
    pretrained: str = "none"
    decoder: tuple[int, ...] = (128, 64, 32)
    decoder_dropout: float = 0.5
    latent_dropout: float = 0
    #: Random query points for each window, in each epoch.
    queries: int = 64


_QIN_SCHEDULE = Settings(learning_rate=2e-4, batch=2000, epochs=2000, patience=50, dropout=0.5)

PAPER = {
    "qin": replace(
        _QIN_SCHEDULE, temporal=(512, 256, 60), blocks=3, heads=6, decoder=(512, 128, 64)
    ),
    "eegnet": replace(_QIN_SCHEDULE, filters=8, kernel=64),
    "eegwavenet": replace(_QIN_SCHEDULE, filters=32, blocks=5),
    "cnn-vit": Settings(
        learning_rate=1e-4,
        batch=64,
        epochs=15,
        patience=15,
        decay_every=6,
        filters=256,
        kernel=16,
        width=768,
        blocks=12,
        heads=12,
        pretrained=VIT_BASE,
    ),
    "resnet": Settings(learning_rate=1e-4, batch=32, epochs=100, patience=3, filters=64),
    "feed-forward": Settings(learning_rate=1e-3, batch=32, epochs=200, patience=20, width=8),
    "gru": Settings(learning_rate=1e-3, batch=32, epochs=200, patience=20, width=16, blocks=2),
}

_SMALL_SCHEDULE = Settings(
    learning_rate=3e-3,
    batch=32,
    epochs=60,
    patience=12,
    weight_decay=0.01,
    decoder=(64, 64, 32),
    decoder_dropout=0,
    latent_dropout=0.2,
    queries=32,
)

SMALL = {
    "qin": replace(_SMALL_SCHEDULE, temporal=(32, 16, 12), blocks=1, heads=2, dropout=0.1),
    "eegnet": replace(_SMALL_SCHEDULE, filters=4, kernel=16, pool=2, dropout=0.25),
    "eegwavenet": replace(_SMALL_SCHEDULE, filters=16, blocks=2),
    "cnn-vit": replace(_SMALL_SCHEDULE, filters=8, kernel=8, width=32, blocks=1, heads=2),
    "resnet": replace(_SMALL_SCHEDULE, filters=8, quantiles=8, epochs=25, patience=6),
    "feed-forward": replace(_SMALL_SCHEDULE, width=8),
    "gru": replace(_SMALL_SCHEDULE, width=16, blocks=2, learning_rate=1e-2),
}


def settings_for(network: str, preset: str, changes: Mapping[str, Any]) -> Settings:
    """A preset, with the changes that a recipe makes to it under its own keys."""
    presets = {"paper": PAPER, "small": SMALL}[preset]
    return replace(presets[network], **{k.replace("-", "_"): v for k, v in changes.items()})


def make_encoder(network: str, shape: Shape, s: Settings) -> Encoder:
    match network:
        case "qin":
            return QinEncoder(shape, s.temporal, s.blocks, s.heads, s.dropout)
        case "eegnet":
            return EegNet(shape, s.filters, s.kernel, s.pool, s.dropout)
        case "eegwavenet":
            return EegWaveNet(shape, s.blocks, s.filters)
        case "cnn-vit":
            encoder = CnnVit(shape, s.filters, s.kernel, s.width, s.blocks, s.heads)
            if s.pretrained != "none":
                encoder.load_pretrained(s.pretrained)
            return encoder
        case "resnet":
            return FieldResNet(shape, s.filters, s.quantiles)
        case "feed-forward":
            return FeedForward(shape, s.width)
        case "gru":
            return Gru(shape, s.width, s.blocks)
    raise ValueError(network)


def make_decoder(encoder: Encoder, s: Settings) -> DisplacementDecoder:
    return DisplacementDecoder(encoder.latent_size, s.decoder, s.decoder_dropout, s.latent_dropout)

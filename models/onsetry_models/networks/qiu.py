"""Qiu et al. 2024: two convolutions in front of a vision transformer."""

from pathlib import Path

import torch
from huggingface_hub import hf_hub_download
from safetensors import SafetensorError
from safetensors.torch import load_file
from torch import Tensor, nn

from onsetry_models.errors import BadInputError
from onsetry_models.networks.parts import Encoder, Shape, TransformerBlock

VIT_BASE = "google/vit-base-patch16-224"
WEIGHTS = "model.safetensors"
EPSILON = 1e-12

#: A block's layers, by the names that they have in a Hugging Face ViT.
PUBLISHED_LAYERS = {
    "attention_norm": "layernorm_before",
    "query": "attention.attention.query",
    "key": "attention.attention.key",
    "value": "attention.attention.value",
    "merge": "attention.output.dense",
    "feed_norm": "layernorm_after",
    "expand": "intermediate.dense",
    "contract": "output.dense",
}


class CnnVit(Encoder):
    """Each stretch of `kernel` samples, over all channels, becomes one token."""

    def __init__(
        self, shape: Shape, filters: int, kernel: int, width: int, blocks: int, heads: int
    ) -> None:
        super().__init__()
        if width % filters:
            raise BadInputError(
                f"{filters} filters cannot share a width of {width}. Use a divisor."
            )
        padding = -shape.samples % kernel
        self.latent_size = width
        self.patches = nn.Sequential(
            nn.ZeroPad2d((padding // 2, padding - padding // 2, 0, 0)),
            nn.Conv2d(1, filters, (1, kernel), stride=(1, kernel), bias=False),
            nn.BatchNorm2d(filters),
            nn.Conv2d(filters, width, (shape.channels, 1), groups=filters),
            nn.Flatten(2),
        )
        token_count = 1 + (shape.samples + padding) // kernel
        self.class_token = nn.Parameter(0.02 * torch.randn(1, 1, width))
        self.positions = nn.Parameter(0.02 * torch.randn(1, token_count, width))
        self.blocks = nn.Sequential(
            *(TransformerBlock(width, heads, 4 * width, EPSILON) for _ in range(blocks))
        )
        self.norm = nn.LayerNorm(width, EPSILON)

    def forward(self, windows: Tensor) -> Tensor:
        patches = self.patches(windows[:, None]).transpose(1, 2)
        tokens = torch.cat([self.class_token.expand(patches.shape[0], -1, -1), patches], dim=1)
        latents: Tensor = self.norm(self.blocks(tokens + self.positions)[:, 0])
        return latents

    def head(self, outputs: int) -> nn.Module:
        hidden = round(self.latent_size * 1000 / 768)
        return nn.Sequential(
            nn.Linear(self.latent_size, hidden), nn.Dropout(0.1), nn.Linear(hidden, outputs)
        )

    def load_pretrained(self, source: str) -> None:
        """Takes the blocks, last norm and class token of a ViT: a folder, or a name on the hub.

        Its patches and positions belong to pictures, so those stay as they are.
        """
        published = _read(source)
        names = {"class_token": "vit.embeddings.cls_token"}
        for part in ("weight", "bias"):
            names[f"norm.{part}"] = f"vit.layernorm.{part}"
            for block in range(len(self.blocks)):
                for ours, theirs in PUBLISHED_LAYERS.items():
                    names[f"blocks.{block}.{ours}.{part}"] = (
                        f"vit.encoder.layer.{block}.{theirs}.{part}"
                    )
        own = self.state_dict()
        for ours, theirs in names.items():
            if theirs not in published or published[theirs].shape != own[ours].shape:
                raise BadInputError(
                    f'{source} has no "{theirs}" of shape {list(own[ours].shape)}. Keep the'
                    ' paper\'s width and blocks, or set "pretrained: none".'
                )
            own[ours].copy_(published[theirs])


def _read(source: str) -> dict[str, Tensor]:
    try:
        folder = Path(source)
        return load_file(folder / WEIGHTS if folder.is_dir() else hf_hub_download(source, WEIGHTS))
    except (OSError, ValueError, SafetensorError) as error:
        raise BadInputError(
            f'the pretrained weights "{source}" cannot be had ({str(error).splitlines()[0]}). Give'
            f' "pretrained" a folder that holds {WEIGHTS}, or connect to the internet once.'
        ) from error

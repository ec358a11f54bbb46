"""One job, from its windows to the files that Onsetry reads back.

`network.onnx` gives class scores or targets; for a point, class scores and then the decoder's
context. `result.json` holds the rest, with PyTorch's own answers for a few windows, against which
Onsetry checks the export.
"""

import json
from typing import Any

import torch
from torch import Tensor, nn

from onsetry_models.networks.parts import Network
from onsetry_models.networks.qin import DisplacementDecoder
from onsetry_models.settings import make_decoder, make_encoder
from onsetry_models.training.export import parameter_count, write_onnx
from onsetry_models.training.job import VERSION, Job
from onsetry_models.training.loop import minimise
from onsetry_models.training.losses import ClassLoss, DisplacementLoss, ValueLoss
from onsetry_models.training.team import Team

CPU = torch.device("cpu")
PROBE_COUNT = 4


def fit(job: Job, team: Team) -> None:
    torch.manual_seed(job.seed)
    encoder = make_encoder(job.network, job.shape, job.settings)
    network = Network(encoder, job.shape, job.output_count)
    _standardise(network, job)
    loss = ValueLoss(network, job) if job.task == "values" else ClassLoss(network, job)
    standing = minimise(loss.to(team.device), job, team, "network")
    decoder = _fit_decoder(network, job, team) if job.task == "point" else None
    if not team.leads:
        return

    probes = job.validation[:PROBE_COUNT]
    windows = job.batch(probes, CPU)
    result: dict[str, Any] = {
        "version": VERSION,
        "epoch": standing.best_epoch,
        "processes": team.size,
        "parameters": parameter_count(network),
        "probes": probes.tolist(),
    }
    exported: nn.Module = network
    if isinstance(loss, ValueLoss):
        exported = _InOwnUnits(network, loss.centre, loss.spread)
        result["outputScale"] = loss.spread
    if decoder is not None:
        result["saliency"] = _saliency(network, job)
        exported = _WithContext(network, decoder)
    exported.to(CPU).eval()
    with torch.no_grad():
        result["outputs"] = exported(windows).tolist()
        if decoder is not None:
            result["parameters"] = parameter_count(encoder, decoder)
            result["decoder"] = _describe(decoder, network.latents(windows))
    write_onnx(exported, windows[:1], job.folder / "network.onnx")
    (job.folder / "result.json").write_text(json.dumps(result), encoding="utf-8")


def _standardise(network: Network, job: Job) -> None:
    """By each channel's mean and deviation in the windows that are fitted on."""
    total = torch.zeros(job.shape.channels, dtype=torch.float64)
    squares = torch.zeros_like(total)
    for batch in job.fitting.split(64):
        windows = job.batch(batch, CPU).double()
        total += windows.mean(dim=2).sum(dim=0)
        squares += windows.square().mean(dim=2).sum(dim=0)
    mean = total / len(job.fitting)
    deviation = (squares / len(job.fitting) - mean.square()).clamp(min=0).sqrt()
    network.mean.copy_(mean[:, None])
    # A reference electrode is all zeros.
    network.deviation.copy_(deviation.where(deviation > 1e-9, 1.0)[:, None])


def _fit_decoder(network: Network, job: Job, team: Team) -> DisplacementDecoder:
    """On the latents of the pretrained encoder, which stays as it is."""
    with torch.no_grad():
        batches = torch.arange(len(job.windows)).split(job.settings.batch)
        latents = torch.cat([network.latents(job.batch(b, team.device)) for b in batches])
    torch.manual_seed(job.seed)
    decoder = make_decoder(network.encoder, job.settings)
    minimise(DisplacementLoss(decoder, latents, job).to(team.device), job, team, "decoder")
    return decoder


def _saliency(network: Network, job: Job) -> list[float]:
    """By channel, the mean size of the class loss's gradient at the standardised input."""
    device = network.mean.device
    total = torch.zeros(job.shape.channels, device=device)
    for batch in job.validation.split(job.settings.batch):
        windows = job.batch(batch, device).requires_grad_()
        labels = job.labels[batch].to(device)
        loss = nn.functional.cross_entropy(network(windows), labels, reduction="sum")
        (gradient,) = torch.autograd.grad(loss, windows)
        total += (gradient * network.deviation).abs().mean(dim=2).sum(dim=0)
    return (total / len(job.validation)).tolist()


def _describe(decoder: DisplacementDecoder, latents: Tensor) -> dict[str, Any]:
    """Its weights, and its answer for one point with each probe."""
    points = torch.rand(len(latents), 1, 3) * 2 - 1
    layers = decoder.layers()
    return {
        "weights": [layer.weight.tolist() for layer in layers],
        "biases": [layer.bias.tolist() for layer in layers[1:]],
        "points": points[:, 0].tolist(),
        "displacements": decoder(latents, points)[:, 0].tolist(),
    }


class _InOwnUnits(nn.Module):
    def __init__(self, network: Network, centre: Tensor, spread: float) -> None:
        super().__init__()
        self.network = network
        self.centre = centre
        self.spread = spread

    def forward(self, windows: Tensor) -> Tensor:
        values: Tensor = self.network(windows)
        return values * self.spread + self.centre


class _WithContext(nn.Module):
    def __init__(self, network: Network, decoder: DisplacementDecoder) -> None:
        super().__init__()
        self.network = network
        self.decoder = decoder

    def forward(self, windows: Tensor) -> Tensor:
        latents = self.network.latents(windows)
        return torch.cat([self.network.head(latents), self.decoder.context(latents)], dim=1)

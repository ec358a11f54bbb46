"""What each stage of fitting lowers."""

import torch
from torch import Tensor, nn

from onsetry_models.networks.parts import Network
from onsetry_models.networks.qin import DisplacementDecoder
from onsetry_models.training.job import Job


class Loss(nn.Module):
    """From the indices of some of a job's windows to their mean loss."""

    def constrain(self) -> None:
        """Called after each step of the optimiser."""


class _NetworkLoss(Loss):
    def __init__(self, network: Network, job: Job) -> None:
        super().__init__()
        self.network = network
        self.job = job

    def outputs(self, indices: Tensor) -> Tensor:
        outputs: Tensor = self.network(self.job.batch(indices, self.network.mean.device))
        return outputs

    def constrain(self) -> None:
        self.network.encoder.constrain()


class ClassLoss(_NetworkLoss):
    """Cross-entropy in which each class weighs the same, however many windows it has."""

    def __init__(self, network: Network, job: Job) -> None:
        super().__init__(network, job)
        sizes = job.labels[job.fitting].bincount(minlength=job.output_count).clamp(min=1)
        self.weights = (len(job.fitting) / job.output_count / sizes)[job.labels]

    def forward(self, indices: Tensor) -> Tensor:
        scores = self.outputs(indices)
        labels = self.job.labels[indices].to(scores.device)
        losses = nn.functional.cross_entropy(scores, labels, reduction="none")
        return (losses * self.weights[indices].to(scores.device)).mean()


class ValueLoss(_NetworkLoss):
    """Mean squared error, with the targets centred and divided by one spread for them all."""

    def __init__(self, network: Network, job: Job) -> None:
        super().__init__(network, job)
        fitted = job.targets[job.fitting]
        self.centre = fitted.mean(dim=0)
        self.spread = float((fitted - self.centre).square().mean().sqrt()) or 1.0

    def forward(self, indices: Tensor) -> Tensor:
        values = self.outputs(indices)
        targets = (self.job.targets[indices] - self.centre) / self.spread
        return nn.functional.mse_loss(values, targets.to(values.device))


class DisplacementLoss(Loss):
    """Mean squared error of the way from random points to each window's target."""

    def __init__(self, decoder: DisplacementDecoder, latents: Tensor, job: Job) -> None:
        super().__init__()
        self.decoder = decoder
        self.latents = latents
        self.targets = job.targets.to(latents.device)
        self.queries = job.settings.queries

    def forward(self, indices: Tensor) -> Tensor:
        points = torch.rand(len(indices), self.queries, 3, device=self.latents.device) * 2 - 1
        found = self.decoder(self.latents[indices], points)
        return nn.functional.mse_loss(found, self.targets[indices, None] - points)

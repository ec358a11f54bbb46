"""Adam, with early stopping on validation windows and checkpoints."""

import math
import time

import torch

from onsetry_models.errors import BadInputError
from onsetry_models.training import checkpoint
from onsetry_models.training.checkpoint import Standing
from onsetry_models.training.job import Job
from onsetry_models.training.losses import Loss
from onsetry_models.training.team import Team

#: At most so often, at the end of an epoch, there is a checkpoint and a line of progress.
CHECKPOINT_SECONDS = 15.0


def minimise(loss: Loss, job: Job, team: Team, stage: str) -> Standing:
    """Leaves the weights of the epoch with the lowest validation loss, ready to predict.

    Each epoch has its own seed, so going on from a checkpoint changes nothing.
    """
    settings = job.settings
    optimiser = torch.optim.AdamW(
        loss.parameters(), settings.learning_rate, weight_decay=settings.weight_decay
    )
    file = job.folder / f"{stage}.safetensors"
    at = checkpoint.restore(file, loss, optimiser)
    if at.epoch:
        team.say(f"{stage}: going on after epoch {at.epoch}")
    shared = team.synchronised(loss)
    saved = time.monotonic()
    while not _is_over(at, job):
        decays = at.epoch // settings.decay_every if settings.decay_every else 0
        optimiser.param_groups[0]["lr"] = settings.learning_rate * 0.1**decays
        shared.train()
        for batch in _batches(job, team, at.epoch):
            optimiser.zero_grad()
            shared(batch).backward()
            optimiser.step()
            loss.constrain()
        at.epoch += 1
        score = team.agreed(_validation_loss(loss, job))
        if score < at.best_loss:
            at.best_epoch, at.best_loss = at.epoch, score
            at.best_weights = {k: v.to("cpu", copy=True) for k, v in loss.state_dict().items()}
        if time.monotonic() - saved >= CHECKPOINT_SECONDS:
            team.say(f"{stage}: epoch {at.epoch} of {settings.epochs}, validation loss {score:.4f}")
            if team.leads:
                checkpoint.save(file, loss, optimiser, at)
            saved = time.monotonic()
    if not at.best_weights:
        raise BadInputError('the loss is not a number. Lower the model\'s "learning-rate".')
    loss.load_state_dict(at.best_weights)
    team.adopt_leaders(loss)
    loss.eval()
    team.say(f"{stage}: kept epoch {at.best_epoch} of {at.epoch}, loss {at.best_loss:.4f}")
    return at


def _is_over(at: Standing, job: Job) -> bool:
    return at.epoch >= job.settings.epochs or at.epoch - at.best_epoch >= job.settings.patience


def _batches(job: Job, team: Team, epoch: int) -> list[torch.Tensor]:
    """All of nearly one size: batch normalisation fails on a leftover of one window."""
    seed = (job.seed * 100_003 + epoch) % 2**48
    torch.manual_seed(seed)
    order = job.fitting[torch.randperm(len(job.fitting))]
    torch.manual_seed(seed * 1009 + team.rank)
    count = min(math.ceil(len(order) / job.settings.batch), len(order) // (2 * team.size))
    if count == 0:
        raise BadInputError(
            f"{len(order)} windows are too few to fit a network in {team.size} processes. Record"
            " more."
        )
    return [team.share(batch) for batch in order.tensor_split(count)]


@torch.no_grad()
def _validation_loss(loss: Loss, job: Job) -> float:
    loss.eval()
    # The same query points in every epoch, so that the losses can be compared.
    torch.manual_seed(job.seed)
    batches = job.validation.split(job.settings.batch)
    return sum(float(loss(batch)) * len(batch) for batch in batches) / len(job.validation)

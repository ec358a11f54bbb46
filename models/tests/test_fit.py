import json
from pathlib import Path
from typing import Any

import numpy as np
import onnx
import pytest
import torch
from conftest import PLACES, MakeJob
from onsetry_models.errors import BadInputError
from onsetry_models.training import loop
from onsetry_models.training.fit import fit
from onsetry_models.training.job import Job
from onsetry_models.training.team import Team, join


def run(folder: Path) -> Any:
    fit(Job.read(folder), Team(torch.device("cpu")))
    return json.loads((folder / "result.json").read_text())


def test_a_point_job_leads_from_any_query_to_the_target(make_job: MakeJob) -> None:
    folder = make_job("point", "qin", "point", epochs=40)
    result = run(folder)
    decoder = result["decoder"]
    estimates = np.add(decoder["points"], decoder["displacements"])
    assert np.linalg.norm(estimates - PLACES, axis=1).max() < 0.3
    assert np.array(result["outputs"])[:, :4].argmax(axis=1).tolist() == [0, 1, 2, 3]
    onnx.checker.check_model(folder / "network.onnx")


def test_saliency_finds_the_channels_that_carry_the_classes(make_job: MakeJob) -> None:
    saliency = run(make_job("point", "feed-forward", "point", epochs=20, width=32))["saliency"]
    assert min(saliency[:4]) > max(saliency[4:])


def test_values_come_out_in_their_own_unit(make_job: MakeJob) -> None:
    outputs = run(make_job("values", "feed-forward", "values", width=32))["outputs"]
    assert np.abs(outputs - 100 * PLACES).mean() < 15


def test_validation_windows_reach_neither_weights_nor_standardising(make_job: MakeJob) -> None:
    plain, changed = (make_job(name, "eegnet", epochs=1) for name in ("plain", "changed"))
    windows = np.load(changed / "windows.npy")
    windows[100:] *= 3
    np.save(changed / "windows.npy", windows)
    assert run(plain)["outputs"] == run(changed)["outputs"]


def test_stops_early_and_keeps_the_best_epoch(
    make_job: MakeJob, capsys: pytest.CaptureFixture[str]
) -> None:
    def misled(name: str, epochs: int) -> Any:
        folder = make_job(name, "feed-forward", epochs=epochs, patience=3)
        job = json.loads((folder / "job.json").read_text())
        job["labels"][96:] = job["labels"][1:33]
        (folder / "job.json").write_text(json.dumps(job))
        return run(folder)

    result = misled("long", 500)
    assert f"kept epoch {result['epoch']} of {result['epoch'] + 3}," in capsys.readouterr().out
    assert misled("short", result["epoch"])["outputs"] == result["outputs"]


def test_going_on_from_a_checkpoint_changes_nothing(
    make_job: MakeJob, monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]
) -> None:
    monkeypatch.setattr(loop, "CHECKPOINT_SECONDS", 0)
    whole = make_job("whole", "eegnet", epochs=6)
    broken = make_job("broken", "eegnet", epochs=3)
    run(broken)
    (broken / "job.json").write_bytes((whole / "job.json").read_bytes())
    assert run(broken) == run(whole)
    assert "going on after epoch 3" in capsys.readouterr().out


def test_a_window_that_is_too_short_is_refused(make_job: MakeJob) -> None:
    with pytest.raises(BadInputError, match="EEGWaveNet needs at least 56 samples"):
        run(make_job("short", "eegwavenet"))


def test_a_device_that_is_not_there_is_refused() -> None:
    with pytest.raises(BadInputError, match='cannot use the device "cuda:99"'), join("cuda:99"):
        pass

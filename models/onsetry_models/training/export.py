"""ONNX files, and how large a network is."""

import warnings
from pathlib import Path

import torch
from torch import Tensor, nn

OPSET = 18


def write_onnx(module: nn.Module, window: Tensor, file: Path) -> None:
    """One file with the weights in it, for a batch of one window."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        torch.onnx.export(
            module.eval(),
            (window,),
            str(file),
            input_names=["windows"],
            output_names=["outputs"],
            opset_version=OPSET,
            # Tracing takes a tenth of the time, which counts when every fold is exported.
            dynamo=False,
        )


def parameter_count(*modules: nn.Module) -> int:
    return sum(parameter.numel() for module in modules for parameter in module.parameters())

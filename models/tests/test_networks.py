import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import torch
from onsetry_models.errors import BadInputError
from onsetry_models.networks.long import gramian_summation_field, markov_transition_field
from onsetry_models.networks.parts import Network, Shape, TransformerBlock
from onsetry_models.networks.qin import position_code
from onsetry_models.networks.qiu import VIT_BASE, CnnVit
from onsetry_models.settings import PAPER, make_decoder, make_encoder
from onsetry_models.training.export import parameter_count
from safetensors.torch import save_file
from torch import Tensor, nn
from torch.utils.flop_counter import FlopCounterMode


def multiply_adds(module: nn.Module, *inputs: Tensor) -> int:
    with torch.no_grad(), FlopCounterMode(display=False) as counter:
        module.eval()(*inputs)
    return int(counter.get_total_flops()) // 2


def qin_size(network: str, blocks: int | None = None) -> tuple[int, int]:
    """Parameters and multiply-adds, for 128 channels of 1,000 samples and one query point."""
    settings = PAPER[network] if blocks is None else replace(PAPER[network], blocks=blocks)
    encoder = make_encoder(network, Shape(128, 1000), settings)
    decoder = make_decoder(encoder, settings)
    work = multiply_adds(encoder, torch.zeros(1, 128, 1000))
    work += multiply_adds(decoder, torch.zeros(1, encoder.latent_size), torch.zeros(1, 1, 3))
    return parameter_count(encoder, decoder), work


@pytest.mark.parametrize(
    ("network", "blocks", "millions", "billions"),
    [
        ("qin", None, 5.06, 0.11),
        ("qin", 0, 4.71, 0.09),
        ("eegnet", None, 0.08, 0.07),
        ("eegwavenet", None, 0.14, 0.01),
    ],
)
def test_sizes_are_those_of_qins_table(
    network: str, blocks: int | None, millions: float, billions: float
) -> None:
    parameters, work = qin_size(network, blocks)
    assert parameters / 1e6 == pytest.approx(millions, rel=0.05, abs=0.006)
    assert round(work / 1e9, 2) == billions


def test_qins_size_is_the_one_that_the_loop_benchmark_builds() -> None:
    # UntrainedQinTest holds the benchmark's graph to the same two numbers.
    assert qin_size("qin") == (4_863_267, 112_770_752)


def test_resnet_has_resnet_18s_parameters_but_for_its_first_and_last_layer() -> None:
    shape = Shape(21, 224)
    network = Network(make_encoder("resnet", shape, PAPER["resnet"]), shape, 2)
    assert parameter_count(network) == 11_689_512 + (42 - 3) * 64 * 7 * 7 - (1000 - 2) * 513


def test_romaniuks_networks_have_the_stated_layers() -> None:
    shape = Shape(4, 30)
    sizes = {
        name: parameter_count(Network(make_encoder(name, shape, PAPER[name]), shape, 8))
        for name in ("feed-forward", "gru")
    }
    assert sizes["feed-forward"] == 121 * 8 + 9 * 8
    assert sizes["gru"] == 3 * 16 * (4 + 16 + 2) + 3 * 16 * (16 + 16 + 2) + 17 * 8


def test_cnn_vit_has_the_shapes_of_qius_table() -> None:
    shape = Shape(129, 500)
    with torch.device("meta"):
        encoder = make_encoder("cnn-vit", shape, replace(PAPER["cnn-vit"], pretrained="none"))
        assert isinstance(encoder, CnnVit)
        windows = torch.zeros(2, 1, 129, 500)
        assert encoder.patches[:3](windows).shape == (2, 256, 129, 32)
        assert encoder.patches(windows).shape == (2, 768, 32)
        assert parameter_count(encoder.blocks) == 85_054_464
        assert parameter_count(encoder.head(2)) == 769 * 1000 + 1001 * 2


def test_transformer_block_equals_pytorchs() -> None:
    ours = TransformerBlock(12, 3, 48).eval()
    theirs = nn.TransformerEncoderLayer(12, 3, 48, 0, "gelu", batch_first=True, norm_first=True)
    joined = (ours.query, ours.key, ours.value)
    theirs.self_attn.in_proj_weight.data = torch.cat([layer.weight for layer in joined])
    theirs.self_attn.in_proj_bias.data = torch.cat([layer.bias for layer in joined])
    theirs.self_attn.out_proj.load_state_dict(ours.merge.state_dict())
    theirs.linear1, theirs.linear2 = ours.expand, ours.contract
    tokens = torch.randn(2, 5, 12)
    torch.testing.assert_close(ours(tokens), theirs(tokens))


def test_position_code_has_the_point_and_ten_octaves() -> None:
    code = position_code(torch.tensor([0.25, 0.0, 0.1]))
    assert code.shape == (63,)
    assert code[3 + 3 * 1] == pytest.approx(1)
    assert code[33 + 3 * 9 + 2] == pytest.approx(math.cos(51.2 * math.pi), abs=1e-4)


@pytest.mark.parametrize("decimals", [6, 0])
def test_fields_follow_their_definitions_also_with_ties(decimals: int) -> None:
    series = (3 * np.random.default_rng(1).normal(size=224)).round(decimals)
    bins = np.searchsorted(np.percentile(series, np.linspace(0, 100, 17)[1:-1]), series)
    counts = np.zeros((16, 16))
    np.add.at(counts, (bins[:-1], bins[1:]), 1)
    transitions = counts / counts.sum(axis=1, keepdims=True).clip(min=1)
    angles = np.arccos((series - series.min()) / np.ptp(series) * 2 - 1)
    given = torch.tensor(series, dtype=torch.float32)
    markov, gramian = markov_transition_field(given, 16), gramian_summation_field(given)
    np.testing.assert_allclose(markov, transitions[np.ix_(bins, bins)], atol=1e-6)
    np.testing.assert_allclose(gramian, np.cos(angles[:, None] + angles), atol=1e-5)


def test_weights_of_another_shape_are_refused(tmp_path: Path) -> None:
    encoder = CnnVit(Shape(4, 32), filters=4, kernel=8, width=16, blocks=1, heads=2)
    with pytest.raises(BadInputError, match="cannot be had"):
        encoder.load_pretrained(str(tmp_path))
    save_file({"vit.embeddings.cls_token": torch.zeros(1, 1, 8)}, tmp_path / "model.safetensors")
    with pytest.raises(BadInputError, match=r"cls_token. of shape \[1, 1, 16\]"):
        encoder.load_pretrained(str(tmp_path))


@pytest.mark.pretrained
def test_vit_base_fills_every_block_and_takes_steps() -> None:
    shape = Shape(129, 500)
    encoder = CnnVit(shape, filters=256, kernel=16, width=768, blocks=12, heads=12)
    before = {name: value.clone() for name, value in encoder.state_dict().items()}
    encoder.load_pretrained(VIT_BASE)
    kept = {k.split(".")[0] for k, v in encoder.state_dict().items() if v.equal(before[k])}
    assert kept == {"patches", "positions"}

    network = Network(encoder, shape, 2)
    windows, targets = torch.randn(2, 129, 500), torch.tensor([[1.0, -1.0], [-1.0, 1.0]])
    optimiser = torch.optim.Adam(network.parameters(), 1e-5)
    losses = []
    for _ in range(4):
        loss = nn.functional.mse_loss(network(windows), targets)
        optimiser.zero_grad()
        loss.backward()
        optimiser.step()
        losses.append(loss.item())
    assert losses[-1] < losses[0]

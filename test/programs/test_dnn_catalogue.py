# SPDX-License-Identifier: GPL-2.0-only
"""Cuts, families and language models, in the catalogue and in files."""

import csv
import json

import pytest
from public_data import find
from test_dnn import DATA, conv, network

CONFIG = json.loads((DATA / "decoder-config.json").read_text())


def list_cuts(found):
    return {layer["name"]: layer.get("cut_elements") for layer in found["layers"]}


def test_vgg_is_cut_after_its_pools(report):
    cuts = list_cuts(report(dnn="vgg16"))
    pools = [cuts[f"conv{name}"] / 1024 for name in ("1_2", "2_2", "3_3", "4_3", "5_3")]
    assert pools == [784, 392, 196, 98, 24.5]
    assert (cuts["conv1_1"], cuts["fc7"], cuts["fc8"]) == (224**2 * 64, 4096, None)


@pytest.mark.parametrize(
    ("dnn", "layer", "elements"),
    [
        ("resnet50", "conv1", 56**2 * 64),
        ("resnet50", "conv2_1_shortcut", 56**2 * (64 + 256)),
        ("resnet50", "conv2_2a", 56**2 * (256 + 64)),
        ("resnet50", "conv2_2c", 56**2 * 256),
        ("resnet50", "conv3_1a", 56**2 * 128 + 28**2 * 512),
        ("resnet50", "conv5_3c", 2048),
        ("googlenet", "conv3a_3x3", 27**2 * (192 + 16 + 64 + 128)),
        ("mobilenet-v2-1.0-224", "conv3_depthwise", 56**2 * 96),
        ("mobilenet-v2-1.0-224", "conv4_depthwise", 56**2 * (144 + 24)),
        ("bert-base", "block1_scores", 12 * 128**2 + 2 * 128 * 768),
        ("bert-base", "block1_narrow", 128 * 768),
    ],
)
def test_a_cut_counts_every_branch(report, dnn, layer, elements):
    assert list_cuts(report(dnn=dnn))[layer] == elements


@pytest.mark.parametrize("family", ["mobilenet-v1", "mobilenet-v2", "efficientnet-lite"])
def test_a_family_has_the_counts_and_accuracies_of_its_source(report, family):
    def read(name):
        rows = csv.DictReader(find(f"devices/mlperf-edge-power/{name}").read_text().splitlines())
        return {row["network"]: row for row in rows if row.get("precision") != "int8"}

    counts, runs = read("networks.csv"), read("open-singlestream.csv")
    names = [variant["name"] for variant in report(dnn=family)["variants"]]
    assert sorted(names) == sorted(name for name in counts if name.startswith(family))
    for name in names:
        found = report(dnn=name)
        assert found["accuracy"] == pytest.approx(float(runs[name]["top1"]), abs=0.003)
        found["layers"] = len(found["layers"])
        for key in ("layers", "macs", "weights", "activations"):
            assert found[key] == int(counts[name][key])


def test_a_family_stands_for_its_most_accurate_variant(report):
    family = report(dnn="resnet")
    # As torchvision gives them.
    assert [round(v["macs"] / 1e9, 2) for v in family["variants"]] == [1.81, 3.66, 4.09, 7.8, 11.51]
    assert (family["accuracy"], family["layers"]) == (78.33, report(dnn="resnet152")["layers"])


def test_a_file_can_be_a_family_of_names_and_files(report):
    found = report(dnn=DATA / "family-v1.json")
    assert [(v["name"], v["accuracy"]) for v in found["variants"]] == [
        ("dnn-cuts-v1", 41.5),
        ("mobilenet-v2-1.0-224", 71.77),
        ("resnet50", 80.8),
    ]
    assert list_cuts(report(dnn=DATA / "dnn-cuts-v1.json")) == {"layer1": 2048, "layer2": None}


def test_a_users_own_keys_still_pass(report):
    assert report(dnn=network(conv()) | {"variant": "v2", "accuracy_top5": 9, "model_type": "cnn"})


@pytest.mark.parametrize(
    ("name", "parameters"),
    [
        ("llama-3.2-1b", 1_235_814_400),
        ("llama-3.2-3b", 3_212_749_824),
        ("llama-3.1-8b", 8_030_261_248),
        ("llama-2-70b", 68_976_648_192),
        ("deepseek-r1-1.5b", 1_777_088_000),
        ("deepseek-r1-14b", 14_770_033_664),
    ],
)
def test_language_models_have_their_published_parameters(report, name, parameters):
    assert report(dnn=name)["language"]["parameters"] == parameters


@pytest.mark.parametrize(
    ("kind", "sizes", "tied", "parameters"),
    [
        ("llama", (30, 576, 1536, 9, 3, None, 49152), True, 134_515_008),  # SmolLM2-135M
        ("mistral", (32, 4096, 14336, 32, 8, None, 32000), None, 7_241_732_096),
        ("qwen2", (24, 896, 4864, 14, 2, None, 151936), True, 494_032_768),
        ("qwen3", (36, 4096, 12288, 32, 8, 128, 151936), False, 8_190_735_360),
        ("phi3", (32, 3072, 8192, 32, None, None, 32064), False, 3_821_079_552),
        ("gemma", (18, 2048, 16384, 8, 1, 256, 256000), None, 2_506_172_416),
        ("gemma2", (26, 2304, 9216, 8, 4, 256, 256000), None, 2_614_341_888),
    ],
)
def test_a_config_gives_the_published_parameters(report, kind, sizes, tied, parameters):
    keys = "num_hidden_layers hidden_size intermediate_size num_attention_heads num_key_value_heads"
    config = dict(zip([*keys.split(), "head_dim", "vocab_size"], sizes, strict=True))
    config |= {"model_type": kind, "tie_word_embeddings": tied}
    assert report(dnn=CONFIG | config)["language"]["parameters"] == parameters


def test_a_config_is_named_after_its_folder(report, tmp_path):
    (tmp_path / "config.json").write_text(json.dumps(CONFIG))
    found = report(dnn=tmp_path / "config.json")
    assert found == report(dnn="llama-3.1-8b") | {"dnn": tmp_path.name}
    assert found["language"]["cache_bytes_per_token"] == 128 * 1024


def family(*variants):
    return {"format": "edge-inference-dnn/1", "variants": variants}


def cut(*places):
    return network(conv(), conv(), conv()) | {
        "cuts": [{"layers": n, "elements": 9} for n in places]
    }


@pytest.mark.parametrize(
    ("content", "status", "words"),
    [
        (CONFIG | {"num_local_experts": 8}, 1, "mixture of experts"),
        (CONFIG | {"model_type": "gpt2"}, 1, 'model_type is "gpt2"; it must be llama'),
        (CONFIG | {"hidden_size": None}, 1, "hidden_size is null"),
        (CONFIG | {"num_attention_heads": 33}, 1, "a divisor of hidden_size"),
        (CONFIG | {"sliding_window": 4096}, 0, "sliding_window is ignored"),
        (CONFIG | {"quantization_config": {}}, 0, "quantization_config is ignored"),
        (cut(3), 1, "cuts[0].layers is 3"),
        (cut(2, 1), 1, "cuts[1].layers is 1"),
        (cut(1) | {"accuracy": 101}, 1, "accuracy is 101"),
        (cut(1) | {"accuracy": 0.76}, 0, "per cent"),
        (family({"dnn": "alexnet"}), 1, "variants[0].accuracy is missing"),
        (family({"dnn": "resnet"}), 1, 'variants[0].dnn is "resnet"'),
        (family({"dnn": "absent.json"}), 1, 'variants[0].dnn is "absent.json"'),
        (family({"dnn": "vgg16"}, {"dnn": "vgg16"}), 1, "no other variant"),
        (family({"dnn": "net.json"}), 1, "cannot itself be a family"),
    ],
)
def test_a_file_is_refused_or_warned_of(program, tmp_path, content, status, words):
    (tmp_path / "net.json").write_text(json.dumps(content))
    done = program("edge-inference-dnn", f"--dnn={tmp_path / 'net.json'}")
    assert (done.returncode, done.stderr.count("\n")) == (status, 1)
    assert "net.json" in done.stderr
    assert words in done.stderr

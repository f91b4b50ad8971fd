# SPDX-License-Identifier: GPL-2.0-only
"""edge-inference-dnn: the catalogue, the three accelerator models and the files' formats."""

import json
from pathlib import Path

import pytest

DATA = Path(__file__).resolve().parents[1] / "data"
CHIP = json.loads((DATA / "chip-v1.json").read_text())
HEADER = (DATA / "topology-conv.csv").read_text().splitlines()[0]
RESNET_MACS = 4_089_184_256


def network(*layers):
    return {"format": "edge-inference-dnn/1", "layers": layers}


def conv(**keys):
    return {"type": "conv", "input": 28, "channels": 64, "filters": 128, "kernel": 3} | keys


@pytest.mark.parametrize(
    ("name", "macs", "weights"),
    [
        # The ONNX model zoo's files.
        ("googlenet", 1_431_556_352, 6_990_272),
        ("alexnet", 654_560_384, 60_954_656),
        ("resnet50", RESNET_MACS, 25_502_912),
        ("squeezenet", 349_151_936, 1_231_552),
        ("vgg19", 19_632_062_464, 143_652_544),
        # VGG-19 without one convolution in each of its last three stages.
        (
            "vgg16",
            19_632_062_464 - 9 * (56**2 * 256**2 + (28**2 + 14**2) * 512**2),
            143_652_544 - 9 * (256**2 + 2 * 512**2),
        ),
        # 12 blocks of 12 d^2 weights, and of two products of n^2 d.
        ("bert-base", 12 * (128 * 12 * 768**2 + 2 * 128**2 * 768), 12 * 12 * 768**2),
    ],
)
def test_the_catalogue_has_the_published_counts(report, name, macs, weights):
    found = report(dnn=name)
    assert (found["macs"], found["weights"]) == (macs, weights)
    assert sum(layer["macs"] for layer in found["layers"]) == macs


def test_the_catalogue_agrees_with_rounded_figures(report):
    mobilenet = report(dnn="mobilenet")
    assert (round(mobilenet["macs"] / 1e6), round(mobilenet["weights"] / 1e6, 1)) == (569, 4.2)
    assert round(report(dnn="alexnet-227", layers="conv")["macs"] / 1e6) == 666


def test_the_default_is_the_papers_constant(report):
    found = report()
    assert found["latency_s"] == pytest.approx(1_431_556_352 / 33.6e9)
    assert found["power_w"] == pytest.approx(0.45)
    assert not found["estimate"]


def test_eyeriss_is_within_a_tenth_of_its_measurements_on_alexnet(report):
    found = report(dnn="alexnet-227", accelerator="eyeriss", batch=4, layers="conv")
    assert found["latency_s"] == pytest.approx(0.1153, rel=0.1)
    assert found["chip_energy_j"] == pytest.approx(0.1153 * 0.278, rel=0.1)


def test_eyeriss_is_near_its_measurements_on_vgg(report):
    found = report(dnn="vgg16", accelerator="eyeriss", batch=3, layers="conv")
    assert found["latency_s"] == pytest.approx(4.3095, rel=0.15)
    assert found["chip_energy_j"] == pytest.approx(4.3095 * 0.236, rel=0.25)


@pytest.mark.parametrize("dnn", ["mobilenet", "bert-base", DATA / "dnn-v1.json"])
def test_levels_and_layers_add_up_and_no_layer_beats_the_peak(report, dnn):
    found = report(dnn=dnn, accelerator="eyeriss", batch=3)
    assert found["estimate"]
    assert sum(layer["energy_j"] for layer in found["layers"]) == pytest.approx(found["energy_j"])
    for layer in found["layers"]:
        assert sum(layer["energy_by_level_j"].values()) == pytest.approx(layer["energy_j"])
        assert layer["latency_s"] >= 3 * layer["macs"] / 33.6e9
        assert layer["dram_bytes"] >= 2 * layer["weights"]


def test_a_large_buffer_moves_each_word_once_and_a_small_one_more(report):
    least = 2 * (28 * 28 * 64 + 9 * 64 * 128 + 26 * 26 * 128)
    chip = CHIP | {"relative_energy": CHIP["relative_energy"] | {"dram": 1e6}}
    traffic = [
        report(dnn=network(conv()), accelerator=chip | {"buffer_bytes": size})["dram_bytes"]
        for size in (2**30, 2**16, 2**12)
    ]
    assert traffic[0] == pytest.approx(least)
    assert traffic[0] < traffic[1] < traffic[2]


def test_small_register_files_cost_more_buffer_traffic(report):
    def buffer_energy(chip):
        return report(dnn=network(conv()), accelerator=chip)["energy_by_level_j"]["buffer"]

    assert buffer_energy(CHIP | {"element_filter_words": 3}) > 2 * buffer_energy(CHIP)


@pytest.mark.parametrize(
    ("heading", "dnn", "batch"),
    [("the calibration", "alexnet-227", 4), ("not a blind test", "vgg16", 3)],
)
def test_the_manual_gives_the_models_figures_and_errors(report, heading, dnn, batch):
    found = report(dnn=dnn, accelerator="eyeriss", batch=batch, layers="conv")
    section = (DATA.parents[1] / "doc" / "dnn.rst").read_text().partition(heading)[2]
    for layer in [*found["layers"], found | {"name": "total"}]:
        cells = section.partition(f"\n{layer['name']} ")[2].split()
        for key, (chip, model, error) in (("latency_s", cells[:3]), ("chip_energy_j", cells[3:6])):
            value = 1e3 * layer[key]
            assert float(model) == pytest.approx(value, abs=0.051)
            assert float(error[:-1]) == pytest.approx(100 * (value / float(chip) - 1), abs=0.7)


def test_zeros_save_arithmetic_only_on_a_chip_that_skips_them(report):
    dense_j = 26 * 26 * 9 * 64 * 128 * CHIP["mac_energy_j"]
    for skips, share in ((True, 0.25), (False, 1)):
        found = report(
            dnn=network(conv(input_zeros=0.75)), accelerator=CHIP | {"skips_zeros": skips}
        )
        assert found["energy_by_level_j"]["mac"] == pytest.approx(share * dense_j)


def test_a_batch_shares_weights_but_not_activations(report):
    def growth(has_weights):
        dnn = network({"type": "dense", "inputs": 999, "outputs": 999, "has_weights": has_weights})
        one, four = (report(dnn=dnn, accelerator="eyeriss", batch=n)["dram_bytes"] for n in (1, 4))
        return four / one

    assert growth(True) < 1.1
    assert growth(False) == pytest.approx(4)


@pytest.mark.parametrize(
    ("name", "ms", "mj", "per_second", "watts"),
    [
        ("jetson-agx-orin", 1.636, 20.1, 3526, 23.6),
        ("jetson-orin-nx", 1.419, 19.4, 1682, 14.9),
        ("foxconn-gloria", 0.637, 9.53, 9808, 31.4),
        ("sima-mlsoc", 0.865, 12.8, 3387, 20.5),
        ("dell-l4", 0.370, 95.7, 12298, 269),
    ],
)
def test_mlperf_systems_meet_both_of_their_points(report, name, ms, mj, per_second, watts):
    one, many = (report(dnn="resnet50", accelerator=name, batch=n) for n in (1, 65536))
    assert (one["latency_s"], one["energy_j"]) == pytest.approx((ms / 1e3, mj / 1e3))
    assert 65536 / many["latency_s"] == pytest.approx(per_second, rel=1e-3)
    assert many["power_w"] == pytest.approx(watts, rel=1e-3)
    assert (one["estimate"], many["estimate"], one["whole_system"]) == (False, True, True)


@pytest.mark.parametrize(
    ("kind", "dnn", "batch", "ms", "mj", "estimate"),
    [
        ("csv", "resnet50", 4, 5.5, 112.75, False),
        ("csv", "resnet50", 2, 3.5, 26.25 + 86.5 / 3, True),
        ("csv", "resnet50", 8, 11, 225.5, True),
        ("csv", "mobilenet", 1, 0.75, 6.1875, False),
        (
            "csv",
            "vgg19",
            1,
            2.5 * 19_632_062_464 / RESNET_MACS,
            26.25 * 19_632_062_464 / RESNET_MACS,
            True,
        ),
        ("json", "resnet50", 1, 2.5, 26.25, False),
        ("json", "resnet50", 8, 7.5, 160.75, True),
        ("json", network({"type": "dense", "inputs": 1000, "outputs": 1000}), 1, 0.1, 0.5, True),
    ],
)
def test_measurements_of_version_1(report, kind, dnn, batch, ms, mj, estimate):
    found = report(dnn=dnn, accelerator=DATA / f"measurements-v1.{kind}", batch=batch)
    assert (found["latency_s"], found["energy_j"]) == pytest.approx((ms / 1e3, mj / 1e3))
    assert found["estimate"] == estimate


def test_the_manuals_chip_is_eyeriss(report):
    assert report(accelerator=DATA / "chip-eyeriss.json") == report(accelerator="eyeriss")


def test_the_chip_of_version_1_keeps_its_released_figures(report):
    found = report(accelerator=DATA / "chip-v1.json")
    assert (found["latency_s"], found["energy_j"]) == pytest.approx((0.0911, 0.0274), abs=5e-5)


def test_rows_too_long_for_the_buffer_are_cut(report):
    wide = network(conv(input=[16, 100_000], channels=2, filters=2))
    assert report(dnn=wide, accelerator="eyeriss")["latency_s"] > 0


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("dnn-v1.json", [(16 * 12 * 360, 360), (2 * 14 * 12 * 72, 72), (800, 0), (2000, 2000)]),
        ("topology-conv.csv", [(15 * 12 * 360, 360), (13 * 10 * 72, 72), (2000, 2000)]),
        ("topology-gemm.csv", [(16 * 768, 768), (16 * 384, 384)]),
    ],
)
def test_networks_of_version_1(report, name, counts):
    assert [(row["macs"], row["weights"]) for row in report(dnn=DATA / name)["layers"]] == counts


@pytest.mark.parametrize(
    "text",
    [
        f"{HEADER}\n,,,,\nBlock one,\nc, 9, 7, 3, 2, 4, 5, 1,#remark",
        f"{HEADER}\nc, 9, 7, 3, 2, 4, 5, 1, 1,",
        f"{HEADER} Sparsity,\nc, 9, 7, 3, 2, 4, 5, 1, 2:4,",
        f"{HEADER.replace('IFMAP Height', 'IFMAP Width')}\nc,9,7,3,2,4,5,1",
        f"{HEADER}\nc,9,7,3,2,4,5,1".replace(",", "\t"),
        "Layer,H,W,R,S,C,F,Stride\nc,9,7,3,2,4,5,1",
        "stride;filters;channels;filter_w;filter_h;ifmap_w;ifmap_h\n1;5;4;2;3;7;9",
        f"{HEADER.replace('Strides', 'Cost, Strides')}\nc,9,7,3,2,4,5,8,1",
        "L,K,N,M\nc,24,5,42",
        "Layer,M,N,K\nc,42,5,24\nTotal,42,5,24",
    ],
)
def test_topologies_as_people_save_them(report, tmp_path, text):
    (tmp_path / "net.csv").write_text(text)
    found = report(dnn=tmp_path / "net.csv")
    assert (found["macs"], found["weights"]) == (7 * 6 * 120, 120)


def test_the_table_splits_energy_and_labels_estimates(program):
    text = program("edge-inference-dnn", "--dnn=alexnet", "--accelerator=eyeriss").stdout
    assert text.split("\n")[0].split()[-6:] == [
        "mac",
        "register_file",
        "array",
        "buffer",
        "clock",
        "dram",
    ]
    assert "(estimate)" in text
    assert (
        "estimate"
        not in program("edge-inference-dnn", "--dnn=resnet50", "--accelerator=dell-l4").stdout
    )


def lines(*layers):
    """A network whose layers are on lines 3, 4 and so on."""
    rows = ",\n".join(map(json.dumps, layers))
    return f'{{"format": "edge-inference-dnn/1",\n"layers": [\n{rows}]}}'


HUGE = {"type": "dense", "inputs": 10**9, "outputs": 6 * 10**8}
TABLE = "dnn,batch,latency_ms,power_w\nresnet50,1,2,3\n"


@pytest.mark.parametrize(
    ("flag", "text", "words"),
    [
        ("dnn", "", "line 1: the file is empty"),
        ("dnn", f"// Mine\n{lines(conv())}", "line 1: found"),
        ("dnn", lines(), "line 2: layers is []"),
        ("dnn", lines(conv()).replace("/1", "/2"), "line 1: format is"),
        ("dnn", lines(conv(), conv(kernel=29)), "line 4: layers[1].kernel is 29"),
        ("dnn", lines(conv(dilation=[1, 14])), "line 3: layers[0].kernel is 3"),
        ("dnn", lines(conv(stride=0)), "line 3: layers[0].stride is 0"),
        ("dnn", lines(conv(input=[28, -1])), "line 3: layers[0].input is [28,-1]"),
        ("dnn", lines(conv(channels=2.5)), "line 3: layers[0].channels is 2.5"),
        ("dnn", lines(conv(filters=2**64)), "line 3: layers[0].filters is"),
        ("dnn", lines(conv(groups=3)), "line 3: layers[0].groups is 3"),
        ("dnn", lines(conv(input_zeros=50)), "line 3: layers[0].input_zeros is 50"),
        ("dnn", lines(conv(pads=1)), 'line 3: the key "pads" of layers[0]'),
        ("dnn", lines(conv(type="pool")), 'line 3: layers[0].type is "pool"'),
        ("dnn", lines({"type": "dense", "inputs": 4}), "line 3: layers[0].outputs is missing"),
        ("dnn", lines(HUGE | {"rows": 2**29}), 'line 3: layers[0]: the sizes of "layer1" overflow'),
        ("dnn", lines(HUGE, HUGE), 'line 4: layers[1]: the sizes of "layer2" overflow'),
        ("dnn", HEADER, "line 1: there are no layers"),
        ("dnn", f"{HEADER}\n\nc,5,5,3,7,1,1,1", 'line 3: Filter Width is "7"'),
        ("dnn", f"{HEADER}\nc,5,5,3,3,H,1,1", 'line 2: Channels is "H"'),
        ("dnn", f"{HEADER}\nc,5,5,3,3,1,1", "line 2: Strides is empty"),
        ("dnn", f"{HEADER}\nc,65536,65536,1,1,65536,65536,1", 'line 2: the sizes of "c" overflow'),
        ("dnn", "Layer,M,N\nc,1,2", "line 1: the column K is missing"),
        ("accelerator", json.dumps(CHIP | {"clock_hz": 0}, indent=1), "line 10: clock_hz is 0"),
        ("accelerator", json.dumps(CHIP | {"model": "gpu"}), 'line 1: model is "gpu"'),
        (
            "accelerator",
            json.dumps(CHIP | {"relative_energy": {}}),
            "line 1: relative_energy.register_file is missing",
        ),
        ("accelerator", f"{TABLE}resnet50,1,2,3", 'line 3: batch is "1"'),
        ("accelerator", f"{TABLE}resnet50,2,0,3", 'line 3: latency_ms is "0"'),
        ("accelerator", f"{TABLE}resnet50,2,1,-3", 'line 3: power_w is "-3"'),
        ("accelerator", f"{TABLE}brain,2,1,3", 'line 3: dnn is "brain"'),
    ],
)
def test_a_bad_profile_is_refused_with_file_line_and_field(program, tmp_path, flag, text, words):
    path = tmp_path / "profile"
    path.write_text(text)
    done = program("edge-inference-dnn", f"--{flag}={path}")
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1)
    assert f"{path}, {words}" in done.stderr


@pytest.mark.parametrize(
    ("flag", "words"),
    [("--dnn=brain", "googlenet"), ("--accelerator=abacus", "eyeriss"), ("--layers=x9", "conv1")],
)
def test_a_bad_flag_is_refused_with_the_choices(program, flag, words):
    done = program("edge-inference-dnn", flag)
    assert done.returncode == 1
    assert flag.split("=")[0] in done.stderr
    assert words in done.stderr


@pytest.mark.parametrize(
    ("dnn", "accelerator", "estimate"),
    [
        ("resnet50", "dell-l4", False),
        ("squeezenet", "eyeriss", True),
        (DATA / "dnn-v1.json", DATA / "chip-v1.json", True),
        (DATA / "topology-conv.csv", DATA / "measurements-v1.csv", True),
    ],
)
def test_the_simulator_takes_names_and_files(program, report, tmp_path, dnn, accelerator, estimate):
    flags = ["--stations=1", "--users=1", "--side=50", "--duration=1s", f"--output={tmp_path}"]
    done = program("edge-inference-sim", f"--dnn={dnn}", f"--accelerator={accelerator}", *flags)
    assert done.returncode == 0, done.stderr
    summary = json.loads((tmp_path / "summary.json").read_text())
    tasks = summary["energy_j"]["compute"] / report(dnn=dnn, accelerator=accelerator)["energy_j"]
    assert summary["requests"]["completed"] >= 8
    assert tasks == pytest.approx(summary["requests"]["completed"], rel=0.01)
    assert summary["compute"]["is_estimate"] == estimate
    assert ("Estimate" in done.stdout) == estimate

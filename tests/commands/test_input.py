"""Model files as people write and save them, and files past the limits."""

import codecs
import json
import resource
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import queuebook
from queuebook import ModelWarning
from queuebook.inputs import Deterministic, Mmpp
from queuebook.models import MapG1K

CLEAN = """model: map-g-1-k
parameters:
  arrivals: {kind: mmpp, generator: [[-0.001, 0.001], [2, -2]], rates: [0.5, 3]}
  service: {kind: deterministic, value: 0.25}
  waiting_room: 10
"""
ARRIVALS = {"generator": [[-0.001, 0.001], [2, -2]], "rates": [0.5, 3]}
SERVICE = {"kind": "deterministic", "value": 0.25}
PARAMETERS = {"arrivals": {"kind": "mmpp", **ARRIVALS}, "service": SERVICE, "waiting_room": 10}
DOCUMENT = {"model": "map-g-1-k", "parameters": PARAMETERS}

SAME = {
    "utf-8 with a mark": codecs.BOM_UTF8 + CLEAN.encode(),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "crlf": CLEAN.replace("\n", "\r\n").encode(),
    "exponent": CLEAN.replace("0.001", "1e-3").encode(),
    "fraction": CLEAN.replace("0.25", "1/4").encode(),
    "quoted": CLEAN.replace("10", '"10"').encode(),
    "leading zero": CLEAN.replace("room: 10", "room: 010").encode(),
    "letter case": CLEAN.replace("mmpp", "MMPP").replace("determ", "Determ").encode(),
    "typographic minus": CLEAN.replace("[-0", "[−0").encode(),
    "json with tabs": json.dumps(DOCUMENT, indent="\t").encode(),
    "json in utf-16": json.dumps(DOCUMENT).encode("utf-16"),
}
BOMB = "a0: &a0 [1, 1, 1, 1, 1, 1, 1, 1, 1, 1]\n" + "".join(
    f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 10)}]\n" for n in range(1, 12)
)
REFUSED = {
    "decimal comma": (CLEAN.replace("0.25", "0,25"), "service.value", "0.25"),
    "decimal comma in a list": (CLEAN.replace("0.5, 3", "0,5, 3"), "arrivals.rates", "0.5"),
    "duplicate": (CLEAN + "  waiting_room: 11\n", "waiting_room", "duplicate"),
    "misspelt name": (CLEAN.replace("waiting_", "wating_"), "wating_room", "'waiting_room'"),
    "misspelt kind": (CLEAN.replace("mmpp", "mmp"), "arrivals.kind", "'mmpp'"),
    "misspelt model": (CLEAN.replace("map-g-1-k", "mapg1k"), "model", "'map-g-1-k'"),
    "missing": (CLEAN.replace("  waiting_room: 10\n", ""), "waiting_room", "missing"),
    "negative": (CLEAN.replace("0.5", "-0.5"), "arrivals.rates[0]", ">= 0"),
    "nan": (CLEAN.replace("0.25", ".nan"), "service.value", "NaN"),
    "boolean": (CLEAN.replace("room: 10", "room: true"), "waiting_room", "number"),
    "shape": (CLEAN.replace("[2, -2]", "[2]"), "arrivals.generator[1]", "square"),
    "reducible": (CLEAN.replace("[2, -2]", "[0, 0]"), "arrivals.generator", "reducible"),
    "unbalanced": (CLEAN.replace("[2, -2]", "[2, -2.1]"), "arrivals.generator", "sum"),
    "code": ("model: !!python/object/apply:os.mkdir [made]", "model", "plain data"),
    "later format": (CLEAN + "format_version: 2\n", "format_version", "1"),
    "empty": ("", "is empty"),
}
PAST_LIMITS = {
    "size": (CLEAN.replace("room: 10", "room: 1000000000000"), "waiting_room"),
    "nesting": ("model: " + "[" * 100_000 + "]" * 100_000, "nesting"),
    "aliases": (BOMB, "aliases"),
}


@pytest.mark.parametrize("name", SAME)
def test_variant_gives_the_same_result(command, name):
    Path("my model.yaml").write_bytes(SAME[name])
    status, out, err = command("solve", "my model.yaml", "--format", "json")
    assert (status, err) == (0, "")
    assert json.loads(out) == queuebook.solve(DOCUMENT).to_dict()


@pytest.mark.parametrize("name", REFUSED)
def test_mistake_is_named(command, name):
    text, *words = REFUSED[name]
    Path("own.yaml").write_text(text)
    status, out, err = command("solve", "own.yaml")
    assert (status, out) == (2, "")
    assert all(word in err for word in ["own.yaml", *words]), err
    assert [path.name for path in Path().iterdir()] == ["own.yaml"]


@pytest.mark.parametrize("name", PAST_LIMITS)
def test_limit_is_met_within_4_gb(tmp_path, name):
    text, word = PAST_LIMITS[name]
    (tmp_path / "own.yaml").write_text(text)
    run = subprocess.run(
        [sys.executable, "-m", "queuebook", "solve", tmp_path / "own.yaml"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (4 * 10**9,) * 2),
        capture_output=True,
        text=True,
    )
    assert run.returncode == 2
    assert word in run.stderr and "limit" in run.stderr and "Traceback" not in run.stderr


def test_infinity_in_any_spelling(command):
    example = queuebook.example("busy-period")["parameters"] | {"arrival_rate": 0.1}
    fields = "".join(f"  {k}: {json.dumps(v)}\n" for k, v in example.items() if k != "capacity")
    outputs = set()
    for spelling in (".inf", "inf", '"inf"', "Infinity"):
        Path("a.yaml").write_text(
            f"model: busy-period\nparameters:\n{fields}  capacity: {spelling}"
        )
        outputs.add(command("solve", "a.yaml"))
    assert len(outputs) == 1 and outputs.pop()[0] == 0


def test_arrays_and_objects_give_the_same_result():
    arrivals = Mmpp(**{name: np.array(value) for name, value in ARRIVALS.items()})
    service = Deterministic(value=np.float32(0.25))
    model = MapG1K(arrivals=arrivals, service=service, waiting_room=np.int64(10))
    assert model.solve().to_dict() == queuebook.solve(DOCUMENT).to_dict()
    assert MapG1K.from_dict(json.loads(json.dumps(model.to_dict()))) == model


def test_a_map_printed_to_four_digits_is_repaired():
    def loss(diagonal):
        d0, d1 = [[diagonal, 0.3333], [0.5, -2.5]], [[0.6667, 0.1429], [0, 2]]
        given = PARAMETERS | {"arrivals": {"kind": "map", "d0": d0, "d1": d1}}
        return MapG1K(**given).solve().loss_probability

    with pytest.warns(ModelWarning, match="diagonal was repaired"):
        pasted = loss(-1.143)
    assert pasted == pytest.approx(loss(-1.1429), rel=1e-13, abs=0)

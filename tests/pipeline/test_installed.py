"""The package as users install it: outside the checkout, in an environment never activated."""

import json
import os
import subprocess
import sys

import pandas as pd
import pytest
from support import ROOT

pytestmark = pytest.mark.installed


def run(*command, cwd=None):
    environment = {"PATH": os.defpath} | {
        name: value
        for name, value in os.environ.items()
        if name not in ("PATH", "PYTHONPATH", "VIRTUAL_ENV")
    }
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed") / "clean env"
    run(sys.executable, "-m", "venv", folder)
    return folder / "bin"


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_installed_package(environment, tmp_path, source):
    if source == "wheel":
        run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path / "dist", ROOT)
        (package,) = tmp_path.glob("dist/*.whl")
    else:
        package = f"git+{ROOT.as_uri()}"
    python, queuebook = environment / "python", environment / "queuebook"
    run(python, "-m", "pip", "uninstall", "--yes", "queuebook")
    run(python, "-m", "pip", "install", "--constraint", ROOT / "requirements.txt", package)
    assert any(environment.parent.glob("lib/*/site-packages/queuebook/py.typed"))

    example = run(queuebook, "models", "map-g-1-k", cwd=tmp_path).partition("\nExample file\n")[2]
    (tmp_path / "own.yaml").write_text(example)
    (tmp_path / "grid.yaml").write_text(example + "\ngrid: {waiting_room: [5, 30]}")
    solved, simulated = (
        json.loads(run(queuebook, verb, "own.yaml", "--format", "json", cwd=tmp_path))["measures"]
        for verb in ("solve", "simulate")
    )
    assert simulated["mean_waiting_time"] == pytest.approx(solved["mean_waiting_time"], rel=0.02)
    run(queuebook, "sweep", "grid.yaml", cwd=tmp_path)
    swept = pd.read_parquet(tmp_path / "grid.parquet")
    assert swept.loss_probability[1] == pytest.approx(solved["loss_probability"], rel=1e-12)

    # The two installations hold the same files, so one of them runs everything.
    targets = [] if source == "wheel" else ["ch10"]
    run(queuebook, "reproduce", *targets, "--directory", "my results", cwd=tmp_path)
    results = tmp_path / "my results" / "results"
    assert (results / "ch10" / "notebook.ipynb").exists()
    assert len(list(results.glob("*/fig-*.pdf"))) == (9 if targets else 91)
    if not targets:
        assert len(pd.read_csv(results / "verdicts.csv")) == 972
        assert (results / "report" / "index.html").exists()

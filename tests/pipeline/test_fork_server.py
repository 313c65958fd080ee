"""A job gives the same output, status and files whether it is forked or runs by itself."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import wait_until

from queuebook.pipeline import fork_server

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="jobs are forked on Linux only")

# Stands in for Snakemake: starts a server, tells its address, and lives until it is killed.
OWNER = f"""
import os
from queuebook.pipeline import fork_server
fork_server.start()
print(os.environ["{fork_server._ADDRESS}"], flush=True)
input()
"""


@pytest.fixture
def owner(tmp_path, monkeypatch):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", OWNER], cwd=tmp_path, **pipes) as process:
        address = process.stdout.readline().strip()
        monkeypatch.setenv(fork_server._ADDRESS, address)
        wait_until(lambda: fork_server.submit(["nothing"]) is not None)
        yield process
    shutil.rmtree(Path(address).parent, ignore_errors=True)


def test_forked_and_plain_jobs_agree(owner, tmp_path, capfd):
    jobs = [("compute", "choi"), ("draw", "choi")]
    assert [fork_server.submit(job) for job in jobs] == [0, 0]
    assert fork_server.submit(["compute", "choi", "--changes", "{"]) == 1
    assert "JSONDecodeError" in capfd.readouterr().err

    owner.kill()
    wait_until(lambda: fork_server.submit(["nothing"]) is None)
    plain = tmp_path / "plain"
    plain.mkdir()
    for job in jobs:
        subprocess.run([sys.executable, "-m", "queuebook.pipeline", *job], cwd=plain, check=True)
    files = [file.relative_to(plain) for file in plain.rglob("*.*")]
    assert Path("results/choi/extra-choi-1.pdf") in files
    assert all((plain / file).read_bytes() == (tmp_path / file).read_bytes() for file in files)

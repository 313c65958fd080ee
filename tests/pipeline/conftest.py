import os
import re
import shutil
import subprocess
import sys

import pytest
from support import ROOT

STUDIES = ("ch10", "choi")


class Project:
    """A copy of the project with only two studies, to run and to edit."""

    def __init__(self, folder):
        self.folder = folder
        for part in ("src", "config", "examples", "profiles", "reference", "workflow"):
            shutil.copytree(ROOT / part, folder / part)
        shutil.copy(ROOT / "Snakefile", folder)
        for file in (folder / "config" / "studies").iterdir():
            if file.stem not in STUDIES:
                file.unlink()
        self.environment = os.environ | {"PYTHONPATH": str(folder / "src")}

    def start(self, module, *arguments):
        return subprocess.Popen(
            [sys.executable, "-m", module, *map(str, arguments)],
            cwd=self.folder,
            env=self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
        )

    def run(self, module, *arguments, status=0):
        """The output of a command, which must end with this `status`."""
        process = self.start(module, *arguments)
        output, _ = process.communicate()
        assert process.returncode == status, output
        return output

    def pending(self, *arguments):
        """The rules that Snakemake would run."""
        output = self.run("snakemake", "--dry-run", *arguments)
        return set(re.findall(r"^(?:local)?rule (\w+):", output, re.MULTILINE))

    def edit(self, name, old, new):
        file = self.folder / name
        assert old in file.read_text()
        file.write_text(file.read_text().replace(old, new, 1))


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The project after one full run, and a snapshot of it."""
    base = tmp_path_factory.mktemp("built")
    project = Project(base / "a folder with spaces")
    project.first_output = project.run("snakemake", "--cores", "all")
    shutil.copytree(project.folder, base / "snapshot")
    return project, base / "snapshot"


@pytest.fixture
def project(built):
    """The built project. What a test changes is undone after it."""
    project, snapshot = built
    yield project
    shutil.rmtree(project.folder)
    shutil.copytree(snapshot, project.folder)

import sys

import pytest

from queuebook.cli import main


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Run `queuebook ...` in an empty folder, and return its exit status, stdout and stderr."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("warnings.formatwarning", None)  # So that main's own is undone.

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["queuebook", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, *capsys.readouterr()

    return run

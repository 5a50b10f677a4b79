import subprocess
import sysconfig
from pathlib import Path

import matplotlib
import pytest

matplotlib.use("Agg")

PROGRAM = Path(sysconfig.get_path("scripts")) / "kascope"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def program():
    """The command that the package installs."""
    return PROGRAM


@pytest.fixture
def command():
    """Runs a line of that command, and gives what it printed."""
    return lambda line: subprocess.run([PROGRAM, *line.split()], check=True, capture_output=True, text=True).stdout

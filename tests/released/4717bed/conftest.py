"""What release 4717bed promised. Later releases must pass this folder, so it is never edited.

It uses the public names alone, and no fixture from outside the folder.
"""

import os
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

PLUGINS = Path(__file__).parent / "plugins"


@pytest.fixture
def run(tmp_path):
    """Run Python in a scratch folder, with the plugins of this folder installed."""
    (tmp_path / "t.csv").write_text("Person,Weight,House,Car\nAnn,2,60,25\nBo,1,50,30\n")

    def python(*arguments, status=0, **variables):
        done = subprocess.run(
            [sys.executable, "-P", *map(str, arguments)],
            cwd=tmp_path,
            capture_output=True,
            encoding="utf-8",
            env=os.environ
            | {"PYTHONUTF8": "1", "EVENHAND_HOME": str(tmp_path / "home")}
            | {"EVENHAND_PLUGIN_PATH": str(PLUGINS), **variables},
            timeout=120,
        )
        assert done.returncode == status, done.stdout + done.stderr
        return done.stdout

    return python


@pytest.fixture
def command(run):
    return lambda *arguments, **options: run("-m", "evenhand", *arguments, **options)


@pytest.fixture
def plugin():
    """The names that a plugin file defines."""
    return lambda name: runpy.run_path(str(PLUGINS / f"{name}.py"))

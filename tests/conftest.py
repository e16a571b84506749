import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

# Set before Qt or the registry loads, so that no test sees the user's own plugins or settings.
_HOME = tempfile.TemporaryDirectory(prefix="evenhand-tests-")
os.environ["EVENHAND_HOME"] = _HOME.name
os.environ.pop("EVENHAND_PLUGIN_PATH", None)
os.environ.pop("EVENHAND_NO_PLUGINS", None)
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

ROOT = Path(__file__).parent.parent


def pytest_unconfigure():
    _HOME.cleanup()


@pytest.fixture(autouse=True)
def usual_ctrl_c():
    """A shell's background job ignores Ctrl-C, and the app's launcher leaves it fatal."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def shared():
    """Reference data that is kept outside the repository."""
    folder = ROOT.parent / "shared"
    if not (folder / "data").is_dir():
        pytest.skip("the reference data is not beside the checkout")
    return folder


@pytest.fixture
def plugin_file(tmp_path, monkeypatch):
    """Write plugins that processes started by this test will load."""
    folder = tmp_path / "dropped"
    folder.mkdir()
    monkeypatch.setenv("EVENHAND_PLUGIN_PATH", str(folder))

    def write(name, source):
        (folder / f"{name}.py").write_text(source, encoding="utf-8")
        return folder / f"{name}.py"

    return write


@pytest.fixture
def cli(tmp_path):
    """Run the real command in a scratch folder, and expect an exit status."""

    def run(*arguments, status=0):
        done = subprocess.run(
            [sys.executable, "-P", "-m", "evenhand", *map(str, arguments)],
            cwd=tmp_path,
            capture_output=True,
            encoding="utf-8",
            env=os.environ | {"PYTHONUTF8": "1"},
            timeout=120,
        )
        assert done.returncode == status, done.stdout + done.stderr
        assert "Traceback" not in done.stderr
        return done

    return run


@pytest.fixture
def without_solver(monkeypatch):
    """OR-Tools is not installed, as far as the searches can tell."""
    for name in ("ortools.sat.python.cp_model", "ortools.linear_solver.pywraplp"):
        monkeypatch.setitem(sys.modules, name, None)

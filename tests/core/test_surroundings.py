"""Closed pipes, legacy code pages, damaged packages, Ctrl-C and a missing solver."""

import json
import os
import signal
import subprocess
import sys

import numpy as np
import pytest

import evenhand
from sample_plugins import algorithm, notion

COMMAND = [sys.executable, "-P", "-m", "evenhand"]
posix_only = pytest.mark.skipif(os.name == "nt", reason="it sends a signal")


@pytest.fixture
def packages(tmp_path, monkeypatch):
    """Write files into a folder that comes first on the import path of new processes."""
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "packages"))

    def write(name, text):
        (path := tmp_path / "packages" / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.encode("latin-1"))

    return write


@pytest.fixture
def closed_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    yield writing
    os.close(writing)


@pytest.mark.parametrize(
    ("failure", "reason"),
    [
        ("raise ModuleNotFoundError('gone', name='ortools')", "is not installed"),
        ("raise ImportError('DLL load failed')", "could not be loaded (DLL load failed)"),
        ("import sys; sys.modules['highspy'] = sys; raise OSError('x')", "clashes with highspy"),
    ],
)
def test_auto_says_why_it_had_no_solver(cli, packages, failure, reason):
    packages("ortools/__init__.py", failure)
    solved = json.loads(cli("solve", "--example", "ministries", "--json", "--time-limit", 2).stdout)
    assert sum(map(len, solved["bundles"].values())) == 12 and solved["verdicts"]["wef1"]["holds"]
    assert reason in solved["findings"][-1]["text"] and not solved["findings"][-1]["proved"]


@pytest.mark.parametrize("shape", [(4, 12), (12, 9)])
@pytest.mark.parametrize("name", ["auto", "best-wefx", "max-nash", "leximin"])
def test_every_search_goes_on_without_the_solver(without_solver, name, shape):
    instance = evenhand.goods(
        np.random.default_rng(0).integers(1, 99, shape), range(1, shape[0] + 1)
    )
    result = evenhand.solve(instance, name, time_limit=0.3)
    assert result.allocation.owners.min() >= 0 and not result.broken_claims


@pytest.mark.parametrize(
    ("name", "values", "owners"),
    [
        ("pareto", [[*range(1, 31)], [*range(2, 32)]], [0, 1, 1] * 10),
        ("wmms", [[1] * 31] * 2, [0, 1] * 15 + [0]),
    ],
)
def test_slow_notions_say_that_the_solver_is_missing(without_solver, name, values, owners):
    verdict = evenhand.check(evenhand.goods(values), owners, name)
    assert verdict.holds is None and "OR-Tools, is not installed" in verdict.text


@pytest.mark.parametrize(
    "arguments",
    [
        ["solve", "--example", "estate", "--chores", "-o", "out.html"],
        ["hunt", "--agents", "2", "--items", "3", "--time-limit", "0", "-o", "out.evenhand"],
    ],
)
def test_files_are_written_though_nobody_reads_the_output(tmp_path, closed_pipe, arguments):
    pipes = {"stdout": closed_pipe, "stderr": closed_pipe}
    assert subprocess.run([*COMMAND, *arguments], cwd=tmp_path, **pipes).returncode == 0
    assert (tmp_path / arguments[-1]).stat().st_size


def test_the_division_is_printed_though_its_file_cannot_be_written(cli):
    done = cli("solve", "--example", "estate", "-o", "no/such/folder.html", status=2)
    assert "Cottage" in done.stdout and "Cannot write" in done.stderr


def test_a_plugin_may_print_when_standard_error_is_closed(plugin_file, closed_pipe):
    noise = "print('x' * 10**5); os.write(2, b'raw')"
    plugin_file("a", "print('loading')\n" + algorithm("noisy", noise))
    plugin_file("b", notion("loud", noise))
    arguments = ["solve", "--example", "estate", "-a", "noisy", "--check", "loud", "--json"]
    printed = subprocess.check_output([*COMMAND, *arguments], stderr=closed_pipe)
    assert json.loads(printed)["verdicts"]["loud"]["holds"]


@pytest.mark.parametrize(
    ("variables", "expected"),
    [
        ({"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}, ["Анна", "Иван"]),
        ({"PYTHONIOENCODING": "cp1252"}, [r"\u0410\u043d", r"\u0418\u0432"]),
    ],
)
def test_redirected_names_stay_distinct(tmp_path, variables, expected):
    (tmp_path / "t.csv").write_text("Person,a,b\nАнна,1,2\nИван,2,1\n", encoding="utf-8")
    environment = os.environ | variables
    printed = subprocess.check_output([*COMMAND, "solve", tmp_path / "t.csv"], env=environment)
    assert all(name.encode() in printed for name in expected)


def test_a_damaged_package_costs_only_its_own_plugins(cli, packages):
    damage = {"a": "[console_scripts]\nnonsense\n", "b": "[evenhand]\nnonsense\n", "c": "\xff\xfe"}
    for name, text in damage.items():
        packages(f"{name}-1.dist-info/METADATA", f"Name: {name}\nVersion: 1\n")
        packages(f"{name}-1.dist-info/entry_points.txt", text)
    assert "Cottage" in cli("--no-plugins", "solve", "--example", "estate").stdout
    (failure,) = json.loads(cli("plugins", "--json").stdout)["failures"]
    assert failure["name"] == "b" and "malformed" in failure["reason"]


@posix_only
@pytest.mark.parametrize(
    "start", [COMMAND, [sys.executable, "-c", "from evenhand_gui.launch import main; main()"]]
)
def test_ctrl_c_during_start_up_is_quiet(packages, start):
    packages("numpy.py", "import signal; signal.raise_signal(signal.SIGINT)")
    done = subprocess.run([*start, "--help"], capture_output=True)
    assert done.returncode in (130, -signal.SIGINT) and not done.stderr


@posix_only
def test_ctrl_c_in_a_check_stops_the_solver():
    program = """
import os, signal, threading, time, numpy, evenhand
from ortools.sat.python import cp_model

solve, running = cp_model.CpSolver.solve, []

def interrupted(*arguments):
    running.append(1)
    threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGINT)).start()
    return (solve(*arguments), running.pop())[0]

cp_model.CpSolver.solve = interrupted
instance = evenhand.goods(numpy.random.default_rng(0).integers(10**4, 10**5, (9, 40)))
try:
    evenhand.check(instance, [0] * 40, "wmms", time_limit=600)
except KeyboardInterrupt:
    print(running, flush=True)
os._exit(0)
"""
    assert subprocess.check_output([sys.executable, "-c", program], timeout=60).strip() == b"[]"

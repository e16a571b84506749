import json
import os
import threading

import pytest

import evenhand
from evenhand.engine import checking
from evenhand.engine.isolation import Worker
from evenhand.engine.solving import execute
from evenhand.explaining.catalogue import catalogue
from sample_plugins import HOARDER, algorithm, notion

ESTATE = ("--example", "estate")
BROKEN_AT_IMPORT = {
    "raises": ("raise RuntimeError('boom')", "RuntimeError: boom (raises.py, line 1)"),
    "exits": ("import sys; sys.exit(3)", "tried to exit"),
    "dies": ("import os; os._exit(7)", "ended suddenly (status 7)"),
    "syntax": ("def broken(:", "SyntaxError"),
    "newer": ("import evenhand; evenhand.require_api(99)", "needs plugin API 99"),
    "misspelt": (HOARDER.replace("evenhand_algorithms", "evenhand_algorithm"), "Did you mean"),
    "unmarked": (HOARDER.replace("@evenhand.hookimpl", ""), "not marked"),
    "nonsense": (HOARDER.replace("[divide]", "[42]"), "42 is not an evenhand.Algorithm"),
    "unlisted": (HOARDER.replace("[divide]", "divide"), "must return a list"),
    "usurper": (algorithm("auto", "pass"), "already uses that name"),
    "idle": ("x = 1", "none of the hooks"),
}


def test_every_broken_plugin_is_named_and_the_rest_work(cli, plugin_file):
    for name, (source, _) in BROKEN_AT_IMPORT.items():
        plugin_file(name, source)
    plugin_file("sound", "print('hello')\n" + algorithm("sound", "pass"))
    listed = json.loads(cli("plugins", "--json").stdout)
    failures = {failure["name"]: failure["reason"] for failure in listed["failures"]}
    assert failures.keys() == {f"{name}.py" for name in BROKEN_AT_IMPORT}
    for name, (_, reason) in BROKEN_AT_IMPORT.items():
        assert reason in failures[f"{name}.py"]
    assert "sound" in [entry["name"] for entry in listed["algorithms"]]
    solved = cli("solve", *ESTATE, "--json")
    assert json.loads(solved.stdout)["optimal"] and "dies.py" in solved.stderr
    assert json.loads(cli("--no-plugins", "plugins", "--json").stdout)["failures"] == []


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("raise KeyError('x')", "KeyError"),
        ("return 'nonsense'", "returned 'nonsense'"),
        ("sys.exit(0)", "tried to exit"),
        ("os.abort()", "ended suddenly"),
        ("input()", "EOFError"),
    ],
)
@pytest.mark.parametrize(("make", "flag"), [(algorithm, "-a"), (notion, "--check")])
def test_a_failing_plugin_gives_one_clear_error(cli, plugin_file, make, flag, body, message):
    plugin_file("bad", make("bad", body))
    done = cli("solve", *ESTATE, flag, "bad", "--json", status=1)
    assert "bad failed" in done.stderr and message in done.stderr and not done.stdout


def test_printing_does_not_corrupt_json(cli, plugin_file):
    plugin_file("a", algorithm("noisy", "print('noise'); os.write(1, b'raw noise')"))
    plugin_file("b", notion("loud", "print('noise')"))
    done = cli("solve", *ESTATE, "-a", "noisy", "--check", "loud", "--json")
    assert json.loads(done.stdout)["verdicts"]["loud"]["holds"] and "raw noise" in done.stderr


def test_an_endless_algorithm_is_stopped_even_if_it_keeps_calling_the_core(cli, plugin_file):
    endless = "while True: evenhand.solve(run.instance, 'round-robin')"
    plugin_file("endless", algorithm("endless", endless))
    done = cli("solve", *ESTATE, "-a", "endless", "--time-limit", 0, status=1)
    assert "endless failed: it was still running" in done.stderr


def test_a_broken_claim_is_shown_and_exits_with_1(cli, plugin_file):
    plugin_file("hoarder", HOARDER)
    done = cli("solve", *ESTATE, "-a", "hoarder", "--json", status=1)
    assert json.loads(done.stdout)["claims"] == [{"notion": "wef1", "kept": False}]
    assert "Broken claim" in done.stderr


def test_the_working_directory_supplies_no_code(cli, plugin_file, tmp_path, monkeypatch):
    folder = plugin_file("hoarder", HOARDER).parent
    monkeypatch.setenv("EVENHAND_PLUGIN_PATH", f"{folder}:")
    for name in ("stray", "numpy"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('ran')")
    assert json.loads(cli("plugins", "--json").stdout)["failures"] == []


@pytest.fixture
def worker():
    started = Worker()
    yield started
    started.close()


@pytest.mark.parametrize(("asked", "given"), [(None, "1"), ("3", "3")])
def test_a_worker_has_one_thread_for_numpy_unless_more_are_asked(worker, monkeypatch, asked, given):
    monkeypatch.delenv("OPENBLAS_NUM_THREADS", raising=False)
    if asked:
        monkeypatch.setenv("OPENBLAS_NUM_THREADS", asked)
    assert worker.run(os.getenv, "OPENBLAS_NUM_THREADS") == given


def test_an_endless_checker_is_stopped_and_the_worker_recovers(worker, plugin_file):
    impatient = "import evenhand.engine.checking as c; c._PATIENCE = 0.2\n"
    plugin_file("endless", impatient + notion("endless", "while True: pass"))
    instance = evenhand.goods([[1]])
    allocation = evenhand.allocate(instance, [0])
    with pytest.raises(evenhand.PluginError, match="notion endless failed: it was still running"):
        worker.run(checking.judge, instance, allocation, "endless", {})
    assert worker.run(checking.judge, instance, allocation, "wef", {}).holds


def test_a_plugin_that_hangs_at_import_is_left_out(worker, plugin_file):
    plugin_file("a", "import evenhand.extending.loading as r; r.IMPORT_PATIENCE = 0.2\n" + HOARDER)
    plugin_file("b", "while True: pass")
    (failure,) = worker.run(catalogue).failures
    assert failure.source.name == "b.py" and "still running" in failure.reason


def test_cancel_ends_a_plugin_that_ignores_it(worker, plugin_file):
    plugin_file("deaf", algorithm("deaf", "run.progress('begun'); time.sleep(999)"))
    cancel = threading.Event()
    with pytest.raises(evenhand.CancelledError):
        worker.run(
            execute,
            evenhand.goods([[1]]),
            "deaf",
            {},
            cancel=cancel,
            progress=lambda _: cancel.set(),
        )


@pytest.mark.skipif(os.name == "nt", reason="os.kill would end the test run")
def test_ctrl_c_in_a_slow_check_keeps_the_division(cli, plugin_file):
    plugin_file("slow", notion("slow", "os.kill(os.getppid(), 2); time.sleep(999)"))
    solved = json.loads(cli("solve", *ESTATE, "--check", "slow", "--json").stdout)
    assert solved["verdicts"]["slow"]["holds"] is None and solved["verdicts"]["wef"]["holds"]

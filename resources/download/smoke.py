"""Unpack the newest archive elsewhere, and use it with nothing in its environment."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

PLUGIN = """
import graphlib, os, statistics
import evenhand

open(os.path.join(os.environ["EVENHAND_HOME"], "loaded"), "w").close()

@evenhand.algorithm("dealer")
def dealer(run):
    from ortools.sat.python import cp_model
    from ortools.linear_solver import pywraplp
    assert pywraplp.Solver.CreateSolver("GLOP")
    model = cp_model.CpModel()
    agent = model.new_int_var(0, 1, "")
    model.maximize(agent)
    solver = cp_model.CpSolver()
    solver.solve(model)
    run.move(dict.fromkeys(run.items, solver.value(agent)))

@evenhand.hookimpl
def evenhand_algorithms():
    return [dealer]
"""
# What a system needs to start any program, or to show any window.
_PASSED_ON = ("DISPLAY", "XAUTHORITY", "SYSTEMROOT", "TEMP", "TMP", "TMPDIR")
_PATIENCE = 120


def require(holds: object, what: str) -> None:
    if not holds:
        sys.exit(f"Failed: {what}")
    print(f"ok: {what}", flush=True)


def try_command(program: Path, home: Path, environment: dict[str, str]) -> None:
    def run(words: str) -> str:
        command = [str(program), *words.split()]
        return subprocess.check_output(
            command, cwd=home, env=environment, encoding="utf-8", timeout=_PATIENCE
        )

    estate = json.loads(run("solve --example inheritance --json -o estate.xlsx"))
    require(estate["verdicts"]["wef"]["holds"] and estate["transfers"], "it divides with money")
    run("solve estate.xlsx -o report.html")
    require(
        "House" in (home / "report.html").read_text(encoding="utf-8"), "a workbook becomes a report"
    )
    rows = (",".join(str((7 * a + 3) * (g + a + 2) % 97) for g in range(16)) for a in range(4))
    (home / "hard.csv").write_text("\n".join(rows), encoding="utf-8")
    hard = json.loads(
        run("solve hard.csv --no-header --no-names -a max-nash --time-limit 60 --json")
    )
    require(hard["optimal"], "OR-Tools proves what is too large to list")
    (home / "plugins").mkdir()
    (home / "plugins" / "dealer.py").write_text(PLUGIN, encoding="utf-8")
    dealt = json.loads(run("solve --example estate -a dealer --json"))["bundles"]
    require(dealt["Bo"] and not dealt["Ann"], "a dropped plugin runs in a worker, with OR-Tools")
    require(not json.loads(run("plugins --json"))["failures"], "every plugin loads")
    printed = run("experiment -a market --agents 2 --items 4 --samples 5 -o rows.csv")
    require("5 rows" in printed, "an experiment runs")


def try_window(program: Path, home: Path, environment: dict[str, str]) -> None:
    """Only a window that is up starts the workers, and they load the plugin."""
    (mark := home / "loaded").unlink()
    with (home / "printed").open("wb") as printed:
        window = subprocess.Popen(
            [program, "--example", "inheritance"], env=environment, stdout=printed
        )
    try:
        deadline = time.monotonic() + _PATIENCE
        while window.poll() is None and not mark.exists() and time.monotonic() < deadline:
            time.sleep(0.1)
        time.sleep(3)
        is_up = mark.exists() and window.poll() is None
        require(
            is_up and not (home / "printed").read_bytes(),
            "the window opens, and starts its workers",
        )
    finally:
        window.kill()
        window.wait()


def main() -> None:
    dist = Path(__file__).resolve().parents[2] / "dist"
    archives = [*dist.glob("evenhand-*-*.tar.gz"), *dist.glob("evenhand-*-*.zip")]
    with tempfile.TemporaryDirectory(prefix="evenhand é ", ignore_cleanup_errors=True) as place:
        shutil.unpack_archive(max(archives, key=os.path.getmtime), place)
        folder, home = Path(place, "evenhand"), Path(place, "home")
        home.mkdir()
        environment = {name: os.environ[name] for name in _PASSED_ON if name in os.environ}
        environment |= dict.fromkeys(("EVENHAND_HOME", "HOME", "USERPROFILE", "PATH"), str(home))
        suffix = ".exe" * (sys.platform == "win32")
        texts = {path.name for path in folder.glob("licences/*/*")}
        require(
            {"LGPL-3.0.txt", "EPL-2.0.txt"} <= texts, "Qt and OR-Tools come with their licences"
        )
        require(any(folder.rglob("extra_metadata/docs/user-guide.md")), "the manual is in it")
        try_command(folder / f"evenhand{suffix}", home, environment)
        try_window(folder / f"evenhand-gui{suffix}", home, environment)


if __name__ == "__main__":
    main()

"""What auto reaches by default on large tables, against five seconds of the first release."""

import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path

import numpy as np

import evenhand
from common import household_table, household_values, report
from searching import nash_mean

RELEASE = "4717bed"
TARGETS = {(20, 50): 1.5, (100, 1000): 1, (300, 1000): 2}
SEEDS = range(10, 15)
RELEASED = """
import json, sys, evenhand, searching
result = evenhand.solve(evenhand.goods(*json.load(sys.stdin)))
print(searching.nash_mean(result))
"""


def released_welfare(folder, values, weights):
    parts = [str(folder / part) for part in ("core", "plugins", "resources")]
    output = subprocess.check_output(
        [sys.executable, "-c", RELEASED],
        input=json.dumps([values.tolist(), weights.tolist()]).encode(),
        cwd=Path(__file__).parent,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(parts)},
    )
    return float(output)


def compare(table, folder):
    for (agents, items), target in TARGETS.items():
        times, ratios = [], []
        for random in map(np.random.default_rng, SEEDS):
            values = household_values(table, agents, items, random)
            weights = random.integers(1, 6, agents)
            started = time.perf_counter()
            result = evenhand.solve(evenhand.goods(values, weights))
            times.append(time.perf_counter() - started)
            ratios.append(nash_mean(result) / released_welfare(folder, values, weights))
        figure = f"{np.median(times):.2f} s, at most {max(times):.2f}"
        report(f"auto at {agents} × {items:,}", figure, f"≤ {target} s", max(times) <= target)
        figure = f"{min(ratios):.2%} to {max(ratios):.2%}"
        goal = ("≥ 100%", min(ratios) >= 1) if items > 50 else ()
        report("  Nash welfare against the release's 5 s", figure, *goal)


def run(options):
    if options.data is None:
        report("large groups", "not measured: needs --data")
        return
    archive = subprocess.check_output(["git", "archive", RELEASE], cwd=Path(__file__).parents[1])
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extractall(folder, filter="data")
        compare(household_table(options.data), Path(folder))

"""An experiment against a loop written by hand, and on two cores."""

import tempfile
from pathlib import Path

import numpy as np

import evenhand
from common import medians, report

COUNT, NOTIONS = 10_000, ("wef", "wefx", "wef1")
ALGORITHMS = {
    "weighted-picking": ("weighted-picking", {}),
    "weighted-picking:x=1/2": ("weighted-picking", {"x": "1/2"}),
    "round-robin": ("round-robin", {}),
}


def by_hand():
    random = np.random.default_rng(0)
    for _ in range(COUNT):
        instance = evenhand.goods(random.integers(1, 1001, (5, 20)), random.integers(1, 11, 5))
        for name, parameters in ALGORITHMS.values():
            allocation = evenhand.solve(instance, name, **parameters).allocation
            for notion in NOTIONS:
                evenhand.check(instance, allocation, notion)


def experiment(jobs):
    with tempfile.TemporaryDirectory() as folder:
        rows = evenhand.experiment(
            ALGORITHMS,
            evenhand.instances(5, 20, COUNT, weights="random"),
            checks=NOTIONS,
            jobs=jobs,
            output=Path(folder) / "rows.csv",
            progress=False,
        )
    assert (rows["status"] == "ok").sum() == 3 * COUNT


def run(options):
    loop, one, two = medians([by_hand, lambda: experiment(1), lambda: experiment(2)], repeats=3)
    report("a loop by hand over 10,000 instances of 5 × 20", f"{loop:.1f} s")
    report("the experiment, on one core", f"{one:.1f} s", "< 15 s", one < 15)
    report("  its speed on two", f"{one / two:.2f}×", "≥ 1.6×", one >= 1.6 * two)

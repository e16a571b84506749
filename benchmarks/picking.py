"""Building, picking and checking on large tables, against a sort and against fairpyx."""

import compileall
import subprocess
import sys
from pathlib import Path

import numpy as np

import evenhand
import evenhand_plugins
from common import made_up_weights, medians, random_values, report

PIPELINES = (("weighted-picking", evenhand.goods), ("reverse-picking", evenhand.chores))
FAIRPYX = """
import time, fairpyx, numpy
values = numpy.random.default_rng(0).integers(0, 1001, (100, 10_000))
started = time.perf_counter()
valuations = {agent: dict(enumerate(row)) for agent, row in enumerate(values.tolist())}
instance = fairpyx.Instance(valuations=valuations)
bundles = fairpyx.divide(fairpyx.algorithms.round_robin, instance=instance)
assert sum(map(len, bundles.values())) == 10_000
print(time.perf_counter() - started)
"""
PEAK_MEMORY = """
import resource, picking
picking.pipeline(picking.random_values(100, 100_000), *picking.PIPELINES[0])
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)
"""


def pipeline(values, name, make):
    instance = make(values, made_up_weights(len(values)))
    assert evenhand.check(instance, evenhand.solve(instance, name).allocation, "wef1").holds


def _number_from(python, script):
    return float(subprocess.check_output([python, "-c", script], cwd=Path(__file__).parent))


def run(options):
    values, wide = random_values(100, 10_000), random_values(100, 100_000)
    cents = np.random.default_rng(0).integers(0, 100_001, values.shape) / 100
    alike = np.tile(values[0], (100, 1))
    peer = options.fairpyx and _number_from(options.fairpyx.absolute(), FAIRPYX)
    report("fairpyx round robin, 100 × 10,000", f"{peer:.1f} s" if peer else "not measured")
    for name, make in PIPELINES:
        sort, plain, longer, decimal, same = medians(
            [
                lambda: np.argsort(values, axis=1, kind="stable"),
                *(
                    lambda table=table, name=name, make=make: pipeline(table, name, make)
                    for table in (values, wide, cents, alike)
                ),
            ]
        )
        report(f"{name}, 100 × 10,000 (argsort: {sort:.3f} s)", f"{plain:.3f} s")
        report("  against argsort", f"{plain / sort:.2f}×", "≤ 2×", plain <= 2 * sort)
        if peer:
            report("  faster than fairpyx", f"{peer / plain:.0f}×", "≥ 200×", peer >= 200 * plain)
        report("  ten times the items", f"{longer / plain:.1f}×", "≤ 15×", longer <= 15 * plain)
        report("  two decimals", f"{decimal / plain:.2f}×", "≤ 3×", decimal <= 3 * plain)
        report("  everyone has the same values", f"{same / plain:.2f}×")
    peak = _number_from(sys.executable, PEAK_MEMORY)
    report("peak memory, 100 × 100,000", f"{peak:.0f} MB", "< 1000 MB", peak < 1000)
    # As pip leaves an installed copy, whatever PYTHONDONTWRITEBYTECODE says here.
    for package in (evenhand, evenhand_plugins):
        compileall.compile_dir(Path(package.__file__).parent, quiet=1)
    command = [Path(sys.executable).with_name("evenhand"), "solve", "--example", "estate"]
    command += ["-a", "weighted-picking"]
    (whole,) = medians([lambda: subprocess.check_output(command)])
    report("evenhand solve, the whole process", f"{whole:.2f} s", "< 0.6 s", whole < 0.6)

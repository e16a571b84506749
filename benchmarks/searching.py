"""How often, how fast and at what cost the searches find a fair division."""

import itertools
import math
import statistics
import subprocess
import sys
from pathlib import Path

import evenhand
from common import (
    household_sample,
    household_table,
    made_up_weights,
    random_instance,
    report,
    seconds,
)

SHAPES = ((3, 8), (5, 18), (10, 20), (10, 50), (20, 50))
KINDS = (evenhand.goods, evenhand.chores)
FRESH_PROCESS = """
import sys, time, evenhand
instance = evenhand.load(sys.argv[1])
instance = getattr(evenhand, sys.argv[2])(instance.values, range(1, len(instance.agents) + 1))
started = time.perf_counter()
result = evenhand.solve(instance, time_limit=2)
print(result.optimal, time.perf_counter() - started)
"""


def holds(result, notion):
    return evenhand.check(result.instance, result.allocation, notion).holds


def nash_mean(result):
    """The weighted geometric mean of each person's part of their total."""
    instance, logs = result.instance, 0.0
    for agent, weight in enumerate(instance.weights):
        part = instance.value(agent, result.allocation.bundle(agent)) / instance.value(agent)
        logs += weight * math.log(part) if part else -math.inf
    return math.exp(logs / sum(instance.weights))


def plain_cp_sat(instance, limit):
    """Whether WEFX for goods, written straight from its definition, is found in time."""
    from ortools.sat.python import cp_model

    values, weights = instance.scaled.tolist(), instance.scaled_weights
    model = cp_model.CpModel()
    has = [[model.new_bool_var("") for _ in row] for row in values]
    for column in zip(*has, strict=True):
        model.add_exactly_one(column)
    for i, j in itertools.permutations(range(len(values)), 2):
        own, other = (cp_model.LinearExpr.weighted_sum(has[k], values[i]) for k in (i, j))
        for value, held in zip(values[i], has[j], strict=True):
            model.add(weights[j] * own >= weights[i] * (other - value)).only_enforce_if(held)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = limit
    return solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)


def samples(table):
    fair = total = 0
    kept = []
    for shape in SHAPES:
        picked = found = envy_free = proved = plain = 0
        for seed, make in itertools.product(range(10), KINDS):
            instance = household_sample(table, *shape, seed, make)
            result = evenhand.solve(instance, time_limit=1)
            found += holds(result, "wefx")
            envy_free += holds(result, "wef")
            proved += result.optimal
            picked += holds(evenhand.solve(instance, time_limit=0), "wefx")
            if make is evenhand.goods:
                plain += plain_cp_sat(instance, 1)
                best = evenhand.solve(instance, "max-nash")
                kept.append((nash_mean(result) / nash_mean(best), best.optimal))
        fair, total = fair + found, total + 20
        print(
            f"{shape[0]} × {shape[1]}, of 20: WEFX {found}, WEF {envy_free}, proved {proved}; "
            f"WEFX by picking {picked}; by plain CP-SAT {plain} of the 10 goods"
        )
    report("auto in 1 s: WEFX or XWEF", f"{fair} of {total}", "≥ 99", fair >= 99)
    ratios = [ratio for ratio, _ in kept]
    figure = f"{statistics.mean(ratios):.1%}, least {min(ratios):.1%}"
    report(f"Nash welfare kept (max-nash proved on {sum(p for _, p in kept)} of 50)", figure)


def spliddit(data):
    for path, kind in itertools.product(sorted(data.glob("spliddit-*.csv")), ("goods", "chores")):
        output = subprocess.check_output([sys.executable, "-c", FRESH_PROCESS, path, kind])
        proved, taken = output.split()[0] == b"True", float(output.split()[1])
        figure = f"{'proved' if proved else 'unproved'}, {taken:.2f} s"
        report(f"auto on {Path(path).stem} as {kind}, cold", figure, "≤ 2 s", proved)


def overruns(table):
    tables = {
        "2876 × 50": lambda make: make(table, made_up_weights(len(table))),
        "200 × 600": lambda make: random_instance(200, 600, make),
        "30 × 60": lambda make: random_instance(30, 60, make),
        "100 × 10,000": lambda make: random_instance(100, 10_000, make),
    }
    for size, build in tables.items():
        over = {}
        for make, limit in itertools.product(KINDS, (0.1, 1, 3)):
            instance = build(make)
            searches = ["auto", "best-wefx", "leximin"] + ["max-nash"] * (make is evenhand.goods)
            for name in searches:
                over[name, limit, make] = seconds(evenhand.solve, instance, name, time_limit=limit)
            allocation = evenhand.solve(instance, time_limit=0.5).allocation
            for name in ("pareto", "wmms"):
                taken = seconds(evenhand.check, instance, allocation, name, time_limit=limit)
                over[name, limit, make] = taken
        over = {case: taken - case[1] for case, taken in over.items()}
        worst = max(over, key=over.get)
        figure = f"{over[worst]:.2f} s ({worst[0]})"
        report(f"longest overrun of a limit, {size}", figure, "≤ 1 s", over[worst] <= 1)


def run(options):
    if options.data is None:
        report("searches", "not measured: needs --data")
        return
    table = household_table(options.data)
    samples(table)
    spliddit(options.data)
    overruns(table)

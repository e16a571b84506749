"""Timing, sample data and reporting for the benchmarks."""

import csv
import statistics
import time

import numpy as np

import evenhand


def seconds(function, *arguments, **keywords):
    started = time.perf_counter()
    function(*arguments, **keywords)
    return time.perf_counter() - started


def medians(functions, repeats=7):
    """Interleaved, so that a slow moment of the machine hits every contender alike."""
    rounds = [[seconds(function) for function in functions] for _ in range(repeats)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def report(what, figure, target="", met=None):
    verdict = "" if met is None else "met" if met else "MISSED"
    print(f"{what:64} {figure:>26}  {target:14} {verdict}", flush=True)


def random_values(agents, items, seed=0):
    return np.random.default_rng(seed).integers(0, 1001, (agents, items))


def made_up_weights(agents):
    return [1 + agent % 5 for agent in range(agents)]


def random_instance(agents, items, make=evenhand.goods):
    return make(random_values(agents, items), made_up_weights(agents))


def household_table(data):
    with (data / "household.csv").open(newline="") as file:
        return np.array(list(csv.reader(file))[1:], dtype=int)


def household_values(table, agents, items, random):
    """Each block of 50 items takes its values from other respondents."""
    blocks = range(-(-items // table.shape[1]))
    return np.hstack([table[random.choice(len(table), agents, replace=False)] for _ in blocks])[
        :, :items
    ]


def household_sample(table, agents, items, seed, make):
    random = np.random.default_rng(seed)
    rows = random.choice(table.shape[0], agents, replace=False)
    columns = random.choice(table.shape[1], items, replace=False)
    return make(table[np.ix_(rows, columns)], random.integers(1, 6, agents))

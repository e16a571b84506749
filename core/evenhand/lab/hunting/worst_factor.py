"""Hunting for instances on which even the best allocation is far from WEFX or XWEF."""

import itertools
import threading
import time
from collections.abc import Callable

import attrs
import numpy as np

from evenhand.engine import Result, check, ctrl_c_sets, solve
from evenhand.errors import InputError
from evenhand.extending import checked_time_limit
from evenhand.model import Array, Kind, Verdict, build

HUNTED_NOTION = "wefx"
EXACT_SEARCH = "best-wefx"

MOST_CELLS = 2_000_000
_CELLS_PER_ROUND = 40_000
_LARGEST_VALUE, _LARGEST_WEIGHT = 34, 30
_ROUNDS_PER_NUMBER = 60
# Grades above 1 all hold, but telling them apart gives the climb a slope to follow.
_HIGHEST_GRADE = 3.0


@attrs.frozen
class Find:
    """The worst instance found, with its best allocation, both confirmed exactly."""

    result: Result
    verdict: Verdict
    tried: int


class _Grader:
    """The best grade (α, or 1/β) over all allocations, in floats, for many instances at once."""

    def __init__(self, kind: Kind, agents: int, items: int) -> None:
        self._goods = kind == "goods"
        owners = np.array(list(itertools.product(range(agents), repeat=items)))
        self._bundles = [
            ((owners == agent) << np.arange(items)).sum(axis=1) for agent in range(agents)
        ]

    def __call__(self, values: Array, weights: Array) -> Array:
        """`values[agent, item, instance]` and `weights[agent, instance]`."""
        whole = np.zeros((len(values), 1, values.shape[2]))
        least = np.full_like(whole, np.inf)
        for column in values.transpose(1, 0, 2)[:, :, None, :]:
            whole = np.concatenate([whole, whole + column], axis=1)
            least = np.concatenate([least, np.minimum(least, column)], axis=1)
        trimmed = np.maximum(whole - least, 0)
        grades = np.full((len(self._bundles[0]), values.shape[2]), _HIGHEST_GRADE)
        for viewer, other in itertools.permutations(range(len(values)), 2):
            kept, cut = (viewer, other) if self._goods else (other, viewer)
            have = whole[viewer, self._bundles[kept]] * weights[cut]
            need = trimmed[viewer, self._bundles[cut]] * weights[kept]
            with np.errstate(divide="ignore", invalid="ignore"):
                grades = np.fmin(grades, have / need)
        best: Array = grades.max(axis=0)
        return best


def _mutated(numbers: Array, items: int, random: np.random.Generator) -> Array:
    """One change to each instance. The last column of `numbers[agent]` is the weight."""
    agents, width, count = numbers.shape
    agent = random.integers(agents, size=count)
    place = random.integers(width, size=count)
    each = np.arange(count)
    old, is_weight = numbers[agent, place, each], place == items
    options = [
        old + random.choice([-3, -2, -1, -1, 1, 1, 2, 3], count),
        old + random.choice([-1, 1], count),
        np.where(is_weight, old + 1, 0),
        random.integers(_LARGEST_VALUE + 1, size=count),
        numbers[agent, random.integers(items, size=count), each],
    ]
    new = np.choose(random.integers(len(options), size=count), options)
    changed = numbers.copy()
    changed[agent, place, each] = np.clip(
        new, is_weight, np.where(is_weight, _LARGEST_WEIGHT, _LARGEST_VALUE)
    )
    return changed


def checked_size(agents: int, items: int, seed: int) -> int:
    """The cells that grading one instance takes."""
    if not all(isinstance(each, int | np.integer) for each in (agents, items, seed)):
        raise InputError("A hunt takes one whole number each for its agents, items and seed.")
    if agents < 2 or items < 1 or seed < 0:
        raise InputError(
            "A hunt needs at least 2 people, at least 1 item, and a seed of 0 or more."
        )
    if (cells := agents ** min(items + 2, 64)) > MOST_CELLS:
        raise InputError(
            f"A hunt tries every allocation, so agents^(items + 2) can be at most {MOST_CELLS:,}."
        )
    return int(cells)


def hunt_worst_factor(
    kind: Kind,
    agents: int,
    items: int,
    seconds: float,
    seed: int,
    progress: Callable[[str], None],
    *,
    any_failure: bool = False,
    cancel: threading.Event | None = None,
) -> Find:
    """Anneal many small whole-number instances side by side, restarting until time runs out."""
    cells = checked_size(agents, items, seed)
    deadline, stop = time.monotonic() + checked_time_limit(seconds), cancel or threading.Event()
    grader, random = _Grader(kind, agents, items), np.random.default_rng(seed)
    count, rounds = max(4, _CELLS_PER_ROUND // cells), _ROUNDS_PER_NUMBER * agents * (items + 1)
    worst_grade, tried = np.inf, 0
    with ctrl_c_sets(stop):
        for number in itertools.count():
            if (cooled := number % rounds) == 0:
                numbers = random.integers(1, _LARGEST_WEIGHT, (agents, items + 1, count))
                grades = np.full(count, np.inf)
            proposed = _mutated(numbers, items, random)
            graded = grader(proposed[:, :items], proposed[:, items])
            accepted = graded <= grades + random.exponential(
                0.03 * (1 - cooled / rounds) ** 2, count
            )
            numbers = np.where(accepted, proposed, numbers)
            grades = np.where(accepted, graded, grades)
            tried += count
            if grades.min() < worst_grade:
                worst_grade, worst = grades.min(), numbers[:, :, grades.argmin()].copy()
                factor = (
                    min(worst_grade, 1) if kind == "goods" else 1 / min(max(worst_grade, 1e-9), 1)
                )
                progress(f"The worst so far is about {factor:.4f}")
            if (
                (any_failure and worst_grade < 1 - 1e-9)
                or stop.is_set()
                or time.monotonic() > deadline
            ):
                break
    instance = build(kind, worst[:, :items], worst[:, items], title=f"Found by a hunt, seed {seed}")
    result = solve(instance, EXACT_SEARCH, time_limit=600)
    return Find(result, check(instance, result.allocation, HUNTED_NOTION), tried)

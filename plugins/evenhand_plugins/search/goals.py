"""What a search is asked for, and what it answers."""

import time
from collections.abc import Sequence
from fractions import Fraction
from typing import Protocol

import attrs
import numpy as np

from evenhand import Instance
from evenhand_plugins.arithmetic import Array
from evenhand_plugins.bundles import BundleTable, Trim


@attrs.frozen
class Goal:
    """An envy notion at a grade: at least that grade, or above it if `strict`.

    A grade is α for goods and 1/β for chores. For each viewer and pair, one bundle is kept whole
    and the other trimmed, and kept/weight must reach grade × trimmed/weight. For goods the
    viewer's own bundle is the kept one; for chores it is the trimmed one.
    """

    trim: Trim
    grade: Fraction = Fraction(1)
    strict: bool = False

    def accepts(self, grade: Fraction) -> bool:
        return grade > self.grade if self.strict else grade >= self.grade


def meets(instance: Instance, owners: Array, goals: Sequence[Goal]) -> bool:
    """The exact test that every candidate passes before it is believed."""
    if not goals:
        return True
    table = BundleTable(instance, owners)
    return all(goal.accepts(table.grade(goal.trim)) for goal in goals)


def utilities(instance: Instance, owners: Array) -> list[int]:
    """Each agent's scaled value, or cost, for their own bundle."""
    totals = np.zeros(len(instance.agents), instance.scaled.dtype)
    np.add.at(totals, owners, instance.scaled[owners, np.arange(len(owners))])
    listed: list[int] = totals.tolist()
    return listed


@attrs.frozen
class Answer:
    """The best allocation found, if any. `proved`: none exists, or none is better than this."""

    owners: Array | None = None
    proved: bool = False


class Clock(Protocol):
    def time_left(self) -> float: ...


class Deadline:
    def __init__(self, seconds: float) -> None:
        self._end = time.monotonic() + seconds

    def time_left(self) -> float:
        return max(0.0, self._end - time.monotonic())


class OutOfTimeError(Exception):
    """Unwinds the building of a model when the clock runs out."""

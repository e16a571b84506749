"""What a search is asked for, and what it answers."""

import time
from fractions import Fraction
from typing import Protocol

import attrs

from evenhand_plugins.arithmetic import Array
from evenhand_plugins.bundles import Trim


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

    @property
    def loose_grade(self) -> float:
        """For floats: a hair's breadth lets exact ties pass a plain goal, and fail a strict one."""
        if self.strict:
            return min(max(float(self.grade) * (1 + 1e-8), 1e-9), 1 - 1e-12)
        return float(self.grade) * (1 - 1e-12)

    def accepts(self, grade: Fraction) -> bool:
        return grade > self.grade if self.strict else grade >= self.grade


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

"""Exact search by looking at every legal allocation at once, for small instances."""

import math
from collections.abc import Sequence

import numpy as np

from evenhand import Instance
from evenhand_plugins.arithmetic import Array, logarithms, times, whole_numbers
from evenhand_plugins.bundles import Trim
from evenhand_plugins.search.goals import Answer, Clock, Goal
from evenhand_plugins.search.objective import Objective, Utilities

# Allocations times pairs of agents. Python integers cost several times as much as int64.
MOST_CELLS = 2_000_000
_OBJECT_COST = 5
_MOST_AGENTS = 100
_LOG_SLACK = 1e-9


def is_enumerable(instance: Instance) -> bool:
    agents = len(instance.agents)
    cells = agents * agents * (_OBJECT_COST if instance.scaled.dtype == object else 1)
    choices = np.log(instance.allowed.sum(axis=0)).sum() if agents <= _MOST_AGENTS else math.inf
    return bool(choices < 40 and math.exp(choices) * cells <= MOST_CELLS)


class Enumeration:
    """Allocations are numbered so that, on a tie, early items go to early agents."""

    trouble = ""

    def __init__(self, instance: Instance, clock: Clock) -> None:
        self._instance = instance
        self._clock = clock
        allowed = instance.allowed
        open_items = allowed.sum(axis=0) > 1
        self._fixed = np.where(open_items, -1, allowed.argmax(axis=0))
        self._options = {
            int(item): np.flatnonzero(allowed[:, item]) for item in np.flatnonzero(open_items)
        }
        self._agents = np.arange(len(instance.agents))
        self._tables: dict[Trim, Array] = {}
        self._log_grades: dict[Trim, Array] = {}

    def can_take(self, goals: Sequence[Goal]) -> bool:
        return True

    def find(self, goals: Sequence[Goal], effort: float) -> Answer:
        """Of the allocations that meet the goals, about the best by the last of them."""
        if self._clock.time_left() <= 0:
            return Answer()
        numbers = self._meeting(goals)
        if not len(numbers):
            return Answer(proved=True)
        best = self._log_grade(goals[-1].trim)[numbers].argmax() if goals else 0
        return Answer(self._owners(numbers[best]))

    def improve(
        self, objective: Objective, goals: Sequence[Goal], baseline: Utilities, effort: float
    ) -> Answer:
        if self._clock.time_left() <= 0:
            return Answer()
        numbers = self._meeting(goals)
        if not len(numbers):
            return Answer(proved=True)
        reached = self._table(Trim.NOTHING)[self._agents, self._agents][:, numbers].T
        shortlist = objective.shortlist(reached, baseline)
        best, seen = None, set()
        for number, row in zip(numbers[shortlist], reached[shortlist].tolist(), strict=True):
            if (key := tuple(row)) not in seen:
                if self._clock.time_left() <= 0:
                    return Answer(best)
                seen.add(key)
                if objective.better(row, baseline):
                    best, baseline = self._owners(number), row
        return Answer(best, proved=True)

    def _owners(self, number: int) -> Array:
        owners = self._fixed.copy()
        for item, options in reversed(self._options.items()):
            number, choice = divmod(int(number), len(options))
            owners[item] = options[choice]
        return owners

    def _fold(self, operation: np.ufunc, neutral: int) -> Array:
        """`[bundle, viewer, allocation]`: the operation over the viewer's values in the bundle."""
        values = self._instance.scaled
        starts = [
            operation.reduce(values[:, self._fixed == holder], axis=1, initial=neutral)
            for holder in self._agents
        ]
        table: Array = np.array(starts, values.dtype)[:, :, None]
        for item, options in reversed(self._options.items()):
            added = np.full((*table.shape[:2], len(options), 1), neutral, values.dtype)
            added[options, :, np.arange(len(options)), 0] = values[:, item]
            table = operation(added, table[:, :, None, :]).reshape(*table.shape[:2], -1)
        return table

    def _table(self, trim: Trim) -> Array:
        if trim not in self._tables:
            if trim is Trim.NOTHING:
                self._tables[trim] = self._fold(np.add, 0)
            else:
                least = trim is Trim.LEAST
                neutral = int(self._instance.scaled.max(initial=0)) if least else 0
                aside = self._fold(np.minimum if least else np.maximum, neutral)
                self._tables[trim] = np.maximum(self._table(Trim.NOTHING) - aside, 0)
        return self._tables[trim]

    def _envied(self, trim: Trim) -> Array:
        return self._table(trim)

    def _sides(self, trim: Trim, numbers: Array | slice) -> tuple[Array, Array, Array, Array]:
        """Kept values and their weights, then trimmed values and theirs."""
        whole, trimmed = self._table(Trim.NOTHING)[..., numbers], self._envied(trim)[..., numbers]
        weights = whole_numbers(self._instance.scaled_weights)
        by_bundle, by_viewer = weights[:, None, None], weights[None, :, None]
        own = (self._agents, self._agents)
        if self._instance.kind == "goods":
            return whole[own][None], by_viewer, trimmed, by_bundle
        return whole, by_bundle, trimmed[own][None], by_viewer

    def _log_grade(self, trim: Trim) -> Array:
        if trim not in self._log_grades:
            kept, kept_weight, cut, cut_weight = map(logarithms, self._sides(trim, slice(None)))
            with np.errstate(invalid="ignore"):
                ratios = (kept - kept_weight) - (cut - cut_weight)
            # 0 against 0 is NaN here, and is satisfied; fmin passes over it.
            self._log_grades[trim] = np.fmin.reduce(ratios, axis=(0, 1), initial=0.0)
        return self._log_grades[trim]

    def _meeting(self, goals: Sequence[Goal]) -> Array:
        """Floats settle the clear cases, and whole numbers the close ones."""
        passing = np.ones(self._table(Trim.NOTHING).shape[2], dtype=bool)
        for goal in goals:
            estimate = self._log_grade(goal.trim)
            top, bottom = goal.grade.numerator, goal.grade.denominator
            if not top:
                passing &= (estimate > -math.inf) | (not goal.strict)
                continue
            margin = estimate - (math.log(top) - math.log(bottom))
            passing &= margin >= -_LOG_SLACK
            close = np.flatnonzero(passing & (margin <= _LOG_SLACK))
            kept, kept_weight, cut, cut_weight = self._sides(goal.trim, close)
            have, need = times(kept, times(cut_weight, bottom)), times(cut, times(kept_weight, top))
            fine = (have > need) | (need == 0) if goal.strict else have >= need
            passing[close] = fine.all(axis=(0, 1))
        return np.flatnonzero(passing)

"""The total burden of chores: the sum of each agent's cost as a part of their total."""

from __future__ import annotations

import math
import operator
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from evenhand_plugins.arithmetic import Array, least_ratio, times, whole_numbers
from evenhand_plugins.search.objective import Utilities, Welfare

if TYPE_CHECKING:
    from evenhand_plugins.search.model import AllocationModel

_UNITS = 2**26


class Burden(Welfare):
    name = "total burden"

    def _sum(self, reached: Utilities) -> Fraction:
        parts = (
            Fraction(cost, total) for cost, total in zip(reached, self.totals, strict=True) if cost
        )
        return sum(parts, Fraction(0))

    def better(self, new: Utilities, old: Utilities) -> bool:
        return self._sum(new) < self._sum(old)

    def progress(self, new: Utilities, old: Utilities) -> float:
        return float(1 - self._sum(new) / self._sum(old)) if self._sum(old) else 0.0

    def describe(self, reached: Utilities) -> str:
        return f"{float(self._sum(reached)):.2%}"

    def shortlist(self, reached: Array, baseline: Utilities) -> Array:
        common = math.lcm(*(total or 1 for total in self.totals))
        factors = whole_numbers(common // (total or 1) for total in self.totals)
        sums = times(reached, factors).astype(object).sum(axis=1)
        return np.array([sums.argmin()])

    def gain(self, agents: Array, before: Array, after: Array) -> Array:
        gains: Array = (before - after).sum(axis=0)
        return gains

    @cached_property
    def _floors(self) -> list[Fraction]:
        """The least that each chore can add to the burden."""
        totals = whole_numbers(total or 1 for total in self.totals)
        floors = []
        for costs, allowed in zip(self.instance.scaled.T, self.instance.allowed.T, strict=True):
            best = least_ratio(costs[allowed], totals[allowed])
            floors.append(Fraction(int(costs[allowed][best]), int(totals[allowed][best])))
        return floors

    @cached_property
    def _least(self) -> Fraction:
        return sum(map(operator.mul, self._floors, self.instance.copies), Fraction(0))

    def may_improve(self, baseline: Utilities, stage: int) -> bool:
        return self._sum(baseline) > self._least

    def demand_better(self, model: AllocationModel, baseline: Utilities, stage: int) -> None:
        # Counting only what lies above each chore's floor keeps ties exact through the rounding.
        units = min(_UNITS, math.lcm(*(total or 1 for total in self.totals)))
        extra = 0
        for has, costs, total in zip(model.has, self.instance.scaled, self.totals, strict=True):
            model.mind_the_clock()
            above = [
                max(0, math.floor((Fraction(cost, total or 1) - floor) * units))
                for cost, floor in zip(costs.tolist(), self._floors, strict=True)
            ]
            extra += model.weighted(has, above)
        model.cp.add(extra <= math.ceil((self._sum(baseline) - self._least) * units) - 1)
        model.cp.minimize(extra)

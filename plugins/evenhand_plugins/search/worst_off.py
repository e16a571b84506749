"""Leximin: help the worst off first, measured as value over total value and weight."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

from evenhand import Instance, format_number
from evenhand_plugins.arithmetic import Array, times, whole_numbers
from evenhand_plugins.features import sign_of
from evenhand_plugins.search.objective import Utilities, Welfare

if TYPE_CHECKING:
    from evenhand_plugins.search.model import AllocationModel

_GUIDE_UNITS = 2**16
_STEEPNESS = 6


class WorstOff(Welfare):
    """Compares the `levels` worst-off agents. Those whose total is 0 cannot gain or lose."""

    name = "leximin order"

    def __init__(self, instance: Instance, levels: int | None = None) -> None:
        super().__init__(instance)
        weights = instance.scaled_weights
        self._dues = {i: total * weights[i] for i, total in enumerate(self.totals) if total}
        self.stages = min(len(self._dues), levels or len(self._dues))
        heaviest = max(weights)
        self._weights = np.array([max(weight / heaviest, 1e-100) for weight in weights])

    def levels(self, reached: Utilities) -> list[Fraction]:
        """The agents' standings, worst first."""
        standings = (Fraction(reached[agent], due) for agent, due in self._dues.items())
        return sorted(standings, reverse=not self.goods)[: self.stages]

    def better(self, new: Utilities, old: Utilities) -> bool:
        after, before = self.levels(new), self.levels(old)
        return after > before if self.goods else after < before

    def describe(self, reached: Utilities) -> str:
        whole = sum(self.instance.scaled_weights)
        standings = [format_number(level * whole) for level in self.levels(reached)[:4]]
        return f"the worst off have {', '.join(standings)} times their share"

    def shortlist(self, reached: Array, baseline: Utilities) -> Array:
        common = math.lcm(*self._dues.values())
        factors = whole_numbers(common // due for due in self._dues.values())
        standings = times(reached[:, list(self._dues)], factors)
        standings = np.sort(standings if self.goods else -standings, axis=1)
        rows = np.arange(len(reached))
        for level in range(self.stages):
            column = standings[rows, level]
            rows = rows[column == column.max()]
        return rows[:1]

    def gain(self, agents: Array, before: Array, after: Array) -> Array:
        scale = sign_of(self.instance) / self._weights[agents]
        worst, best = np.sort(after * scale, axis=0) - np.sort(before * scale, axis=0)
        gains: Array = np.where(worst == 0, best * 1e-4, worst)
        return gains

    def own_gain(self, agents: Array, before: Array, after: Array) -> Array:
        """A steep curve, on which a little for the worse off outweighs much for the better off."""
        shares = self._weights[agents] / self._weights.sum()

        def height(parts: Array) -> Array:
            standing = np.clip(parts / shares, 0, 1e3)
            curve: Array = (
                -((standing + 0.1) ** -_STEEPNESS) if self.goods else -(standing**_STEEPNESS)
            )
            return curve

        gains: Array = height(after) - height(before)
        return gains

    def demand_better(self, model: AllocationModel, baseline: Utilities, stage: int) -> None:
        levels = self.levels(baseline)
        for level in range(stage + 1):
            model.mind_the_clock()
            if 0 < level < stage and levels[level] == levels[level - 1]:
                continue
            reaching = {
                agent: model.reaches(agent, levels[level] * due, strict=level == stage)
                for agent, due in self._dues.items()
            }
            model.cp.add(sum(reaching.values()) >= len(self._dues) - level)
        # A rough copy of this level only steers the solver to take long strides.
        weights, reach = self.instance.scaled_weights, _GUIDE_UNITS * len(self.totals) * 4
        guide = model.cp.new_int_var(0, reach, "")
        for agent, literal in reaching.items():
            per_unit = _GUIDE_UNITS * sum(weights) * model.units[agent]
            slope = min(Fraction(per_unit, self._dues[agent]), Fraction(reach))
            bottom = max(1, min(2**20, int(2**10 / slope))) if slope else 1
            standing = int(slope * bottom) * model.own(agent)
            if self.goods:
                model.cp.add(bottom * guide <= standing).only_enforce_if(literal)
            elif slope * model.most[agent] <= reach:
                model.cp.add(bottom * (reach - guide) >= standing).only_enforce_if(literal)
        model.cp.maximize(guide)

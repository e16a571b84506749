"""Weighted Nash welfare: as many agents as possible above zero, then the greatest product."""

from __future__ import annotations

import math
from collections import Counter
from decimal import Decimal, localcontext
from typing import TYPE_CHECKING, Any

import numpy as np

from evenhand import Instance
from evenhand_plugins.arithmetic import Array, logarithms, whole_numbers
from evenhand_plugins.search.objective import Utilities, Welfare

if TYPE_CHECKING:
    from evenhand_plugins.search.model import AllocationModel

_LOG_UNITS = 2**20
_SECANT_SPACING = 1.04
_THINNING = 6
_SLACK = 1e-9
_ZERO_PENALTY = 1e4


class Nash(Welfare):
    name = "Nash welfare"
    stages = 2

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        heaviest = max(instance.scaled_weights)
        self._weights = np.array([weight / heaviest for weight in instance.scaled_weights])
        self._log_totals = logarithms(whole_numbers(max(total, 1) for total in self.totals))

    def _scores(self, reached: Array) -> Array:
        logs = np.where(reached > 0, logarithms(reached) - self._log_totals, 0.0)
        scores: Array = logs @ self._weights
        return scores

    def _score(self, reached: Utilities) -> float:
        return float(self._scores(whole_numbers(map(int, reached))))

    def better(self, new: Utilities, old: Utilities) -> bool:
        if _positive(new) != _positive(old):
            return _positive(new) > _positive(old)
        if abs(difference := self._score(new) - self._score(old)) > _SLACK * len(new):
            return difference > 0
        powers: Counter[int] = Counter()
        for sign, reached in ((1, new), (-1, old)):
            for utility, total, weight in zip(
                reached, self.totals, self.instance.scaled_weights, strict=True
            ):
                if utility:
                    powers[int(utility)] += sign * weight
                    powers[total] -= sign * weight
        return product_exceeds_one(powers)

    def progress(self, new: Utilities, old: Utilities) -> float:
        if _positive(new) != _positive(old):
            return 1.0
        return (self._score(new) - self._score(old)) / float(self._weights.sum())

    def describe(self, reached: Utilities) -> str:
        weight = sum(w for w, utility in zip(self._weights, reached, strict=True) if utility)
        mean = math.exp(self._score(reached) / weight) if weight else 0
        return f"a weighted mean of {mean:.2%} over the {_positive(reached)} above zero"

    def shortlist(self, reached: Array, baseline: Utilities) -> Array:
        counts = (reached > 0).sum(axis=1)
        rows = np.flatnonzero(counts == counts.max())
        scores = self._scores(reached[rows])
        shortlist: Array = rows[scores >= scores.max() - _SLACK]
        return shortlist

    def gain(self, agents: Array, before: Array, after: Array) -> Array:
        def terms(parts: Array) -> Array:
            logs = self._weights[agents] * np.log(np.maximum(parts, 1e-300))
            return np.where(parts > 0, logs, -_ZERO_PENALTY)

        gains: Array = (terms(after) - terms(before)).sum(axis=0)
        return gains

    def may_improve(self, baseline: Utilities, stage: int) -> bool:
        most = min(_positive(self.totals), len(self.instance.item_of))
        return most > 0 if stage else _positive(baseline) < most

    def demand_better(self, model: AllocationModel, baseline: Utilities, stage: int) -> None:
        agents = [agent for agent, total in enumerate(self.totals) if total]
        above_zero = [model.reaches(agent, 0, strict=True) for agent in agents]
        model.cp.add(sum(above_zero) >= _positive(baseline) + (stage == 0))
        if stage == 0:
            model.cp.maximize(sum(above_zero))
            return
        everyone = _positive(baseline) == len(agents)
        total = sum(
            self._log_bound(model, agent, None if everyone else literal, int(baseline[agent]))
            for agent, literal in zip(agents, above_zero, strict=True)
        )
        model.cp.add(total >= math.floor(self._score(baseline) * _LOG_UNITS) - 1)
        model.cp.maximize(total)

    def _log_bound(self, model: AllocationModel, agent: int, above_zero: Any, current: int) -> Any:
        """A variable that can reach the agent's term, held near it by secants of the logarithm.

        A secant between neighbouring whole numbers lies above the logarithm at every whole number.
        """
        model.mind_the_clock()
        most, unit = model.most[agent], model.units[agent]
        scale = _LOG_UNITS * float(self._weights[agent])
        shift = math.log(unit) - float(self._log_totals[agent])
        own = model.own(agent)
        if above_zero is not None:
            # An agent left at zero is out of the product, as if they had everything.
            own = own + most * (1 - above_zero)
        bound = model.cp.new_int_var(math.floor(scale * min(shift, 0)) - 2, 0, "")
        here = max(1, current // unit)
        steps = range(math.ceil(math.log(most, _SECANT_SPACING)) + 1)
        grid = [min(most, int(_SECANT_SPACING**step)) for step in steps]
        # A better allocation is most likely near the present one, so far secants are thinned out.
        near = [point for point in grid if here <= 2 * point <= 4 * here]
        for point in sorted({here, *near, *grid[::_THINNING]}):
            slope = scale * math.log1p(1 / point)
            intercept = scale * (math.log(point) + shift) - slope * point
            # One extra unit covers the bound's own rounding up, and the floats' error.
            model.cp.add(
                point * bound <= math.ceil(point * slope) * own + point * (math.ceil(intercept) + 1)
            )
        return bound


def _positive(reached: Utilities) -> int:
    return sum(1 for utility in reached if utility)


def product_exceeds_one(powers: Counter[int]) -> bool:
    """Whether ∏ base^power > 1, exactly, even where the powers are far too large to raise."""
    coprime = _coprime_powers(powers)
    if not coprime:
        return False
    # Powers of coprime bases cannot cancel, so enough digits always show the sign.
    digits = 50
    while True:
        with localcontext(prec=digits):
            terms = [power * Decimal(base).ln() for base, power in coprime.items()]
            total, size = sum(terms, Decimal(0)), sum(map(abs, terms), Decimal(0))
            if abs(total) > size.scaleb(10 - digits):
                return total > 0
        digits *= 2


def _coprime_powers(powers: Counter[int]) -> dict[int, int]:
    coprime: dict[int, int] = {}
    waiting = list(powers.items())
    while waiting:
        base, power = waiting.pop()
        if base == 1 or power == 0:
            continue
        other = next((other for other in coprime if math.gcd(base, other) > 1), None)
        if other is None:
            coprime[base] = power
        else:
            common, other_power = math.gcd(base, other), coprime.pop(other)
            waiting += [
                (common, power + other_power),
                (base // common, power),
                (other // common, other_power),
            ]
    return coprime

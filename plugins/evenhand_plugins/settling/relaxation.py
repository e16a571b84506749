"""A start for the search, from envy-free settlements in which small items may be split."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from evenhand_plugins.arithmetic import Array
from evenhand_plugins.quotas.model import binding_quotas
from evenhand_plugins.search.goals import Clock, OutOfTimeError
from evenhand_plugins.search.or_tools import LINEAR, OrTools
from evenhand_plugins.settling.ledger import Ledger

_MOST_TERMS = 250_000
# What a unit of envy or of a broken limit costs, against a unit for the worst off.
_PENALTY = 30.0
_WHOLE = 1 - 1e-6
_DIVES = 6
_LONGEST_CALL_MS = 2000


def suits_relaxation(ledger: Ledger) -> bool:
    return ledger.agents**2 * ledger.items <= _MOST_TERMS and ledger.fits_int64


class Relaxation:
    """A linear program in floats, so it only ever suggests."""

    def __init__(self, ledger: Ledger, tools: OrTools, clock: Clock) -> None:
        self._ledger, self._clock = ledger, clock
        self._solver = solver = tools.load(LINEAR).Solver.CreateSolver("GLOP")
        solver.SetSolverSpecificParametersAsString("use_preprocessing:false use_dual_simplex:true")
        self._parts = {
            (row, item): solver.NumVar(0, 1, "")
            for row, item in np.argwhere(ledger.options).tolist()
        }
        unit = max(1.0, float(abs(ledger.top_bids).mean()))
        bids = (ledger.bids / unit).tolist()
        weights = np.array(ledger.weights) / max(ledger.weights)
        free = (-solver.infinity(), solver.infinity(), "")
        levels, worst = [solver.NumVar(*free) for _ in weights], solver.NumVar(*free)
        self._excess = excess = solver.NumVar(0, solver.infinity(), "")
        once = [solver.Constraint(1, 1) for _ in range(ledger.items)]
        budget = solver.Constraint(-solver.infinity(), ledger.cash / unit)
        rows: list[list[tuple[Any, list[float]]]] = [[] for _ in bids]
        for holder, (level, weight) in enumerate(zip(levels, weights.tolist(), strict=True)):
            budget.SetCoefficient(level, weight)
            solver.Add(level >= worst)
            own = np.array(bids[holder])
            if holder in ledger.limits:
                limit = solver.Add(weight * level + excess >= -ledger.limits[holder] / unit)
                rows[holder].append((limit, (-own).tolist()))
            for viewer, other in enumerate(levels):
                if viewer != holder:
                    no_envy = solver.Add(other - level + excess >= 0)
                    rows[holder].append((no_envy, ((own - bids[viewer]) / weight).tolist()))
        for (row, item), part in self._parts.items():
            once[item].SetCoefficient(part, 1)
            budget.SetCoefficient(part, -bids[row][item])
            for constraint, coefficients in rows[row]:
                constraint.SetCoefficient(part, coefficients[item])
        for agent, items, least, most in binding_quotas(ledger.instance):
            quota = solver.Constraint(least, most)
            for item in items:
                quota.SetCoefficient(self._parts[agent, item], 1)
        solver.Maximize(worst - _PENALTY * excess)

    def _solve(self) -> Array:
        if (left := self._clock.time_left()) <= 0:
            raise OutOfTimeError
        # It cannot be interrupted, so no call is let run long.
        self._solver.SetTimeLimit(int(min(_LONGEST_CALL_MS, 1 + 1000 * left)))
        if self._solver.Solve() != self._solver.OPTIMAL:
            raise OutOfTimeError
        parts = np.zeros(self._ledger.options.shape)
        for place, part in self._parts.items():
            parts[place] = part.solution_value()
        return parts

    def _fix(self, owners: Array, items: Iterable[int]) -> None:
        for item in items:
            self._parts[int(owners[item]) % len(self._ledger.bids), item].SetLb(1)

    def _release(self, margin: float = 0) -> None:
        self._excess.SetLb(-margin)
        for part in self._parts.values():
            part.SetLb(0)

    def promise(self, owners: Array, large: list[int]) -> float:
        """How good a settlement could be, with the large items where they are."""
        self._release()
        self._fix(owners, large)
        self._solve()
        return float(self._solver.Objective().Value())

    def rounded(self, owners: Array, large: list[int], margin: float) -> Array:
        """Split items are made whole a few at a time, and the rest make up for it.

        A `margin`, in typical items, keeps clear of envy so that rounding does not bring it back.
        """
        self._release(margin)
        self._fix(owners, large)
        sizes = abs(self._ledger.top_bids)
        for dives_left in reversed(range(_DIVES)):
            parts = self._solve()
            owners = self._ledger.owner_of_row[parts.argmax(axis=0)]
            split = np.flatnonzero(parts.max(axis=0) < _WHOLE)
            if not len(split) or not dives_left:
                break
            order = np.argsort(-sizes[split] * parts.max(axis=0)[split], kind="stable")
            self._fix(owners, split[order[: 1 + len(split) // 2]].tolist())
        return owners

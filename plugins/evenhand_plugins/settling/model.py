"""A CP-SAT model of the settlements that beat a given one. Nothing in it is rounded inwards.

Levels per share are whole numbers on a lattice so fine that every better settlement has a point
on it. So "infeasible" is a proof.
"""

from fractions import Fraction
from typing import Any

import numpy as np

from evenhand_plugins.arithmetic import Array
from evenhand_plugins.quotas.model import binding_quotas
from evenhand_plugins.search.goals import Clock, OutOfTimeError
from evenhand_plugins.settling.ledger import SOLD, Ledger
from evenhand_plugins.settling.settlements import Aim, Settlement

_MOST_TERMS = 60_000
_MOST_SUM = 2**58


def suits_solver(ledger: Ledger) -> bool:
    return ledger.agents**2 * ledger.items <= _MOST_TERMS and (
        4 * ledger.agents**2 * ledger.size * ledger.common * ledger.whole**3 < _MOST_SUM
    )


class SettlementModel:
    """With no `best`, any settlement will do. Otherwise one must beat it at `stage` 0, 1 or 2."""

    def __init__(
        self,
        cp_model: Any,
        ledger: Ledger,
        aim: Aim,
        options: Array,
        best: Settlement | None,
        stage: int,
        clock: Clock,
    ) -> None:
        self.cp, self._sum = cp_model.CpModel(), cp_model.LinearExpr.weighted_sum
        self._ledger, self._clock = ledger, clock
        self._has = [
            {item: self.cp.new_bool_var("") for item in np.flatnonzero(row).tolist()}
            for row in options
        ]
        for item in range(ledger.items):
            self.cp.add_exactly_one(has[item] for has in self._has if item in has)
        for agent, items, least, most in binding_quotas(ledger.instance):
            held = [self._has[agent][item] for item in items if item in self._has[agent]]
            self.cp.add_linear_constraint(sum(held), least, most)
        thrifty, unit = aim is Aim.LEAST_PAID, ledger.unit * ledger.common
        mark = Fraction(0) if best is None else (best.pockets if thrifty else best.worst) * unit
        # Two figures that can be reached differ by at least one over this.
        self._fine = mark.denominator * (ledger.whole if best and not stage else 1)
        reach = (ledger.agents + 1) * ledger.size * ledger.common * self._fine
        self._levels = [self.cp.new_int_var(-reach, reach, "") for _ in ledger.weights]
        self._own = [self._bid(ledger.bids[row], row) for row in range(ledger.agents)]
        total = sum(self._own) + self._bid(ledger.bids[SOLD], SOLD) + ledger.cash
        # Least payments may lie off the lattice, and rounding them up costs this much at most.
        slack = ledger.whole - 1 if thrifty and best else 0
        spent = self._sum(self._levels, ledger.weights)
        self.cp.add(spent <= total * (ledger.common * self._fine) + slack)
        self._keep_limits()
        if aim is not Aim.ANY:
            self._forbid_envy()
        if best is None:
            return
        if thrifty:
            self._demand_less_paid(best, reach)
            return
        worst = self.cp.new_int_var(int(mark * self._fine) + (stage == 0), reach, "")
        for level in self._levels:
            self.cp.add(level >= worst)
        if stage:
            self.cp.add(total >= int(best.total * ledger.unit) + (stage == 1))
        if stage == 2:
            self._demand_less_paid(best, reach)
        else:
            self.cp.maximize(total if stage else worst)

    def _bid(self, bids: Array, row: int) -> Any:
        has = self._has[row]
        return self._sum(list(has.values()), bids[list(has)].tolist())

    def _per_share(self, agent: int) -> int:
        return self._ledger.common // self._ledger.weights[agent] * self._fine

    def _keep_limits(self) -> None:
        for agent, limit in self._ledger.limits.items():
            self.cp.add(self._levels[agent] >= (self._own[agent] - limit) * self._per_share(agent))

    def _forbid_envy(self) -> None:
        bids, levels = self._ledger.bids, self._levels
        for viewer, holder in np.argwhere(~np.eye(len(levels), dtype=bool)).tolist():
            if self._clock.time_left() <= 0:
                raise OutOfTimeError
            gap = self._bid(bids[viewer] - bids[holder], holder) * self._per_share(holder)
            self.cp.add(levels[viewer] >= levels[holder] + gap)

    def _demand_less_paid(self, best: Settlement, reach: int) -> None:
        ledger, paid = self._ledger, []
        for weight, own, level in zip(ledger.weights, self._own, self._levels, strict=True):
            paid.append(self.cp.new_int_var(0, 2 * weight * reach, ""))
            self.cp.add(paid[-1] >= own * (ledger.common * self._fine) - weight * level)
        self.cp.add(sum(paid) < int(best.pockets * ledger.unit * ledger.common * self._fine))
        self.cp.minimize(sum(paid))

    def exclude(self, owners: Array) -> None:
        self.cp.add_bool_or([~self._has[owner][item] for item, owner in enumerate(owners.tolist())])

    def owners_in(self, solver: Any) -> Array:
        owners = np.zeros(self._ledger.items, np.int64)
        for owner, has in zip(self._ledger.owner_of_row, self._has, strict=True):
            owners[[item for item, held in has.items() if solver.boolean_value(held)]] = owner
        return owners

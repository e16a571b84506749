"""A CP-SAT model of allocations, kept to small coefficients.

Values too large for the solver are rounded outwards: each constraint is only ever loosened. So
"infeasible" remains a proof, while a solution is a mere candidate, which the caller tests
exactly and cuts off if it fails.
"""

import math
import operator
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from evenhand import Instance
from evenhand_plugins.arithmetic import Array
from evenhand_plugins.bundles import BundleTable, Trim
from evenhand_plugins.quotas.legality import counts_of, owners_of
from evenhand_plugins.quotas.model import CountModel
from evenhand_plugins.search.goals import Clock, Goal, OutOfTimeError
from evenhand_plugins.search.ratios import least_ratio_reaching

ROW_LIMIT = 2**20


def _unit(row: list[int], copies: Sequence[int]) -> int:
    common, total = math.gcd(*row) or 1, sum(map(operator.mul, row, copies))
    return common if total // common <= ROW_LIMIT else -(-total // ROW_LIMIT)


class AllocationModel:
    def __init__(self, instance: Instance, clock: Clock) -> None:
        self.instance = instance
        self.goods = instance.kind == "goods"
        self.cp = cp_model.CpModel()
        self._clock = clock
        self._rows: list[list[int]] = instance.scaled.tolist()
        copies = instance.copies
        self.units = [_unit(row, copies) for row in self._rows]
        pairs = list(zip(self._rows, self.units, strict=True))
        self.down = [[value // unit for value in row] for row, unit in pairs]
        self.up = [[-(-value // unit) for value in row] for row, unit in pairs]
        self.most = [sum(map(operator.mul, row, copies)) for row in self.up]
        self._counts = CountModel(self.cp, instance, self.mind_the_clock)
        self.has = self._counts.has
        self._sums: dict[tuple[int, int, bool], Any] = {}

    def mind_the_clock(self) -> None:
        if self._clock.time_left() <= 0:
            raise OutOfTimeError

    def _coveted(self, viewer: int, holder: int, row: list[int]) -> list[int]:
        return row

    def _is_linear(self, viewer: int, other: int) -> bool:
        """Whether their envy can be stated at the outset. If not, cuts do the work."""
        return True

    def bundle_sum(self, viewer: int, holder: int, rounded_up: bool) -> Any:
        """A variable for the viewer's value of a bundle, in the viewer's units."""
        key = viewer, holder, rounded_up or self.up[viewer] == self.down[viewer]
        if key not in self._sums:
            row = self._coveted(
                viewer, holder, self.up[viewer] if rounded_up else self.down[viewer]
            )
            self._sums[key] = self.cp.new_int_var(0, self.most[viewer], "")
            self.cp.add(self._sums[key] == self.weighted(self.has[holder], row))
        return self._sums[key]

    @staticmethod
    def weighted(variables: Sequence[Any], coefficients: Sequence[int]) -> Any:
        return cp_model.LinearExpr.weighted_sum(variables, coefficients)

    def own(self, agent: int) -> Any:
        """The agent's own value, rounded in their favour."""
        return self.bundle_sum(agent, agent, rounded_up=self.goods)

    def reaches(self, agent: int, utility: Fraction | int, strict: bool) -> Any:
        """A literal that implies that the agent does as well as a scaled utility, or better."""
        literal = self.cp.new_bool_var("")
        unit, most = self.units[agent], self.most[agent]
        if self.goods:
            least = math.floor(utility) + 1 if strict else math.ceil(utility)
            constraint = self.own(agent) >= min(-(-least // unit), most + 1)
        else:
            greatest = math.ceil(utility) - 1 if strict else math.floor(utility)
            constraint = self.own(agent) <= min(greatest // unit, most)
        self.cp.add(constraint).only_enforce_if(literal)
        return literal

    def require(self, goal: Goal) -> None:
        weights, agents = self.instance.scaled_weights, range(len(self.has))
        if self.instance.leftovers:
            self._counts.forbid_waste(self._rows)
        for viewer in agents:
            self.mind_the_clock()
            bound = self.most[viewer]
            if not bound or (goal.grade == 0 and not goal.strict):
                continue
            own_rest = None if self.goods else self._trimmed(viewer, viewer, goal.trim)
            for other in agents:
                if other == viewer or not self._is_linear(viewer, other):
                    continue
                kept, cut = (viewer, other) if self.goods else (other, viewer)
                rest = self._trimmed(viewer, other, goal.trim) if own_rest is None else own_rest
                target = goal.grade * weights[kept] / weights[cut]
                top, bottom = least_ratio_reaching(target, bound, goal.strict)
                self.cp.add(bottom * self.bundle_sum(viewer, kept, True) >= top * rest)

    def _trimmed(self, viewer: int, holder: int, trim: Trim) -> Any:
        whole = self.bundle_sum(viewer, holder, False)
        row = self._coveted(viewer, holder, self.down[viewer])
        largest = max(row)
        if trim is Trim.NOTHING or not largest:
            return whole
        aside = self.cp.new_int_var(0, largest, "")
        held = [(value, self._counts.holds(holder, item)) for item, value in enumerate(row)]
        if trim is Trim.MOST:
            self.cp.add_max_equality(aside, [value * x for value, x in held if value])
        else:
            for value, x in held:
                if value < largest:
                    self.cp.add(aside + (largest - value) * x <= largest)
        return whole - aside

    def cut_unfair(self, owners: Array, goal: Goal) -> None:
        """Exclude every allocation in which a failing pair is no better off than here."""
        counts = counts_of(self.instance, owners)
        table = BundleTable(self.instance, owners)
        have, need = (side.astype(object) for side in table.weighted(*table.sides(goal.trim)))
        margin = have * goal.grade.denominator - need * goal.grade.numerator
        for viewer, column in np.argwhere((need > 0) & (margin < int(goal.strict))).tolist():
            other = int(table.holders[column])
            kept, cut = (viewer, other) if self.goods else (other, viewer)
            self.cp.add_bool_or(
                self._gains(viewer, kept, counts) + self._counts.losses(cut, counts[cut])
            )

    def cut_no_better(self, owners: Array, reached: Sequence[int]) -> None:
        """Exclude every allocation in which nobody is better off than here."""
        counts = counts_of(self.instance, owners)
        improved = [self.reaches(agent, utility, True) for agent, utility in enumerate(reached)]
        self.cp.add_bool_or(improved)
        # Rounding can hide that a bundle is unchanged, so say that too.
        for agent, literal in enumerate(improved):
            if self.up[agent] != self.down[agent]:
                if self.goods:
                    changes = self._gains(agent, agent, counts)
                else:
                    changes = self._counts.losses(
                        agent, counts[agent] * (self.instance.scaled[agent] > 0)
                    )
                self.cp.add_bool_or([~literal, *changes])

    def _gains(self, viewer: int, holder: int, counts: Array) -> list[Any]:
        valued = np.flatnonzero(self.instance.scaled[viewer] > 0).tolist()
        return [self._counts.more_than(holder, item, int(counts[holder, item])) for item in valued]

    def owners_in(self, solver: cp_model.CpSolver) -> Array:
        counts = np.array([list(map(solver.value, row)) for row in self.has], np.int64)
        return owners_of(self.instance, counts)

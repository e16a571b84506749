"""A CP-SAT model of allocations, kept to small coefficients.

Values too large for the solver are rounded outwards: each constraint is only ever loosened. So
"infeasible" remains a proof, while a solution is a mere candidate, which the caller tests
exactly and cuts off if it fails.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from evenhand import Instance
from evenhand_plugins.arithmetic import Array
from evenhand_plugins.bundles import BundleTable, Trim
from evenhand_plugins.search.goals import Clock, Goal, OutOfTimeError
from evenhand_plugins.search.ratios import least_ratio_reaching

ROW_LIMIT = 2**20


class AllocationModel:
    def __init__(self, instance: Instance, clock: Clock) -> None:
        self.instance = instance
        self.goods = instance.kind == "goods"
        self.cp = cp_model.CpModel()
        self._clock = clock
        self._rows: list[list[int]] = instance.scaled.tolist()
        self.units = [self._unit(row) for row in self._rows]
        pairs = list(zip(self._rows, self.units, strict=True))
        self.down = [[value // unit for value in row] for row, unit in pairs]
        self.up = [[-(-value // unit) for value in row] for row, unit in pairs]
        self.has: list[list[Any]] = []
        for allowed in instance.allowed.tolist():
            self.mind_the_clock()
            self.has.append([self.cp.new_bool_var("") for _ in allowed])
            self.cp.add_bool_and(
                [~x for x, ok in zip(self.has[-1], allowed, strict=True) if not ok]
            )
        for column in zip(*self.has, strict=True):
            self.cp.add_exactly_one(column)
        self._sums: dict[tuple[int, int, bool], Any] = {}

    @staticmethod
    def _unit(row: list[int]) -> int:
        common = math.gcd(*row) or 1
        return common if sum(row) // common <= ROW_LIMIT else -(-sum(row) // ROW_LIMIT)

    def mind_the_clock(self) -> None:
        if self._clock.time_left() <= 0:
            raise OutOfTimeError

    def bundle_sum(self, viewer: int, holder: int, rounded_up: bool) -> Any:
        """A variable for the viewer's value of a bundle, in the viewer's units."""
        key = viewer, holder, rounded_up or self.up[viewer] == self.down[viewer]
        if key not in self._sums:
            row = self.up[viewer] if rounded_up else self.down[viewer]
            self._sums[key] = self.cp.new_int_var(0, sum(row), "")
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
        unit, most = self.units[agent], sum(self.up[agent])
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
        for viewer in agents:
            self.mind_the_clock()
            bound = sum(self.up[viewer])
            if not bound or (goal.grade == 0 and not goal.strict):
                continue
            own_rest = None if self.goods else self._trimmed(viewer, viewer, goal.trim)
            for other in agents:
                if other == viewer:
                    continue
                kept, cut = (viewer, other) if self.goods else (other, viewer)
                rest = self._trimmed(viewer, other, goal.trim) if own_rest is None else own_rest
                target = goal.grade * weights[kept] / weights[cut]
                top, bottom = least_ratio_reaching(target, bound, goal.strict)
                self.cp.add(bottom * self.bundle_sum(viewer, kept, True) >= top * rest)

    def _trimmed(self, viewer: int, holder: int, trim: Trim) -> Any:
        whole, row = self.bundle_sum(viewer, holder, False), self.down[viewer]
        largest = max(row)
        if trim is Trim.NOTHING or not largest:
            return whole
        aside = self.cp.new_int_var(0, largest, "")
        held = list(zip(row, self.has[holder], strict=True))
        if trim is Trim.MOST:
            self.cp.add_max_equality(aside, [value * x for value, x in held if value])
        else:
            for value, x in held:
                if value < largest:
                    self.cp.add(aside + (largest - value) * x <= largest)
        return whole - aside

    def cut_unfair(self, owners: Array, goal: Goal) -> None:
        """Exclude every allocation in which a failing pair is no better off than here."""
        table = BundleTable(self.instance, owners)
        have, need = (side.astype(object) for side in table.weighted(*table.sides(goal.trim)))
        margin = have * goal.grade.denominator - need * goal.grade.numerator
        for viewer, column in np.argwhere((need > 0) & (margin < int(goal.strict))).tolist():
            other = int(table.holders[column])
            kept, cut = (viewer, other) if self.goods else (other, viewer)
            self.cp.add_bool_or(
                self._gains(viewer, kept, owners)
                + [~self.has[cut][item] for item in np.flatnonzero(owners == cut)]
            )

    def cut_no_better(self, owners: Array, reached: Sequence[int]) -> None:
        """Exclude every allocation in which nobody is better off than here."""
        improved = [self.reaches(agent, utility, True) for agent, utility in enumerate(reached)]
        self.cp.add_bool_or(improved)
        # Rounding can hide that a bundle is unchanged, so say that too.
        for agent, literal in enumerate(improved):
            if self.up[agent] != self.down[agent]:
                held = np.flatnonzero(owners == agent)
                losses = [~self.has[agent][item] for item in held if self._rows[agent][item]]
                changes = self._gains(agent, agent, owners) if self.goods else losses
                self.cp.add_bool_or([~literal, *changes])

    def _gains(self, viewer: int, holder: int, owners: Array) -> list[Any]:
        outside = np.flatnonzero(owners != holder)
        return [self.has[holder][item] for item in outside if self._rows[viewer][item]]

    def owners_in(self, solver: cp_model.CpSolver) -> Array:
        owners: Array = np.argmax([list(map(solver.boolean_value, row)) for row in self.has], 0)
        return owners

"""Exact search with CP-SAT, for instances too large to enumerate."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from evenhand import Instance
from evenhand_plugins.arithmetic import Array
from evenhand_plugins.features import is_capped
from evenhand_plugins.search.goals import Answer, Clock, Goal, OutOfTimeError
from evenhand_plugins.search.grading import meets
from evenhand_plugins.search.objective import Objective, Utilities
from evenhand_plugins.search.or_tools import CP_SAT, OrTools, solve_model
from evenhand_plugins.search.utilities import utilities

if TYPE_CHECKING:
    from evenhand_plugins.search.model import AllocationModel

_MOST_VARIABLES = 15_000
_MOST_ENVY_TERMS = 60_000


class Solver:
    """Effort is in CP-SAT's deterministic seconds, so the same effort gives the same answer."""

    def __init__(self, instance: Instance, clock: Clock) -> None:
        self._instance = instance
        self._clock = clock
        self.tools = OrTools(clock)
        self._effort = 0.0
        self._settled_stages: dict[tuple[Objective, tuple[Goal, ...]], int] = {}

    @property
    def trouble(self) -> str:
        return self.tools.trouble

    def can_take(self, goals: Sequence[Goal]) -> bool:
        agents, items = self._instance.scaled.shape
        terms = agents * items * max(agents, items * self._instance.leftovers) if goals else 0
        fits = agents * items <= _MOST_VARIABLES and terms <= _MOST_ENVY_TERMS
        return bool(fits and not self.trouble)

    def find(self, goals: Sequence[Goal], effort: float) -> Answer:
        self._effort = effort
        try:
            owners = self._next(self._build(goals), goals)
        except OutOfTimeError:
            return Answer()
        return Answer(owners, proved=owners is None)

    def improve(
        self, objective: Objective, goals: Sequence[Goal], baseline: Utilities, effort: float
    ) -> Answer:
        self._effort = effort
        key, best = (objective, tuple(goals)), None
        try:
            while (stage := self._settled_stages.get(key, 0)) < objective.stages:
                owners = self._better(objective, goals, baseline, stage)
                if owners is None:
                    self._settled_stages[key] = stage + 1
                    continue
                best, baseline = owners, utilities(self._instance, owners)
                if objective.any_gain_will_do:
                    return Answer(best)
        except OutOfTimeError:
            return Answer(best)
        return Answer(best, proved=True)

    def _better(
        self, objective: Objective, goals: Sequence[Goal], baseline: Utilities, stage: int
    ) -> Array | None:
        if not objective.may_improve(baseline, stage):
            return None
        model = self._build(goals)
        objective.demand_better(model, baseline, stage)
        while (owners := self._next(model, goals)) is not None:
            reached = utilities(self._instance, owners)
            if objective.better(reached, baseline):
                return owners
            model.cut_no_better(owners, reached)
        return None

    def _build(self, goals: Sequence[Goal]) -> AllocationModel:
        if not self.can_take(goals) or self._effort <= 0:
            raise OutOfTimeError
        self.tools.load(CP_SAT)
        from evenhand_plugins.search.capped_model import CappedModel
        from evenhand_plugins.search.model import AllocationModel

        sort = CappedModel if is_capped(self._instance) else AllocationModel
        model = sort(self._instance, self._clock)
        for goal in goals:
            model.require(goal)
        return model

    def _next(self, model: AllocationModel, goals: Sequence[Goal]) -> Array | None:
        """A solution that meets the goals exactly, or None on proof that there is none."""
        while (owners := self._solve(model)) is not None:
            failed = [goal for goal in goals if not meets(self._instance, owners, [goal])]
            if not failed:
                return owners
            for goal in failed:
                model.cut_unfair(owners, goal)
        return None

    def _solve(self, model: AllocationModel) -> Array | None:
        solver, spent = solve_model(self.tools, model.cp, self._effort)
        self._effort -= spent
        return None if solver is None else model.owners_in(solver)

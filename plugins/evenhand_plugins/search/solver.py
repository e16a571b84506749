"""Exact search with CP-SAT, for instances too large to enumerate."""

from __future__ import annotations

import sys
import threading
from collections.abc import Sequence
from typing import TYPE_CHECKING

from evenhand import Instance
from evenhand_plugins.arithmetic import Array
from evenhand_plugins.search.goals import Answer, Clock, Goal, OutOfTimeError, meets, utilities
from evenhand_plugins.search.objective import Objective, Utilities

if TYPE_CHECKING:
    from evenhand_plugins.search.model import AllocationModel

_MOST_VARIABLES = 15_000
_MOST_ENVY_TERMS = 60_000
# The import cannot be interrupted, so it is not begun close to the deadline.
_IMPORT_SECONDS = 0.5
_POLL_SECONDS = 0.02
# Charged for each call, so that a long series of instant calls also runs out of effort.
_CALL_EFFORT = 0.002


class Solver:
    """Effort is in CP-SAT's deterministic seconds, so the same effort gives the same answer."""

    def __init__(self, instance: Instance, clock: Clock) -> None:
        self._instance = instance
        self._clock = clock
        self._effort = 0.0
        self._settled_stages: dict[tuple[Objective, tuple[Goal, ...]], int] = {}

    def can_take(self, goals: Sequence[Goal]) -> bool:
        agents, items = self._instance.scaled.shape
        terms = agents * agents * items if goals else 0
        return bool(agents * items <= _MOST_VARIABLES and terms <= _MOST_ENVY_TERMS)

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
        loaded = "ortools.sat.python.cp_model" in sys.modules
        needed = 0 if loaded else _IMPORT_SECONDS
        if not self.can_take(goals) or self._effort <= 0 or self._clock.time_left() <= needed:
            raise OutOfTimeError
        from evenhand_plugins.search.model import AllocationModel

        model = AllocationModel(self._instance, self._clock)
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
        from ortools.sat.python import cp_model

        model.mind_the_clock()
        if self._effort <= 0:
            raise OutOfTimeError
        solver = cp_model.CpSolver()
        settings = solver.parameters
        settings.num_workers = 1
        settings.max_deterministic_time = self._effort
        # Presolve has called feasible models infeasible, and "infeasible" is our proof.
        settings.cp_model_presolve = False
        settings.cp_model_probing_level = 0
        settings.symmetry_level = 0
        # Cutting planes cost more than they save on these models.
        settings.cut_level = 0
        settings.catch_sigint_signal = False
        statuses = []
        search = threading.Thread(target=lambda: statuses.append(solver.solve(model.cp)))
        stopped = False
        search.start()
        try:
            while search.is_alive() and not stopped:
                search.join(_POLL_SECONDS)
                stopped = search.is_alive() and self._clock.time_left() <= 0
        finally:
            # A stop sent before the search starts is lost, so keep sending it.
            while search.is_alive():
                solver.stop_search()
                search.join(_POLL_SECONDS)
        self._effort -= solver.response_proto.deterministic_time + _CALL_EFFORT
        if statuses[0] in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return model.owners_in(solver)
        if statuses[0] == cp_model.MODEL_INVALID:
            raise RuntimeError(f"CP-SAT refused the model: {model.cp.validate()}")
        if statuses[0] == cp_model.INFEASIBLE and not stopped:
            return None
        raise OutOfTimeError

"""An agent's favourite, where there are copies, quotas or leftovers to think of."""

import numpy as np

from evenhand.errors import NotApplicableError
from evenhand.model import POOL, Allocation, Completion, Instance, bounds, first_completion
from evenhand.steps.ranking import rank_items


class Picker:
    """Where quotas could leave a dead end, a whole valid division is kept behind the choices."""

    def __init__(self, instance: Instance, allocation: Allocation) -> None:
        self._instance, self._limits = instance, bounds(instance)
        counts = self._counts = allocation.counts.copy()
        in_pool = instance.item_of[allocation.owners == POOL]
        # What is in the pool, less what is promised and not yet handed over.
        self._owed = self._limits.floors > counts
        self._free = np.bincount(in_pool, minlength=len(instance.items)) - self._owed.sum(axis=0)
        self._loads = self._limits.loads(counts)
        self._rankings = rank_items(instance)
        self._looked_at = [0] * len(instance.agents)
        self._sets_of = np.ascontiguousarray(self._limits.members.T)
        self._completion: Completion | None = None
        self._is_stuck = False
        needs = self._limits.least.any() or not instance.leftovers
        if "quotas" in instance.features and needs:
            if (found := first_completion(instance)) is None:
                raise NotApplicableError(
                    "These quotas overlap in so many ways that turns could reach a dead end."
                )
            self._completion = found.copy()
            for agent, item in np.argwhere(counts > 0).tolist():
                self._follow(agent, item)

    def _follow(self, agent: int, item: int) -> None:
        """Bring the completion up to what the agent now holds."""
        while (
            self._completion
            and self._completion.network.floors[agent, item] < self._counts[agent, item]
        ):
            if not self._completion.settle(agent, item):
                self._completion, self._is_stuck = None, True

    def taken(self, agent: int, item: int) -> None:
        self._counts[agent, item] += 1
        self._free[item] -= not self._owed[agent, item]
        self._owed[agent, item] = False
        self._loads[agent] += self._sets_of[item]
        self._follow(agent, item)

    def favourite(self, agent: int) -> int | None:
        ranking, position = self._rankings[agent], self._looked_at[agent]
        if self._is_stuck or self._loads[agent, 0] >= self._limits.most[agent, 0]:
            return None
        while position < len(ranking) and not self._may_take(agent, int(ranking[position])):
            position += 1
        self._looked_at[agent] = position
        return int(ranking[position]) if position < len(ranking) else None

    def _may_take(self, agent: int, item: int) -> bool:
        limits, sets, held = self._limits, self._sets_of[item], self._counts[agent, item]
        if self._owed[agent, item]:
            return True
        if self._free[item] <= 0 or held >= limits.caps[agent, item]:
            return False
        loads = self._loads[agent, sets]
        if (loads >= limits.most[agent, sets]).any():
            return False
        unwanted = self._instance.leftovers and self._instance.scaled[agent, item] <= 0
        if unwanted and (loads >= limits.least[agent, sets]).all():
            return False
        return self._completion is None or self._completion.allows(agent, item, int(held))

"""How far counts are from some goals, in floats, and how far they would be after a change.

Only the maximum over all items caps what a viewer covets, so envy is never understated.
"""

from collections.abc import Sequence

import numpy as np

from evenhand import Instance, bounds
from evenhand_plugins.arithmetic import Array
from evenhand_plugins.bundles import Trim
from evenhand_plugins.features import is_capped
from evenhand_plugins.quotas.envy import best_sum
from evenhand_plugins.quotas.legality import padded
from evenhand_plugins.search.goals import Goal

_CELLS_AT_ONCE = 500_000


class Excess:
    """`theirs[goal, holder, viewer]` stands against `mine[goal, viewer]`."""

    def __init__(
        self,
        instance: Instance,
        values: Array,
        weights: Array,
        goals: Sequence[Goal],
        counts: Array,
    ) -> None:
        limits, self._goods = bounds(instance), instance.kind == "goods"
        self._values, self._weights, self._goals = values, weights, goals
        self._coveted = values.T.copy()
        self._cap = np.full(len(values), 2**40)
        if is_capped(instance):
            self._coveted *= padded(limits.could_hold).T > 0
            self._cap = limits.most[:, 0]
        everyone = np.arange(len(values))
        self.mine = np.zeros((len(goals), len(values)))
        self.theirs = np.zeros((len(goals), len(values), len(values)))
        widest = max(1, int((counts > 0).sum(axis=1).max()))
        for agents in np.array_split(everyone, 1 + len(values) ** 2 * widest // _CELLS_AT_ONCE):
            self.update(agents, counts[agents])

    def _sides(self, agents: Array, bundles: Array) -> tuple[Array, Array]:
        widest = max(1, int((bundles > 0).sum(axis=1).max(initial=0)))
        items = np.argsort(bundles == 0, axis=1, kind="stable")[:, :widest]
        counts, per_share = np.take_along_axis(bundles, items, 1), 1 / self._weights[agents]
        own, seen = self._values[agents[:, None], items], self._coveted[items].transpose(0, 2, 1)
        held = np.broadcast_to(counts[:, None, :], seen.shape)
        mine, theirs = [], []
        for goal in self._goals:
            if self._goods:
                mine.append((own * counts).sum(axis=1))
                theirs.append(_trimmed(seen, held, self._cap, goal.trim) * goal.loose_grade)
            else:
                mine.append(-_trimmed(own, counts, self._cap[:1], goal.trim) * goal.loose_grade)
                theirs.append(-(seen * held).sum(axis=2))
        return np.array(mine) * per_share, np.array(theirs) * per_share[:, None]

    def update(self, agents: Array, bundles: Array) -> None:
        if self._goals and len(agents):
            self.mine[:, agents], self.theirs[:, agents] = self._sides(agents, bundles)

    def table(self) -> Array:
        """`[holder, viewer]`: by how much the viewer's complaint stands."""
        excess: Array = np.maximum(self.theirs - self.mine[:, None, :], 0).sum(axis=0)
        return excess

    def after(self, agents: Array, bundles: Array) -> Array:
        """The excess of all pairs that a group is in, once they hold these. Each row is a group."""
        groups, size = agents.shape
        mine, theirs = self._sides(agents.ravel(), bundles.reshape(groups * size, -1))
        mine, theirs = mine.reshape(-1, groups, size), theirs.reshape(len(mine), groups, size, -1)
        rows = np.arange(groups)[:, None]
        everyone = np.repeat(self.mine[:, None, :], groups, axis=1)
        everyone[:, rows, agents] = mine
        envied = np.maximum(theirs - everyone[:, :, None, :], 0).sum(axis=(0, 3))
        envious = np.maximum(self.theirs.transpose(0, 2, 1)[:, agents] - mine[..., None], 0)
        envious[:, rows[:, :, None], np.arange(size)[:, None], agents[:, None, :]] = 0
        per_agent = envied + envious.sum(axis=(0, 3))
        # The same agent twice is one agent.
        total: Array = per_agent[:, 0] + (per_agent * (agents != agents[:, :1])).sum(axis=1)
        return total


def _trimmed(values: Array, counts: Array, cap: Array, trim: Trim) -> Array:
    if trim is not Trim.LEAST:
        return best_sum(values, counts, cap, int(trim is Trim.MOST))
    least = np.where(counts > 0, values, np.inf).min(axis=-1)
    rest: Array = np.maximum((values * counts).sum(axis=-1) - least, 0)
    return rest

"""An allocation in floats, with the effect of many moves and swaps computed at once.

Slots 0..m-1 are the items, and slot m+b is "nothing from bundle b". So an exchange of two slots
is a swap, or a move when one of them is empty.
"""

from collections.abc import Sequence

import numpy as np

from evenhand import Instance
from evenhand_plugins.arithmetic import Array
from evenhand_plugins.bundles import Trim
from evenhand_plugins.search.goals import Goal
from evenhand_plugins.search.utilities import float_shares, float_values

_MOST_OWN_SLOTS = 24
_MOST_OTHER_SLOTS = 1000


class FloatTable:
    """An instance as floats: `values[slot, viewer]`, each viewer's total brought near 1."""

    def __init__(self, instance: Instance) -> None:
        self.goods = instance.kind == "goods"
        self.agents, self.items = instance.scaled.shape
        self.values = np.zeros((self.items + self.agents, self.agents))
        self.values[: self.items] = float_values(instance).T
        self.totals = np.maximum(self.values.sum(axis=0), 0.5)
        self.weights = float_shares(instance)
        self.allowed = np.ones(self.values.shape, dtype=bool)
        self.allowed[: self.items] = instance.allowed.T


class _GoalState:
    """For one goal: the item that each viewer would set aside, with and without each slot."""

    def __init__(self, table: FloatTable, goal: Goal) -> None:
        self.table = table
        self.trim = goal.trim
        self.grade = goal.loose_grade
        self.pick = np.minimum if goal.trim is Trim.LEAST else np.maximum
        self.neutral = np.inf if goal.trim is Trim.LEAST else 0.0
        self.without = np.zeros(table.values.shape)
        self.mine = np.zeros(table.agents)
        self.theirs = np.zeros((table.agents, table.agents))

    def update(self, agent: int, bundle: Array, sums: Array) -> None:
        empty_slot = self.table.items + agent
        if self.trim is not Trim.NOTHING:
            padding = np.full((2, self.table.agents), self.neutral)
            values = self.table.values[bundle]
            ranked = np.sort(np.vstack([values, padding]), axis=0)
            first, second = ranked[:2] if self.trim is Trim.LEAST else ranked[:-3:-1]
            self.without[bundle] = np.where(values == first, second, first)
            self.without[empty_slot] = first
        mine, theirs = self.sides(np.array([agent]), sums[None], self.without[empty_slot][None])
        self.mine[agent], self.theirs[agent] = mine[0], theirs[0]

    def sides(self, holders: Array, sums: Array, aside: Array) -> tuple[Array, Array]:
        """A holder's own side, and the side that each viewer holds against their own."""
        per_share = 1 / self.table.weights[holders][:, None]
        whole, trimmed = sums * per_share, np.maximum(sums - aside, 0) * (self.grade * per_share)
        own = np.arange(len(holders)), holders
        return (whole[own], trimmed) if self.table.goods else (-trimmed[own], -whole)

    def aside_after(self, leaving: Array, arriving: Array) -> Array:
        if self.trim is Trim.NOTHING:
            return np.zeros(1)
        arrivals = self.table.values[arriving]
        arrivals[arriving >= self.table.items] = self.neutral
        aside: Array = self.pick(self.without[leaving], arrivals)
        return aside

    def excess(self) -> Array:
        """`[bundle, viewer]`: by how much the viewer's complaint about the bundle stands."""
        excess: Array = np.maximum(self.theirs - self.mine, 0)
        return excess


class Exchanges:
    def __init__(self, table: FloatTable, owners: Array, goals: Sequence[Goal]) -> None:
        self.table = table
        self.slots = np.concatenate([owners, np.arange(table.agents)])
        self._sums = np.zeros((table.agents, table.agents))
        self._goals = [_GoalState(table, goal) for goal in goals]
        for agent in range(table.agents):
            self._update(agent)

    @property
    def owners(self) -> Array:
        return self.slots[: self.table.items].copy()

    def _update(self, agent: int) -> None:
        bundle = np.flatnonzero(self.slots[: self.table.items] == agent)
        self._sums[agent] = self.table.values[bundle].sum(axis=0)
        for goal in self._goals:
            goal.update(agent, bundle, self._sums[agent])

    def exchange(self, given: int, taken: int) -> None:
        first, second = self.slots[given], self.slots[taken]
        for slot, receiver in ((given, second), (taken, first)):
            if slot < self.table.items:
                self.slots[slot] = receiver
        self._update(first)
        self._update(second)

    def excess(self) -> Array:
        return sum((goal.excess() for goal in self._goals), np.zeros(self._sums.shape))

    def candidates(self, agent: int, random: np.random.Generator) -> tuple[Array, Array]:
        """The legal exchanges of an agent, as slots given and slots taken; sampled if many."""
        own, others = np.flatnonzero(self.slots == agent), np.flatnonzero(self.slots != agent)
        others = others[self.table.allowed[others, agent]]
        if len(own) > _MOST_OWN_SLOTS:
            own = np.append(random.choice(own[:-1], _MOST_OWN_SLOTS, replace=False), own[-1])
        if len(others) > _MOST_OTHER_SLOTS:
            others = random.choice(others, _MOST_OTHER_SLOTS, replace=False)
        legal = self.table.allowed[own].take(self.slots[others], axis=1)
        # The last of one's own is the empty slot, which is not swapped for another.
        legal[-1] &= others < self.table.items
        return own.repeat(legal.sum(axis=1)), np.broadcast_to(others, legal.shape)[legal]

    def parts(self, given: Array, taken: Array) -> tuple[Array, Array, Array]:
        """Each exchange's two agents, and their parts of their totals before and after it."""
        values, agents = self.table.values, self.slots.take([given, taken])
        # By flat places, which NumPy looks up in half the time of rows and columns.
        width = self.table.agents
        change = values.take(taken * width + agents) - values.take(given * width + agents)
        change[1] *= -1
        before, totals = self._sums.diagonal().take(agents), self.table.totals.take(agents)
        return agents, before / totals, (before + change) / totals

    def excess_after(self, given: Array, taken: Array) -> Array:
        """After each exchange, the excess of every pair that either of its agents is in."""
        first, second = self.slots[given], self.slots[taken]
        rows, total = np.arange(len(given)), np.zeros(len(given))
        change = self.table.values[taken] - self.table.values[given]
        first_sums, second_sums = self._sums[first] + change, self._sums[second] - change
        for goal in self._goals:
            changed = (
                (first, *goal.sides(first, first_sums, goal.aside_after(given, taken))),
                (second, *goal.sides(second, second_sums, goal.aside_after(taken, given))),
            )
            mine = np.tile(goal.mine, (len(given), 1))
            for agents, own, _ in changed:
                mine[rows, agents] = own
            for agents, own, theirs in changed:
                complaints = goal.theirs.T[agents] - own[:, None]
                complaints[rows, first] = complaints[rows, second] = 0
                total += (np.maximum(complaints, 0) + np.maximum(theirs - mine, 0)).sum(axis=1)
        return total

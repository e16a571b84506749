"""The rules, copies and quotas of an instance as arrays, and the best that someone may hold."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from evenhand.model.frozen import positions, read_only
from evenhand.model.instance import once_for_each_instance
from evenhand.model.protocols import Array, Instance


class Bounds:
    """An agent holds from `floors[agent, item]` to `caps[agent, item]` copies of an item.

    Quotas are gathered by their sets of items: an agent holds from `least[agent, set]` to
    `most[agent, set]` of `members[set]`. Set 0 is all the items.
    """

    def __init__(self, instance: Instance) -> None:
        self._scaled: Array = instance.scaled
        self._one_each: bool = instance.one_copy_each
        self.copies = read_only(np.array(instance.copies, np.int64))
        agent_at, item_at = positions(instance.agents), positions(instance.items)
        self._bans = [(agent_at[agent], item_at[item]) for agent, item in instance.forbidden]
        self.pins = [(agent_at[agent], item_at[item]) for item, agent in instance.pinned.items()]
        quotas = instance.quotas
        sets = positions(dict.fromkeys([None, *(quota.items for quota in quotas)]))
        members = np.zeros((len(sets), len(item_at)), dtype=bool)
        for names, row in sets.items():
            members[row, slice(None) if names is None else [item_at[n] for n in names]] = True
        sizes = members @ self.copies
        least = np.zeros((len(agent_at), len(sets)), np.int64)
        most = np.tile(sizes, (len(agent_at), 1))
        for quota in quotas:
            rows = slice(None) if quota.agents is None else [agent_at[n] for n in quota.agents]
            at = rows, sets[quota.items]
            least[at] = np.maximum(least[at], min(quota.least, 2**40))
            if quota.most is not None:
                most[at] = np.minimum(most[at], min(quota.most, 2**40))
        self.members, self.least, self.most = map(read_only, (members, least, most))

    @cached_property
    def could_hold(self) -> Array:
        """`[agent, item]`: the most copies, were the item promised to nobody."""
        each = np.minimum(self.copies, 1) if self._one_each else self.copies
        most = np.tile(each, (len(self.most), 1))
        for pair in self._bans:
            most[pair] = 0
        return read_only(most)

    @cached_property
    def floors(self) -> Array:
        floors = np.zeros(self._scaled.shape, np.int64)
        for pair in self.pins:
            floors[pair] = 1
        return read_only(floors)

    @cached_property
    def caps(self) -> Array:
        promised_to_others = self.floors.sum(axis=0) - self.floors
        return read_only(np.minimum(self.could_hold, self.copies - promised_to_others))

    @cached_property
    def _member_floats(self) -> Array:
        return self.members.T.astype(np.float64)

    def loads(self, counts: Array) -> Array:
        """How many of each set some bundles hold. The last axis of `counts` is the items."""
        return (counts @ self._member_floats).astype(np.int64)

    def best_part(self, agent: int, items: Iterable[int]) -> list[int]:
        """The most valuable part of some goods that an agent could hold, with repeats for copies.

        Only maximums and forbidden pairs count. It is exponential where many quotas overlap.
        """
        values = self._scaled[agent]
        held, counts = np.unique(np.fromiter(items, np.int64), return_counts=True)
        counts = np.minimum(counts, self.could_hold[agent, held]) * (values[held] > 0)
        order = np.argsort(-values[held], kind="stable")
        order = order[counts[order] > 0]
        held, counts = held[order], counts[order]
        members = self.members[:, held]
        binding = members @ counts > self.most[agent]
        members, room = members[binding], self.most[agent, binding].tolist()
        sets_of = [np.flatnonzero(column).tolist() for column in members.T]
        taken = _best_counts(
            values[held].tolist(), counts.tolist(), sets_of, room, is_nested(members)
        )
        part: list[int] = np.repeat(held, taken).tolist()
        return part


def is_nested(members: Array) -> bool:
    """Whether every two sets are apart, or one within the other."""
    shared = members.astype(np.float64) @ members.T
    sizes = np.diagonal(shared)
    return bool(((shared == 0) | (shared == np.minimum(sizes, sizes[:, None]))).all())


def _best_counts(
    values: list[int], counts: list[int], sets_of: list[list[int]], room: list[int], nested: bool
) -> list[int]:
    """Values fall. The first dive is the greedy choice, which is best for nested sets."""
    best_worth = -1
    best: list[int] = []
    taken: list[int] = []

    def most(item: int) -> int:
        return min([counts[item], *(room[each] for each in sets_of[item])])

    def take(item: int, count: int) -> int:
        for each in sets_of[item]:
            room[each] -= count
        return values[item] * count

    # A set that holds every item limits the whole of what can still be added.
    everywhere = set(range(len(room))).intersection(*sets_of)

    def could_add(start: int) -> int:
        total, left = 0, min((room[each] for each in everywhere), default=sum(counts))
        for item in range(start, len(values)):
            if not left:
                break
            count = min(left, most(item))
            total, left = total + values[item] * count, left - count
        return total

    worth = 0
    while True:
        while len(taken) < len(values) and (not best or worth + could_add(len(taken)) > best_worth):
            taken.append(most(len(taken)))
            worth += take(len(taken) - 1, taken[-1])
        if len(taken) == len(values) and worth > best_worth:
            best_worth, best = worth, taken.copy()
        while taken and not (taken[-1] and sets_of[len(taken) - 1]):
            worth += take(len(taken) - 1, -taken[-1])
            taken.pop()
        if nested or not taken:
            return best
        taken[-1] -= 1
        worth += take(len(taken) - 1, -1)


@once_for_each_instance
def bounds(instance: Instance) -> Bounds:
    """An instance's rules, copies and quotas as arrays."""
    return Bounds(instance)

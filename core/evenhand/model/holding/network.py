"""Counts of copies as a flow, from each item through an agent's nested sets to a hub and back."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from evenhand.model.holding.bounds import bounds
from evenhand.model.holding.shortfalls import may_stay
from evenhand.model.protocols import Array, Instance

_UNSEEN = -1


class Network:
    """Nodes are the items, then each agent's sets, then the hub.

    A node's `load` is what passes between it and its `parent`. Of sets that cross, only one is
    in the network, which `is_exact` then denies.
    """

    def __init__(self, instance: Instance) -> None:
        limits = bounds(instance)
        self.agents, self.items = instance.scaled.shape
        self.floors, self.caps = limits.floors.copy(), limits.caps.copy()
        self.counts = np.zeros_like(self.floors)
        self.leaf = np.zeros(self.counts.shape, np.int64)
        self.is_exact = True
        binds = (limits.least > 0) | (limits.most < limits.loads(limits.caps))
        binds[:, 0] = True
        parents, holders, rows = [np.full(self.items, -1)], [np.full(self.items, -1)], []
        forests: dict[bytes, tuple[list[int], Array, Array]] = {}
        first = self.items
        for agent, binding in enumerate(binds):
            if (key := binding.tobytes()) not in forests:
                forests[key] = _forest(limits.members, np.flatnonzero(binding))
            sets, parent, leaf = forests[key]
            self.is_exact &= len(sets) == binding.sum()
            self.leaf[agent] = first + leaf
            parents.append(np.where(parent < 0, -1, first + parent))
            holders.append(np.full(len(sets), agent))
            rows += sets
            first += len(sets)
        self.hub, self.holder = first, np.concatenate(holders)
        self.parent = np.concatenate(parents)
        self.parent[self.parent < 0] = self.hub
        at = self.holder[self.items :], rows
        self.low = np.append(np.where(may_stay(instance), 0, limits.copies), limits.least[at])
        self.high = np.append(limits.copies, limits.most[at])
        self.load = np.zeros(self.hub, np.int64)
        self.reached = np.zeros(self.hub + 1, dtype=bool)
        for agent, item in limits.pins:
            self.add(np.array([agent]), item, np.array([1]))

    def above(self, agents: Array, item: int) -> list[tuple[Array, Array]]:
        """Level by level: which of the agents have a set that far above the item, and the sets."""
        levels, places, nodes = [], np.arange(len(agents)), self.leaf[agents, item]
        while len(nodes):
            levels.append((places, nodes))
            inner = self.parent[nodes] != self.hub
            places, nodes = places[inner], self.parent[nodes][inner]
        return levels

    def add(self, agents: Array, item: int, amounts: Array) -> None:
        self.counts[agents, item] += amounts
        self.load[item] += amounts.sum()
        for places, nodes in self.above(agents, item):
            self.load[nodes] += amounts[places]

    def raise_load(self, node: int) -> bool:
        """Bring a node nearer to its least, with no other put further from its bounds."""
        arc = (self.hub, node) if node < self.items else (node, int(self.parent[node]))
        return self._push(arc[0], arc[1], int(self.low[node] - self.load[node]))

    def shift(self, agent: int, item: int, by: int) -> bool:
        """Change one count by one, and whatever else must change with it."""
        leaf = int(self.leaf[agent, item])
        return self._push(item, leaf, 1) if by > 0 else self._push(leaf, item, 1)

    def _push(self, tail: int, head: int, most: int) -> bool:
        """Send flow along an arc and back by a path with room."""
        if (path := self._path(head, tail)) is None:
            return False
        arcs = list(pairwise(path))
        amount = min(most, *(self._room(*arc) for arc in arcs))
        for arc in (*arcs, (tail, head)):
            table, place, sign = self._flow_of(*arc)
            table[place] += sign * amount
        return True

    def _flow_of(self, tail: int, head: int) -> tuple[Array, tuple[int, ...], int]:
        """Where an arc's flow is kept, and whether the arc runs with it."""
        item, node = sorted((tail, head))
        if item >= self.items:
            upwards = tail != self.hub and self.parent[tail] == head
            return self.load, (tail if upwards else head,), 1 if upwards else -1
        if node == self.hub:
            return self.load, (item,), 1 if head == item else -1
        return self.counts, (int(self.holder[node]), item), 1 if tail == item else -1

    def _room(self, tail: int, head: int) -> int:
        table, place, sign = self._flow_of(tail, head)
        low, high = (self.low, self.high) if table is self.load else (self.floors, self.caps)
        return int(high[place] - table[place] if sign > 0 else table[place] - low[place])

    def _path(self, start: int, goal: int) -> list[int] | None:
        """Breadth first, but never by the direct arc. Failing that, `reached` is what it saw."""
        came = np.full(self.hub + 1, _UNSEEN)
        came[start], frontier = start, np.array([start])
        while len(frontier) and came[goal] == _UNSEEN:
            found = []
            for tails, heads in self._arcs_from(frontier, goal if goal < self.items else None):
                new = (came[heads] == _UNSEEN) & ((tails != start) | (heads != goal))
                came[heads[new]] = tails[new]
                found.append(heads[new])
                if came[goal] != _UNSEEN:
                    break
            frontier = np.unique(np.concatenate(found))
        if came[goal] == _UNSEEN:
            self.reached = came != _UNSEEN
            return None
        path = [goal]
        while path[-1] != start:
            path.append(int(came[path[-1]]))
        return path[::-1]

    def _arcs_from(self, nodes: Array, wanted: int | None) -> Iterator[tuple[Array, Array]]:
        """The cheap ones come first, since the search may end with them."""
        inside = np.zeros(self.hub + 1, dtype=bool)
        inside[nodes] = True
        is_item = np.arange(self.hub) < self.items
        can_rise, can_fall = self.load < self.high, self.load > self.low
        up = np.flatnonzero(inside[:-1] & np.where(is_item, can_fall, can_rise))
        yield up, self.parent[up]
        down = np.flatnonzero(inside[self.parent] & np.where(is_item, can_rise, can_fall))
        yield self.parent[down], down
        if wanted is not None:
            leaves = self.leaf[self.counts[:, wanted] > self.floors[:, wanted], wanted]
            yield leaves[inside[leaves]], np.full(inside[leaves].sum(), wanted)
        items, sets = nodes[nodes < self.items], nodes[(nodes >= self.items) & (nodes < self.hub)]
        takers, taken = np.nonzero(self.counts[:, items] < self.caps[:, items])
        yield items[taken], self.leaf[takers, items[taken]]
        agents = np.unique(self.holder[sets])
        givers, given = np.nonzero(self.counts[agents] > self.floors[agents])
        leaves = self.leaf[agents[givers], given]
        yield leaves[inside[leaves]], given[inside[leaves]]


def _forest(members: Array, rows: Array) -> tuple[list[int], Array, Array]:
    """Nested sets, largest first; each one's parent among them; and each item's innermost."""
    sets, parents, leaf = [0], [-1], np.zeros(members.shape[1], np.int64)
    for row in rows[1:][np.argsort(-members[rows[1:]].sum(axis=1), kind="stable")].tolist():
        around = np.unique(leaf[members[row]])
        if len(around) == 1:
            leaf[members[row]] = len(sets)
            sets.append(row)
            parents.append(int(around[0]))
    return sets, np.array(parents), leaf

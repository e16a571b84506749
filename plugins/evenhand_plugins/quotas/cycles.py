"""Raising a sum of people's gains by cycles of exchanges, in which each passes one item on.

The nodes are the items and NOTHING. An arc from a to b is whoever gains most by giving a for b.
Under nested quotas, a division with no gainful cycle has the least total cost.
"""

from collections.abc import Callable, Iterable

import numpy as np

from evenhand_plugins.arithmetic import Array
from evenhand_plugins.quotas.legality import NOTHING, Legality, offers
from evenhand_plugins.search.goals import Clock

# What each agent gains, from their value before and after a change.
Gain = Callable[[Array, Array, Array], Array]
# Asked before some agents take new bundles; it may refuse.
Consent = Callable[[Array, Array], bool]

_POOL = -1
_MOST_NODES = 160
_MOST_CELLS = 1_500_000
_LEAST_GAIN = 1e-11
_IDLE_PASSES = 4


class Cycles:
    """`values` and `counts` have a column for NOTHING. `counts` is changed in place."""

    def __init__(
        self,
        legality: Legality,
        values: Array,
        gain: Gain,
        may_stay: Array,
        clock: Clock,
        random: np.random.Generator,
    ) -> None:
        self._legality, self._values, self._gain = legality, values, gain
        self._may_stay, self._clock, self._random = may_stay, clock, random
        self.steps = 0

    def climb(self, counts: Array, steps: int, consent: Consent | None = None) -> None:
        """Large gains are taken first. Of many items, each pass looks at a sample."""
        items, last = counts.shape[1] - 1, self.steps + steps
        size = min(items, _MOST_NODES, max(8, _MOST_CELLS // len(counts)))
        refused: set[tuple[int, int, int]] = set()
        patience, idle, toll = 1 if size == items else _IDLE_PASSES, 0, None
        while idle < patience and self.steps < last and self._clock.time_left() > 0:
            nodes = np.append(np.sort(self._random.choice(items, size, replace=False)), NOTHING)
            graph = _Graph(self._legality, self._values, self._gain, counts, nodes, refused)
            if self._may_stay.any():
                graph.open_pool(
                    self._may_stay, self._legality.limits.copies - counts[:, :NOTHING].sum(axis=0)
                )
            toll = graph.first_toll() if toll is None else toll
            self.steps += 1
            tried = 0
            while self.steps < last and self._clock.time_left() > 0:
                if not (cycles := graph.cycles(toll)):
                    if tried or toll <= _LEAST_GAIN:
                        break
                    toll = max(toll / 6, _LEAST_GAIN)
                for cycle in cycles:
                    tried, self.steps = tried + 1, self.steps + 1
                    self._attempt(graph, counts, cycle, consent)
            idle = 0 if tried else idle + 1

    def _attempt(
        self, graph: "_Graph", counts: Array, cycle: list[int], consent: Consent | None
    ) -> None:
        tails, heads = np.array(cycle), np.roll(cycle, -1)
        if not np.isfinite(worth := graph.best[tails, heads]).all() or worth.sum() <= _LEAST_GAIN:
            return
        movers, given, taken = graph.who[tails, heads], graph.nodes[tails], graph.nodes[heads]
        people = movers != _POOL
        agents, row = np.unique(movers[people], return_inverse=True)
        change = np.zeros((len(agents), counts.shape[1]), np.int64)
        np.add.at(change, (row, taken[people]), 1)
        np.add.at(change, (row, given[people]), -1)
        change[:, NOTHING] = 0
        bundles = self._best_multiple(counts, agents, change)
        if bundles is not None and (consent is None or consent(agents, bundles)):
            counts[agents] = bundles
            graph.retire(agents, self._legality.limits.copies - counts[:, :NOTHING].sum(axis=0))
        else:
            weakest = np.flatnonzero(people)[worth[people].argmin()]
            graph.refuse(int(movers[weakest]), int(tails[weakest]), int(heads[weakest]))

    def _best_multiple(self, counts: Array, agents: Array, change: Array) -> Array | None:
        """The bundles after making the change as often as pays, by doubling; None if not once."""
        values, old = self._values[agents], counts[agents]
        before, step = (values * old).sum(axis=1), (values * change).sum(axis=1)
        from_pool = change[:, :NOTHING].sum(axis=0)
        drawn = np.flatnonzero(from_pool > 0)
        spare = self._legality.limits.copies[drawn] - counts[:, drawn].sum(axis=0)
        best, most, multiple = None, _LEAST_GAIN, 1
        while (from_pool[drawn] * multiple <= spare).all():
            gain = self._gain(agents, before, before + multiple * step).sum()
            if gain <= most or not self._legality.allows(agents, old + multiple * change):
                break
            best, most, multiple = old + multiple * change, gain, 2 * multiple
        return best


class _Graph:
    """An agent who has changed their bundle sits out the rest of the pass."""

    def __init__(
        self,
        legality: Legality,
        values: Array,
        gain: Gain,
        counts: Array,
        nodes: Array,
        refused: set[tuple[int, int, int]],
    ) -> None:
        self.nodes, self._refused = nodes, refused
        agents, places = offers(counts[:, nodes[:-1]])
        order = np.argsort(places % len(nodes), kind="stable")
        self._agents, self._places = agents[order], places[order] % len(nodes)
        agents, given = self._agents, nodes[self._places]
        self._starts = np.searchsorted(self._places, np.arange(len(nodes) + 1))
        before = np.einsum("ij,ij->i", values, counts)[agents][:, None]
        after = before - values[agents, given][:, None] + values[agents[:, None], nodes]
        legal = legality.exchanges(counts, agents, given, nodes)
        self._gains = np.where(legal, gain(agents[:, None], before, after), -np.inf)
        self._spare: Array | None = None
        place_of = {item: place for place, item in enumerate(nodes.tolist())}
        for agent, gives, takes in refused:
            if gives in place_of and takes in place_of:
                self._strike(agent, place_of[gives], place_of[takes])
        self.best = np.full((len(nodes), len(nodes)), -np.inf)
        self.who = np.zeros(self.best.shape, np.int64)
        self._refresh(range(len(nodes)))

    def _strike(self, agent: int, tail: int, head: int) -> None:
        start, end = self._starts[tail : tail + 2]
        self._gains[start + np.flatnonzero(self._agents[start:end] == agent), head] = -np.inf

    def _refresh(self, tails: Iterable[int]) -> None:
        columns = np.arange(len(self.nodes))
        for tail in tails:
            start, end = self._starts[tail : tail + 2]
            self.best[tail] = -np.inf
            if end > start:
                rows = start + self._gains[start:end].argmax(axis=0)
                self.best[tail], self.who[tail] = self._gains[rows, columns], self._agents[rows]
        if self._spare is not None:
            # The pool gives what it has and takes what may stay there, and neither gains nor loses.
            gives = np.flatnonzero((self._spare[self.nodes[:-1]] > 0) & (self.best[:-1, -1] < 0))
            takes = np.flatnonzero(self._may_stay & (self.best[-1, :-1] < 0))
            self.best[gives, -1], self.who[gives, -1] = 0, _POOL
            self.best[-1, takes], self.who[-1, takes] = 0, _POOL

    def open_pool(self, may_stay: Array, spare: Array) -> None:
        self._may_stay, self._spare = may_stay[self.nodes[:-1]], spare
        self._refresh(())

    def retire(self, agents: Array, spare: Array) -> None:
        rows = np.flatnonzero((self._agents[:, None] == agents).any(axis=1))
        self._gains[rows] = -np.inf
        tails = set(self._places[rows].tolist())
        if self._spare is not None:
            tails.update(np.flatnonzero((spare != self._spare)[self.nodes[:-1]]).tolist())
            self._spare = spare
        self._refresh(tails)

    def refuse(self, agent: int, tail: int, head: int) -> None:
        self._refused.add((agent, int(self.nodes[tail]), int(self.nodes[head])))
        self._strike(agent, tail, head)
        self._refresh([tail])

    def first_toll(self) -> float:
        gains = self.best[np.isfinite(self.best) & (self.best > 0)]
        return max(float(np.median(gains)) / 2, _LEAST_GAIN) if len(gains) else _LEAST_GAIN

    def cycles(self, toll: float) -> list[list[int]]:
        """Some cycles that gain more than a toll on each arc, by Bellman and Ford's method."""
        arcs, count = (self.best - toll).T.copy(), len(self.nodes)
        reach, before, heads = np.zeros(count), np.full(count + 1, -1), np.arange(count)
        for _ in range(2 * count):
            through = arcs + reach
            tails = through.argmax(axis=1)
            if not (better := through[heads, tails] > reach + _LEAST_GAIN / 4).any():
                break
            reach, before[:-1][better] = np.maximum(reach, through[heads, tails]), tails[better]
            far = before
            for _ in range(count.bit_length()):
                far = far[far]
            if far.max() >= 0:
                return _loops(before.tolist(), set(far.tolist()) - {-1})
        return []


def _loops(before: list[int], on_loops: set[int]) -> list[list[int]]:
    loops = []
    while on_loops:
        loop = [min(on_loops)]
        while before[loop[-1]] != loop[0]:
            loop.append(before[loop[-1]])
        on_loops -= set(loop)
        loops.append(loop[::-1])
    return loops

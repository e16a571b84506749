"""The state of a market in which everyone holds only best buys: most value for the price."""

import math
from collections import deque
from fractions import Fraction

import numpy as np

from evenhand import Instance
from evenhand_plugins.arithmetic import logarithms

_FLOAT_SLACK = 1e-7


def _logarithm(number: Fraction) -> float:
    return math.log(number.numerator) - math.log(number.denominator)


class Prices:
    """Each agent pays a rate for a unit of value, so a price is its holder's value times that."""

    def __init__(self, instance: Instance) -> None:
        table, agents = instance.scaled, range(len(instance.agents))
        self._values: list[list[int]] = table.tolist()
        self._logs, self._weights = logarithms(table), instance.weights
        self._rates = [Fraction(1, instance.scale) for _ in agents]
        self._active = list(agents)
        self.owners: list[int] = table.argmax(axis=0).tolist()
        self.held: list[set[int]] = [set() for _ in agents]
        for good, owner in enumerate(self.owners):
            self.held[owner].add(good)
        highest = (table == table.max(axis=0)) & (table > 0)
        self.best_buys: list[set[int]] = [set(np.flatnonzero(row).tolist()) for row in highest]
        # Per share: for everything, and without the dearest good.
        self.spending = [Fraction(0) for _ in agents]
        self._trimmed = list(self.spending)
        for agent in agents:
            self._add_up(agent)

    def _add_up(self, agent: int) -> None:
        values = [self._values[agent][good] for good in self.held[agent]]
        per_share = self._rates[agent] / self._weights[agent]
        self.spending[agent] = sum(values) * per_share
        self._trimmed[agent] = (sum(values) - max(values, default=0)) * per_share

    def price(self, good: int) -> Fraction:
        return self._values[self.owners[good]][good] * self._rates[self.owners[good]]

    def is_even(self) -> bool:
        least = min((self.spending[agent] for agent in self._active), default=0)
        return all(self._trimmed[agent] <= least for agent in self._active)

    def poorest(self) -> list[int]:
        least = min(self.spending[agent] for agent in self._active)
        return [agent for agent in self._active if self.spending[agent] == least]

    def explore(self, poorest: list[int]) -> tuple[list[int], list[tuple[int, int]]]:
        """Who is reached from best buy to holder; and the shortest path to an overspender, if any.

        A path lists (agent, best buy). Even without its last, an overspender outspends the poorest.
        """
        least, waiting = self.spending[poorest[0]], deque(poorest)
        paths: dict[int, list[tuple[int, int]]] = {agent: [] for agent in poorest}
        while waiting:
            agent = waiting.popleft()
            depth = len(paths[agent]) + 1
            for good in sorted(self.best_buys[agent] - self.held[agent]):
                holder, path = self.owners[good], [*paths[agent], (agent, good)]
                if holder not in paths:
                    paths[holder] = path
                    waiting.append(holder)
                rest = self.spending[holder] - self.price(good) / self._weights[holder]
                if len(paths[holder]) == depth and rest > least:
                    return list(paths), path
        return list(paths), []

    def move(self, good: int, taker: int) -> None:
        giver, self.owners[good] = self.owners[good], taker
        self.held[giver].remove(good)
        self.held[taker].add(good)
        self._add_up(giver)
        self._add_up(taker)

    def next_rise(self, reached: list[int]) -> Fraction | None:
        """The least factor that brings a new best buy, or makes someone else one of the poorest."""
        least = min(self.spending[agent] for agent in reached)
        others = set(self._active) - set(reached)
        factors = [self.spending[agent] / least for agent in others if least]
        return min([*factors, *self._nearest_buys(reached).values()], default=None)

    def _nearest_buys(self, reached: list[int]) -> dict[tuple[int, int], Fraction]:
        """The rise at which an agent would buy a good from outside. Floats shortlist the least."""
        rates, owners = np.array(list(map(_logarithm, self._rates))), np.array(self.owners)
        outside = np.flatnonzero(np.isin(owners, list(set(self._active) - set(reached))))
        prices = self._logs[owners[outside], outside] + rates[owners[outside]]
        bids = self._logs[np.ix_(np.array(reached), outside)] + rates[reached, None]
        rises = np.subtract(prices, bids, out=np.full_like(bids, np.inf), where=bids > -np.inf)
        near = np.argwhere(np.isfinite(rises) & (rises <= rises.min(initial=np.inf) + _FLOAT_SLACK))
        pairs = ((reached[row], int(outside[column])) for row, column in near)
        return {(a, g): self.price(g) / (self._values[a][g] * self._rates[a]) for a, g in pairs}

    def raise_by(self, rise: Fraction, reached: list[int]) -> None:
        """Those who are done keep pace, so that their goods never become anyone's best buys."""
        gained = [pair for pair, factor in self._nearest_buys(reached).items() if factor == rise]
        staying = set(self._active) - set(reached)
        for agent in range(len(self._rates)):
            if agent in staying:
                self.best_buys[agent] = {
                    g for g in self.best_buys[agent] if self.owners[g] in staying
                }
            else:
                self._rates[agent] *= rise
                self._add_up(agent)
        for agent, good in gained:
            self.best_buys[agent].add(good)

    def retire(self, reached: list[int]) -> None:
        """They want nothing outside, and none has two goods that count, so WEF1 holds for them."""
        self._active = [agent for agent in self._active if agent not in reached]
        for agent in self._active:
            self.best_buys[agent] = {
                g for g in self.best_buys[agent] if self.owners[g] not in reached
            }

"""Local search by moves and swaps. It works in floats, so callers test what it returns."""

from collections.abc import Sequence

import numpy as np

from evenhand import Instance
from evenhand_plugins.arithmetic import Array
from evenhand_plugins.search.exchanges import Exchanges, FloatTable
from evenhand_plugins.search.goals import Clock, Goal
from evenhand_plugins.search.objective import Welfare

_MOST_AGENTS = 1000
_MOST_AT_ALL = 5000
_CELLS_PER_STEP = 12_000
_LEAST_GAIN = 1e-11


def suits_local_search(instance: Instance) -> bool:
    """With very many people and no more items, a matching does the work."""
    agents, items = len(instance.agents), len(instance.item_of)
    return (
        agents > 1
        and items > 0
        and (agents <= _MOST_AGENTS or (items > agents and agents <= _MOST_AT_ALL))
    )


class LocalSearch:
    """Work is counted in steps, not seconds, so the same seed always takes the same path."""

    first_price = 0.0

    def __init__(self, instance: Instance, welfare: Welfare, clock: Clock, seed: int) -> None:
        self._table = FloatTable(instance)
        self._welfare = welfare
        self._clock = clock
        self._random = np.random.default_rng(seed)
        self._batch = max(40, _CELLS_PER_STEP // len(instance.agents))
        self.steps_taken = 0

    def _may_step(self) -> bool:
        self.steps_taken += 1
        return self._clock.time_left() > 0

    def repair(self, owners: Array, goals: Sequence[Goal], steps: int, price: float = 0) -> Array:
        """Lower the total excess envy, and return the allocation with the least.

        At a `price`, welfare counts too at first, so that less of it is given up.
        """
        state = Exchanges(self._table, owners, goals)
        rests_until = np.zeros(len(state.slots), dtype=np.int64)
        best, least = owners, np.inf
        for step in range(steps + 1):
            excess = state.excess()
            if (total := excess.sum()) < least:
                best, least = state.owners, total
            if total == 0 or step == steps or not self._may_step():
                break
            pair = divmod(self._random.choice(np.flatnonzero(excess)), len(excess))
            agent = pair[self._random.integers(2)]
            given, taken = state.candidates(agent, self._random)
            rested = (rests_until[given] <= step) & (rests_until[taken] <= step)
            given, taken = given[rested], taken[rested]
            if not len(given):
                continue
            gains = np.clip(self._welfare.gain(*state.parts(given, taken)), -10, 10)
            kept = self._promising(gains)
            given, taken, other = given[kept], taken[kept], state.slots[taken[kept]]
            involved = excess.sum(axis=0) + excess.sum(axis=1)
            before = involved[agent] + involved[other] - excess[agent, other] - excess[other, agent]
            change = state.excess_after(given, taken) - before
            choice = (change - (price * 0.9**step + 1e-9) * gains[kept]).argmin()
            if change[choice] < 0 or self._random.random() < 0.3:
                state.exchange(given[choice], taken[choice])
                for slot in (given[choice], taken[choice]):
                    if slot < self._table.items:
                        rests_until[slot] = step + self._random.integers(2, 6)
        return best

    def _promising(self, gains: Array) -> Array:
        """One batch of candidates: mostly those that cost the least welfare, and some others."""
        if len(gains) <= self._batch:
            return np.arange(len(gains))
        others = self._batch // 4
        best = np.argsort(-gains, kind="stable")[: self._batch - others]
        return np.append(best, self._random.integers(len(gains), size=others))

    def climb(self, owners: Array, goals: Sequence[Goal]) -> Array:
        """Raise the welfare until no exchange that keeps the goals helps."""
        state = Exchanges(self._table, owners, goals)
        agents = self._table.agents
        agent, idle, steps = self._random.integers(agents), 0, 0
        while idle < agents and steps < 20 * len(state.slots) and self._may_step():
            agent, idle, steps = (agent + 1) % agents, idle + 1, steps + 1
            given, taken = state.candidates(agent, self._random)
            gains = self._welfare.gain(*state.parts(given, taken))
            helpful = np.flatnonzero(gains > _LEAST_GAIN)
            helpful = helpful[np.argsort(-gains[helpful], kind="stable")[: self._batch]]
            if goals and len(helpful):
                helpful = helpful[state.excess_after(given[helpful], taken[helpful]) == 0]
            if len(helpful):
                state.exchange(given[helpful[0]], taken[helpful[0]])
                idle = 0
        return state.owners

    def shake(self, owners: Array) -> Array:
        """A few random exchanges that cost little welfare, to leave a local optimum."""
        state = Exchanges(self._table, owners, ())
        for agent in self._random.integers(self._table.agents, size=self._random.integers(2, 6)):
            given, taken = state.candidates(agent, self._random)
            if len(given) and self._may_step():
                gains = self._welfare.gain(*state.parts(given, taken))
                choice = self._random.choice(np.argsort(-gains, kind="stable")[:6])
                state.exchange(given[choice], taken[choice])
        return state.owners

    def price(self) -> float:
        """A random price for `repair`, since no one price suits every instance."""
        return float(10 ** self._random.uniform(-1, 1.5))

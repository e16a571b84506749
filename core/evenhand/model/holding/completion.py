"""A division that keeps every quota, kept in step with choices so that none is a dead end."""

import copy
from collections.abc import Iterator

import numpy as np

from evenhand.errors import InfeasibleError
from evenhand.model.holding.bounds import bounds
from evenhand.model.holding.network import Network
from evenhand.model.holding.shortfalls import names_at
from evenhand.model.protocols import Array, Instance

# Nested quotas need no branching. Crossing ones get this many tries, at first and for each choice.
_FIRST_TRIES, _TRIES_FOR_A_CHOICE = 3000, 30

CROSSING_QUOTAS = "No division can meet all the quotas at once."


class Completion:
    """`network.counts` is the division, and `network.floors` what is settled of it."""

    def __init__(self, instance: Instance, network: Network) -> None:
        self._limits, self.network = bounds(instance), network

    def copy(self) -> "Completion":
        twin = copy.copy(self)
        twin.network = _fork(self.network)
        return twin

    def allows(self, agent: int, item: int, held: int) -> bool:
        """Whether a valid division has the agent with more than `held`. If not, none ever will."""
        if self.network.floors[agent, item] > held:
            return True
        if allowed := self.settle(agent, item):
            self.network.floors[agent, item] -= 1
        else:
            self.network.caps[agent, item] = self.network.counts[agent, item]
        return allowed

    def settle(self, agent: int, item: int) -> bool:
        """Make one more copy the agent's for good, if some valid division has that."""
        network = self.network
        if network.counts[agent, item] > network.floors[agent, item]:
            network.floors[agent, item] += 1
            return True
        if network.counts[agent, item] >= network.caps[agent, item]:
            return False
        trial = network if network.is_exact else _fork(network)
        if not trial.shift(agent, item, 1):
            return False
        trial.floors[agent, item] += 1
        settled = trial.floors.copy() if trial is not network else trial.floors
        if (found := self.untangled(trial, _TRIES_FOR_A_CHOICE)[0]) is not None:
            # What the branches assumed on the way is no commitment.
            found.floors, found.caps, self.network = settled, network.caps, found
        return found is not None

    def untangled(self, start: Network, tries: int) -> tuple[Network | None, bool]:
        """A network whose counts keep the crossing quotas too; and whether the search was whole."""
        if start.is_exact:
            return start, True
        branches = [iter([start])]
        while branches and tries:
            if (network := next(branches[-1], None)) is None:
                branches.pop()
                continue
            loads, tries = self._limits.loads(network.counts), tries - 1
            excess = loads - np.clip(loads, self._limits.least, self._limits.most)
            if not excess.any():
                return network, True
            agent, row = np.argwhere(excess)[0].tolist()
            by = -1 if excess[agent, row] > 0 else 1
            branches.append(self._mends(network, agent, self._limits.members[row], by))
        return None, not branches

    @staticmethod
    def _mends(network: Network, agent: int, members: Array, by: int) -> Iterator[Network]:
        """Each way to move a set's load: its first item that changes, with those before it held."""
        network = _fork(network)
        end = network.floors if by < 0 else network.caps
        for item in np.flatnonzero(members & (network.counts[agent] != end[agent])).tolist():
            trial = _fork(network)
            if trial.shift(agent, item, by):
                (trial.caps if by < 0 else trial.floors)[agent, item] = trial.counts[agent, item]
                yield trial
            end[agent, item] = network.counts[agent, item]


def _fork(network: Network) -> Network:
    twin = copy.copy(network)
    for name in ("counts", "floors", "caps", "load"):
        setattr(twin, name, getattr(network, name).copy())
    return twin


def find_completion(instance: Instance) -> Completion | None:
    """Raises InfeasibleError if there is none. None if crossing quotas are too hard to settle."""
    network = Network(instance)
    if (network.load < network.low).any():
        _fill_greedily(instance, network)
    for node in np.flatnonzero(network.load < network.low).tolist():
        while network.load[node] < network.low[node]:
            if not network.raise_load(node):
                raise InfeasibleError(_explain(instance, network, node))
    found, whole = Completion(instance, network).untangled(network, _FIRST_TRIES)
    if found is None:
        if whole:
            raise InfeasibleError(CROSSING_QUOTAS)
        return None
    found.floors, found.caps = bounds(instance).floors.copy(), bounds(instance).caps.copy()
    return Completion(instance, found)


def _fill_greedily(instance: Instance, network: Network) -> None:
    """Each item goes to those who need some, and then to those who have least for their share."""
    limits = bounds(instance)
    loads = limits.loads(network.counts)
    weights = np.array(
        [max(weight / max(instance.weights), 1e-9) for weight in instance.weights], float
    )
    for item, sets in enumerate(np.ascontiguousarray(limits.members.T)):
        room = (limits.most[:, sets] - loads[:, sets]).min(axis=1)
        room = np.minimum(room, network.caps[:, item] - network.counts[:, item])
        need = np.clip((limits.least[:, sets] - loads[:, sets]).max(axis=1), 0, room)
        left, due = (int(end[item] - network.load[item]) for end in (network.high, network.low))
        order = np.argsort((loads[:, 0] + 1) / weights, kind="stable")
        amounts = _spread(need[order], left)
        amounts += _spread(room[order] - amounts, due - int(amounts.sum()))
        takers = order[amounts > 0]
        network.add(takers, item, amounts[amounts > 0])
        loads[np.ix_(takers, sets)] += amounts[amounts > 0, None]


def _spread(room: Array, count: int) -> Array:
    """As evenly as the room allows, with the odd ones to the first."""
    amounts = np.zeros_like(room)
    while count > 0 and len(able := np.flatnonzero(amounts < room)[:count]):
        more = np.minimum(room[able] - amounts[able], count // len(able))
        amounts[able] += more
        count -= int(more.sum())
    return amounts


def _explain(instance: Instance, network: Network, node: int) -> str:
    """The arithmetic of the part of the network that cannot be relieved."""
    items, short = network.items, np.maximum(network.low - network.load, 0)
    if node < items:
        stuck = network.reached[:items]
        need, lack = int(network.low[:items][stuck].sum()), int(short[:items][stuck].sum())
        return (
            f"{names_at(instance.items, stuck)} need{'s' * int(stuck.sum() == 1)} {need:,} "
            f"place{'s' * (need != 1)}, but those who may take them have room for only "
            f"{need - lack:,}."
        )
    beyond = ~network.reached
    tops = np.flatnonzero(beyond[:-1] & ~beyond[network.parent] & (network.holder >= 0))
    tops = tops[network.low[tops] > 0] if node in tops else np.array([node])
    need, lack = int(network.low[tops].sum()), int(short[tops].sum())
    people = np.isin(np.arange(network.agents), network.holder[tops])
    return (
        f"The quotas of {names_at(instance.agents, people)} ask for at least {need:,} "
        f"item{'s' * (need != 1)}, but only {need - lack:,} can be found for them."
    )

"""Which single changes to a bundle keep the rules and quotas, and what is wasted."""

from collections.abc import Iterator

import attrs
import numpy as np

from evenhand import Instance, allocate, bounds
from evenhand_plugins.arithmetic import Array
from evenhand_plugins.bundles import holdings
from evenhand_plugins.features import sign_of

# In place of an item: to give nothing, or to take nothing. Arrays end with a column for it.
NOTHING = -1
_CELLS_AT_ONCE = 2_000_000


def padded(table: Array, filler: object = 0) -> Array:
    """The table with a last column for NOTHING."""
    return np.hstack([table, np.full((len(table), 1), filler, table.dtype)])


class Legality:
    """Counts here have the last column for NOTHING, which stays 0."""

    def __init__(self, instance: Instance) -> None:
        self.limits = limits = bounds(instance)
        self.caps, self.floors = padded(limits.caps, 1), padded(limits.floors, -1)
        self._members = padded(limits.members, False)
        self._member_floats = self._members.astype(np.float32)

    def exchanges(self, counts: Array, agents: Array, given: Array, taken: Array) -> Array:
        """Whether each agent may swap their `given` item for each of the `taken`, by row."""
        limits = self.limits
        distinct, row = np.unique(agents, return_inverse=True)
        loads = limits.loads(counts[distinct, :NOTHING])
        full, bare = (loads >= limits.most[distinct])[row], (loads <= limits.least[distinct])[row]
        leaves, members = self._members[:, given].T, self._member_floats[:, taken]
        overfills = (full & ~leaves).astype(np.float32) @ members
        starves = (bare & leaves).astype(np.float32) @ (1 - members)
        has_room = (counts[distinct][:, taken] < self.caps[distinct][:, taken])[row]
        may_give = counts[agents, given] > self.floors[agents, given]
        legal: Array = (overfills + starves == 0) & has_room & may_give[:, None]
        different: Array = given[:, None] != taken
        return legal & different

    def allows(self, agents: Array, bundles: Array) -> bool:
        limits, loads = self.limits, self.limits.loads(bundles[:, :NOTHING])
        return bool(
            ((bundles <= self.caps[agents]) & (bundles >= self.floors[agents])).all()
            and ((loads <= limits.most[agents]) & (loads >= limits.least[agents])).all()
        )


def offers(counts: Array) -> tuple[Array, Array]:
    """Each agent with each item that they hold, and with NOTHING."""
    agents, items = np.nonzero(counts)
    everyone = np.arange(len(counts))
    return np.append(agents, everyone), np.append(items, np.full(len(counts), NOTHING))


@attrs.frozen
class Waste:
    """The agent gains by taking a left-over item, in place of the `given` one or of NOTHING."""

    agent: int
    given: int
    taken: int


def best_uses(legality: Legality, values: Array, counts: Array, spare: Array) -> Iterator[Waste]:
    """For each offer that could gain from a spare item, its best use; greatest gain first."""
    if not len(taken := np.flatnonzero(spare > 0)):
        return
    found = []
    everyone, everything = offers(counts)
    for start in range(0, len(everyone), step := max(1, _CELLS_AT_ONCE // len(taken))):
        agents, given = everyone[start : start + step], everything[start : start + step]
        gains = values[agents[:, None], taken] - values[agents, given][:, None]
        gains = np.where(legality.exchanges(counts, agents, given, taken), gains, 0)
        for row in np.flatnonzero((gains > 0).any(axis=1)).tolist():
            best = gains[row].argmax()
            found.append((-gains[row, best], int(agents[row]), int(given[row]), int(taken[best])))
    yield from (Waste(*use) for _, *use in sorted(found))


def signed_values(instance: Instance) -> Array:
    return padded(sign_of(instance) * instance.scaled)


def spare_copies(instance: Instance, owners: Array) -> Array:
    return np.bincount(instance.item_of[owners == -1], minlength=len(instance.items))


def first_waste(instance: Instance, owners: Array) -> Waste | None:
    if not (spare := spare_copies(instance, owners)).any():
        return None
    counts = padded(counts_of(instance, owners))
    return next(best_uses(Legality(instance), signed_values(instance), counts, spare), None)


def use_up_waste(legality: Legality, values: Array, counts: Array, spare: Array) -> list[int]:
    """Change `counts` and `spare` until nothing is wasted. Returns the agents who gained."""
    gainers: list[int] = []
    while uses := list(best_uses(legality, values, counts, spare)):
        served = set()
        for use in uses:
            if use.agent not in served and spare[use.taken]:
                served.add(use.agent)
                gainers.append(use.agent)
                _make_use(legality, use, counts, spare)
    return gainers


def _make_use(legality: Legality, use: Waste, counts: Array, spare: Array) -> None:
    """Up to half of the spare copies at once, so that a great many take few rounds."""
    change = np.zeros(counts.shape[1], np.int64)
    change[use.given], change[use.taken], change[NOTHING] = -1, 1, 0
    agents, multiple = np.array([use.agent]), 1
    while 4 * multiple <= spare[use.taken] and legality.allows(
        agents, counts[agents] + 2 * multiple * change
    ):
        multiple *= 2
    counts[use.agent] += multiple * change
    spare -= multiple * change[:NOTHING]


def counts_of(instance: Instance, owners: Array) -> Array:
    counts = np.zeros(instance.scaled.shape, np.int64)
    holders, items, copies = holdings(instance, owners)
    counts[holders, items] = copies
    return counts


def owners_of(instance: Instance, counts: Array) -> Array:
    return allocate(instance, counts[:, : len(instance.items)], partial=True).owners

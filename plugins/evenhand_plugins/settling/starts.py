"""Places to search from. Who gets the house decides most, and single moves rarely change it."""

from collections.abc import Iterator

import numpy as np

from evenhand import NotApplicableError, some_division
from evenhand_plugins.arithmetic import Array
from evenhand_plugins.quotas.cycles import Cycles
from evenhand_plugins.quotas.legality import Legality, owners_of, padded
from evenhand_plugins.search.goals import Clock
from evenhand_plugins.settling.ledger import SOLD, Ledger

_MOST_LARGE_ITEMS = 3
_MOST_STARTS = 40
_MOST_RELIEFS = 200
_CYCLES_PER_ITEM = 20


def best_bids(ledger: Ledger, clock: Clock) -> Array:
    """An allocation of the greatest total, or about that under crossing quotas."""
    instance = ledger.instance
    if not instance.quotas:
        return ledger.without_waste(ledger.highest_bidders())
    if (counts := some_division(instance)) is None:
        raise NotApplicableError(
            "No division that meets all the quotas was found, though one may exist. "
            "Loosen one that shares items with another."
        )
    # What nobody takes is sold or left, so a bid counts by how far it beats that.
    outside = np.where(ledger.options[SOLD:], ledger.bids[SOLD:], -ledger.size)
    can_stay = np.asarray(ledger.options[SOLD:].any(axis=0))
    gains = ledger.bids[:SOLD] - np.where(can_stay, outside.max(axis=0), 0)
    counts, values = padded(counts), padded((gains / ledger.size).astype(float))
    random = np.random.default_rng(0)
    cycles = Cycles(
        Legality(instance), values, lambda _, old, new: new - old, can_stay, clock, random
    )
    cycles.climb(counts, _CYCLES_PER_ITEM * ledger.items)
    owners = owners_of(instance, counts)
    return ledger.without_waste(np.where(owners >= 0, owners, SOLD + outside.argmax(axis=0)))


def most_sold(ledger: Ledger, owners: Array) -> Array:
    """The allocation with everything sold that brings money, as far as the quotas allow."""
    owners = np.where((owners == SOLD) & (ledger.bids[SOLD] < 0), _keenest(ledger), owners)
    for item in np.argsort(-ledger.bids[SOLD], kind="stable")[: (ledger.bids[SOLD] > 0).sum()]:
        selling = np.where(np.arange(len(owners)) == item, SOLD, owners)
        if ledger.is_sound(ledger.without_waste(selling)):
            owners = ledger.without_waste(selling)
    return owners


def _keenest(ledger: Ledger) -> Array:
    keenest = np.where(ledger.options[:SOLD], ledger.bids[:SOLD], -ledger.size).argmax(axis=0)
    return np.where(ledger.options[:SOLD].any(axis=0), keenest, SOLD)


def large_items(ledger: Ledger) -> list[int]:
    """Those worth over half of an even share, and several times most others."""
    sizes = abs(ledger.top_bids).astype(float)
    least = max(sizes.sum() / ledger.agents / 2, 3 * float(np.median(sizes)))
    largest = np.argsort(-sizes, kind="stable")[:_MOST_LARGE_ITEMS].tolist()
    return [item for item in largest if sizes[item] > least]


def other_starts(ledger: Ledger, owners: Array, large: list[int]) -> Iterator[Array]:
    """Each large item with each of its keenest takers, who hands on what they cannot afford."""
    yield _relieved(ledger, owners.copy(), large)
    for item in large:
        rows = np.flatnonzero(ledger.options[:, item])
        rows = rows[np.argsort(-ledger.bids[rows, item], kind="stable")]
        for owner in ledger.owner_of_row[rows[: _MOST_STARTS // len(large)]]:
            start = owners.copy()
            start[item] = owner
            yield _relieved(ledger, start, large)


def _relieved(ledger: Ledger, owners: Array, kept: list[int]) -> Array:
    """Pass items on from whoever holds most beyond their share and their means."""
    bids, weights = ledger.bids.astype(float), np.array(ledger.weights, dtype=float)
    limits = np.array([ledger.limits.get(agent, np.inf) for agent in range(ledger.agents)], float)
    held, movable = ledger.held(owners).astype(float), np.ones(ledger.items, dtype=bool)
    movable[kept] = False
    for _ in range(_MOST_RELIEFS):
        room = limits + weights * (held.sum() + ledger.cash) / weights.sum() - held[:SOLD]
        goods = movable & (owners >= 0) & (bids[owners, np.arange(len(owners))] > 0)
        over = np.flatnonzero(goods & (room[np.maximum(owners, 0)] < 0))
        if not len(over):
            break
        fits = ledger.options[:SOLD, over] & (bids[:SOLD, over] <= room[:, None])
        keeps = np.where(fits, bids[:SOLD, over] / bids[owners[over], over], -np.inf)
        taker, place = np.unravel_index(keeps.argmax(), keeps.shape)
        if not fits[taker, place]:
            break
        item = over[place]
        held[owners[item]] -= bids[owners[item], item]
        held[taker] += bids[taker, item]
        owners[item], movable[item] = taker, False
    return owners

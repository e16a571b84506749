"""Places to search from. Who gets the house decides most, and single moves rarely change it."""

from collections.abc import Iterator

import numpy as np

from evenhand_plugins.arithmetic import Array
from evenhand_plugins.settling.ledger import SOLD, Ledger

_MOST_LARGE_ITEMS = 3
_MOST_STARTS = 40
_MOST_RELIEFS = 200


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

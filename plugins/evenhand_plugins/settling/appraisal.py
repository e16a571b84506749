"""The payment formula for many allocations at once. It is exact, unless it is given floats."""

import attrs
import numpy as np

from evenhand_plugins.arithmetic import Array
from evenhand_plugins.settling.ledger import Ledger


@attrs.frozen
class Appraisal:
    """An entry for each allocation, in the ledger's unit.

    `fault` is 0 where payments exist, and otherwise grows with the distance from that. The worst
    level per share is `worst / over`, and `pockets / over` is paid; both are times `ledger.common`.
    """

    fault: Array
    worst: Array
    pockets: Array
    over: Array
    total: Array


def appraise(
    ledger: Ledger, seen: Array, fund: Array, envy_free: bool, limits: dict[int, int]
) -> Appraisal:
    """`seen[viewer, holder, allocation]` holds bids, and `fund` the cash and the sales."""
    people = np.arange(ledger.agents)
    weights = np.array(ledger.weights, seen.dtype)[:, None]
    per_share = np.array([ledger.common // w for w in ledger.weights], seen.dtype)[:, None]
    own = seen[people, people]
    total = own.sum(axis=0) + fund
    # The floor of someone with no limit is too low ever to matter.
    floors = np.full_like(own, -2 * (ledger.agents + 1) * ledger.size * ledger.common)
    for agent, limit in limits.items():
        floors[agent] = (own[agent] - limit) * per_share[agent]
    leads, cycles = np.zeros_like(own), np.zeros_like(total)
    if envy_free:
        gaps = (seen - own) * per_share
        leads, cycles = _least_above(gaps, leads)
        if limits:
            floors = _least_above(gaps, floors)[0]
    spare = total * ledger.common - (weights * floors).sum(axis=0)
    # Whichever agents are taken to be off their floors, the level can be no higher than they allow.
    order = np.argsort(floors - leads, axis=0, kind="stable")
    tops = spare + np.cumsum(np.take_along_axis(weights * (floors - leads), order, 0), axis=0)
    bottoms = np.cumsum(weights[order, 0], axis=0)
    worst, over = tops[0], bottoms[0]
    for top, bottom in zip(tops[1:], bottoms[1:], strict=True):
        lower = top * over < worst * bottom
        worst, over = np.where(lower, top, worst), np.where(lower, bottom, over)
    levels = np.maximum(floors * over, worst + leads * over)
    pockets = np.maximum(own * ledger.common * over - weights * levels, 0).sum(axis=0)
    fault = cycles * ledger.whole + np.maximum(-spare, 0)
    return Appraisal(fault, levels.min(axis=0), pockets, over, total)


def _least_above(gaps: Array, levels: Array) -> tuple[Array, Array]:
    """The least envy-free levels, and how fast a cycle of envy would go on raising them."""
    for _ in range(len(levels)):
        levels, before = (gaps + levels).max(axis=1), levels
        if (levels == before).all():
            break
    return levels, (levels - before).sum(axis=0)

"""Proving the greatest Nash welfare where nobody holds more than one item."""

from fractions import Fraction

import numpy as np

from evenhand import Instance, allocate, bounds
from evenhand_plugins.arithmetic import Array

_MOST_VALUES = 100_000
_MOST_PASSES = 30
_HEAVIEST = 20


def is_best_assignment(instance: Instance, owners: Array) -> bool:
    """True only on proof: everyone is served, and no round of exchanges raises the product.

    Any other division differs from this one by cycles, and by chains that end at a spare copy.
    Ignoring the quotas on sets only adds to those, so finding none is still a proof.
    """
    weights, values = instance.scaled_weights, instance.scaled
    if "quotas" not in instance.features or values.size > _MOST_VALUES or max(weights) > _HEAVIEST:
        return False
    limits, counts = bounds(instance), allocate(instance, owners).counts
    if (limits.most[:, 0] > 1).any() or not (values * counts).any(axis=1).all():
        return False
    gains: dict[tuple[int, int], Fraction] = {}
    for agent, held in np.argwhere(counts).tolist():
        open_to = (limits.caps[agent] > 0) & (values[agent] > 0) & (not limits.floors[agent, held])
        for other in np.flatnonzero(open_to).tolist():
            gain = Fraction(int(values[agent, other]), int(values[agent, held])) ** weights[agent]
            gains[held, other] = max(gain, gains.get((held, other), gain))
    # The most that a chain of moves into each item can gain.
    best = [Fraction(1)] * len(instance.items)
    for _ in range(_MOST_PASSES):
        earlier = best.copy()
        for (held, other), gain in gains.items():
            best[other] = max(best[other], best[held] * gain)
        if best == earlier:
            return all(
                best[item] == 1 for item in np.flatnonzero(counts.sum(axis=0) < limits.copies)
            )
    return False

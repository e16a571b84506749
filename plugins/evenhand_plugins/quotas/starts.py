"""First divisions where there are copies or quotas, and the best that each could hope for."""

import numpy as np

from evenhand import (
    Algorithm,
    Instance,
    amend,
    bounds,
    solve,
    some_division,
)
from evenhand_plugins.arithmetic import Array
from evenhand_plugins.quotas.legality import (
    NOTHING,
    Legality,
    owners_of,
    padded,
    signed_values,
    use_up_waste,
)

# Beyond this, and several for each item, copies are not handed out one turn at a time.
_MOST_TURNS = 20_000
_MOST_CLASHING = 26


def has_copies_in_bulk(instance: Instance) -> bool:
    return len(instance.item_of) > max(_MOST_TURNS, 4 * len(instance.items))


def first_counts(instance: Instance, picking: Algorithm) -> Array | None:
    """From a picking sequence where it can be had. None if crossing quotas are too hard."""
    if "quotas" in instance.features and (counts := some_division(instance)) is None:
        return None
    if not has_copies_in_bulk(instance):
        counts = solve(instance, picking).allocation.counts
    elif "quotas" not in instance.features:
        counts = _in_proportion(instance, picking)
    assert counts is not None
    return without_waste(instance, counts)


def _in_proportion(instance: Instance, picking: Algorithm) -> Array:
    """Whole rounds of each item go exactly by weight, which leaves no envy. The rest are picked."""
    limits, weights = bounds(instance), instance.scaled_weights
    if sum(weights) > limits.copies.max():
        return solve(instance, picking).allocation.counts
    open_to_all = (limits.could_hold > 0).all(axis=0)
    rounds = np.where(open_to_all, (limits.copies - 1) // sum(weights), 0)
    rest = amend(instance, copies=(limits.copies - rounds * sum(weights)).tolist())
    counts: Array = np.outer(weights, rounds) + solve(rest, picking).allocation.counts
    return counts


def without_waste(instance: Instance, counts: Array) -> Array:
    counts, spare = padded(counts), bounds(instance).copies - counts.sum(axis=0)
    use_up_waste(Legality(instance), signed_values(instance), counts, spare)
    return counts[:, :NOTHING]


def best_bundle(instance: Instance, agent: int, available: Array) -> Array | None:
    """The counts that an agent would choose from these, if they keep every quota and promise."""
    limits, values = bounds(instance), instance.scaled[agent]
    usable = np.minimum(np.minimum(available, limits.caps[agent]), limits.most[agent, 0]) * (
        values > 0
    )
    if len(limits.members) > 1:
        usable[np.argsort(-values * (usable > 0), kind="stable")[_MOST_CLASHING:]] = 0
    part = limits.best_part(agent, np.repeat(np.arange(len(usable)), usable))
    counts = np.bincount(part, minlength=len(usable))
    keeps = (counts >= limits.floors[agent]).all() and (
        limits.loads(counts) >= limits.least[agent]
    ).all()
    return counts if keeps else None


def everyone_at_their_best(instance: Instance) -> Array | None:
    """The division in which each has the best goods that they could hold, if there are enough."""
    limits, rows = bounds(instance), []
    wanted = ((instance.scaled > 0) & (limits.caps > 0)).sum(axis=1)
    if not instance.leftovers or (len(limits.members) > 1 and wanted.max() > _MOST_CLASHING):
        return None
    spare = limits.copies.copy()
    for agent in range(len(instance.agents)):
        if (bundle := best_bundle(instance, agent, limits.copies)) is None:
            return None
        if ((spare := spare - bundle) < 0).any():
            return None
        rows.append(bundle)
    return owners_of(instance, np.array(rows))

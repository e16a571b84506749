"""Envy of what one could hold: the best part of a bundle within one's own maximums and bans."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

import attrs
import numpy as np

from evenhand import Instance, bounds
from evenhand_plugins.arithmetic import Array, least_ratio, times, whole_numbers
from evenhand_plugins.bundles import Trim, holdings
from evenhand_plugins.search.utilities import utilities


def best_sum(values: Array, counts: Array, cap: Array, skip: int) -> Array:
    """Along the last axis: the sum of the best `cap` copies, once the very best `skip` are gone."""
    wanted = counts * (values > 0)
    total: Array = (values * wanted).sum(axis=-1)
    if skip:
        total -= (values * (wanted > 0)).max(axis=-1, initial=0)
    # Few want more of a bundle than they could hold, and only their values need sorting.
    if (binds := wanted.sum(axis=-1) - skip > cap).any():
        caps = np.broadcast_to(cap, binds.shape)[binds]
        total[binds] = _sum_of_the_best(values[binds], wanted[binds], caps, skip)
    return total


def _sum_of_the_best(values: Array, counts: Array, cap: Array, skip: int) -> Array:
    if counts.max() == 1:
        # Single copies need only their values sorted, which is several times as quick.
        ranked = np.sort(values * counts, axis=-1)[..., ::-1][..., skip:]
        top: Array = (ranked * (np.arange(ranked.shape[-1]) < cap[..., None])).sum(axis=-1)
        return top
    order = np.argsort(-values, axis=-1, kind="stable")
    reached = np.cumsum(np.take_along_axis(counts, order, -1), axis=-1)
    taken = np.diff(np.clip(reached - skip, 0, cap[..., None]), axis=-1, prepend=0)
    capped: Array = (np.take_along_axis(values, order, -1) * taken).sum(axis=-1)
    return capped


def coveted(
    instance: Instance, viewer: int, bundle: list[int], trim: Trim
) -> tuple[list[int], int | None]:
    """The best part of a bundle for a viewer, once the item is set aside that lowers it most."""
    limits, row = bounds(instance), instance.scaled[viewer]
    part = limits.best_part(viewer, bundle)
    if trim is Trim.NOTHING or not part:
        return part, None

    def without(item: int) -> list[int]:
        rest = bundle.copy()
        rest.remove(item)
        return limits.best_part(viewer, rest)

    return min(
        ((without(item), item) for item in dict.fromkeys(part)), key=lambda each: row[each[0]].sum()
    )


@attrs.frozen
class Complaint:
    """`have` and `need` are scaled values, each times the other's weight."""

    viewer: int
    holder: int
    have: int
    need: int


def _shortfalls(
    instance: Instance, owners: Array, trim: Trim
) -> Iterator[tuple[int, Array, Array, Array]]:
    """For each envied holder: the envious, with what they have and need."""
    limits, weights = bounds(instance), whole_numbers(instance.scaled_weights)
    own = np.array(utilities(instance, owners), instance.scaled.dtype)
    holders, every_item, every_count = holdings(instance, owners)
    tightest = limits.most.min(axis=0)
    filled, starts = np.unique(holders, return_index=True)
    for holder, (start, end) in zip(
        filled.tolist(), pairwise([*starts, len(holders)]), strict=False
    ):
        items, counts = every_item[start:end], every_count[start:end]
        have = times(own, int(weights[holder]))
        values, usable = instance.scaled[:, items], np.minimum(counts, limits.could_hold[:, items])
        viewers = np.flatnonzero(have < times((values * usable).sum(axis=1), weights))
        if not len(viewers):
            continue
        values, usable = values[viewers], usable[viewers]
        worth = best_sum(values, usable, limits.most[viewers, 0], int(trim is Trim.MOST))
        # That is exact unless a smaller set binds, or a copy set aside leaves another as good.
        loads = limits.members[:, items] @ counts
        sets = 1 + np.flatnonzero(loads[1:] > tightest[1:])
        unsure = (loads[sets] > limits.most[np.ix_(viewers, sets)]).any(axis=1)
        unsure &= have[viewers] < times(worth, weights[viewers])
        for place in np.flatnonzero(unsure | ((usable > 0) & (usable < counts)).any(axis=1)):
            part, _ = coveted(
                instance, int(viewers[place]), np.repeat(items, counts).tolist(), trim
            )
            worth[place] = instance.scaled[viewers[place], part].sum()
        need = times(worth, weights[viewers])
        if (short := have[viewers] < need).any():
            yield holder, viewers[short], have[viewers][short], need[short]


def complaints(instance: Instance, owners: Array, trim: Trim) -> Iterator[Complaint]:
    for holder, viewers, have, need in _shortfalls(instance, owners, trim):
        for viewer, has, needs in zip(viewers.tolist(), have.tolist(), need.tolist(), strict=True):
            yield Complaint(viewer, holder, has, needs)


def worst_complaint(instance: Instance, owners: Array, trim: Trim) -> tuple[Complaint | None, int]:
    """The pair that fails by most, and how many pairs fail."""
    worst, failing = [], 0
    for holder, viewers, have, need in _shortfalls(instance, owners, trim):
        at = least_ratio(have, need)
        worst.append(Complaint(int(viewers[at]), holder, int(have[at]), int(need[at])))
        failing += len(viewers)
    return min(worst, key=lambda c: (Fraction(c.have, c.need), c.viewer), default=None), failing

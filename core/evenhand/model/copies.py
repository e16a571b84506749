"""Copies: counted, laid out as separate items for plugins that need that, and folded back."""

from collections.abc import Collection, Iterable, Mapping
from itertools import count
from typing import Any

import attrs
import numpy as np

from evenhand.errors import InputError, NotApplicableError
from evenhand.model.allocation import Assignment
from evenhand.model.holding.bounds import bounds
from evenhand.model.instance import AdditiveInstance, once_for_each_instance
from evenhand.model.limits import MAX_COPIES, check_size
from evenhand.model.money import money_of
from evenhand.model.protocols import POOL, SOLD, Allocation, Array, Feature, Instance
from evenhand.model.quota import Quota, to_count
from evenhand.model.verdict import Verdict
from evenhand.wording import quoted


def checked_stock(instance: Instance, copies: Any) -> tuple[int, ...]:
    """How many there are of each item; empty if there is one of everything."""
    if copies is None or (isinstance(copies, Mapping) and not copies):
        return ()
    if isinstance(copies, Mapping):
        named = {str(item): count for item, count in copies.items()}
        if strangers := named.keys() - set(instance.items):
            raise InputError(f"There are copies of {quoted(min(strangers))}, which is no item.")
        listed = [named.get(item, 1) for item in instance.items]
    elif isinstance(copies, str) or not isinstance(copies, Iterable):
        listed = [to_count(copies, "The number of copies", 1)] * len(instance.items)
    elif len(listed := list(copies)) != len(instance.items):
        raise InputError(
            f"There are {len(instance.items)} items, but {len(listed)} counts of copies."
        )
    pairs = zip(instance.items, listed, strict=True)
    stock = tuple(to_count(count, f"The number of copies of {item}", 1) for item, count in pairs)
    if sum(stock) > MAX_COPIES:
        raise InputError(f"There are {sum(stock):,} copies in all; the limit is {MAX_COPIES:,}.")
    return stock if sum(stock) > len(stock) else ()


def as_shown(instance: Instance, supports: Collection[Feature]) -> Instance:
    """The instance for a plugin, which sees copies only if it has declared them."""
    return instance if "copies" in supports else laid_out(instance)


def allocation_as_shown(
    instance: Instance, allocation: Allocation, supports: Collection[Feature]
) -> Allocation:
    if "copies" not in instance.features or "copies" in supports:
        return allocation
    owners = promised_first(instance, allocation.owners)
    return Assignment.of(laid_out(instance), owners, allocation.payments.values())


@once_for_each_instance
def laid_out(instance: Instance) -> Instance:
    """The instance with an item for each copy, such as "Chair (2)", in the order of `owners`."""
    if "copies" not in instance.features:
        return instance
    assert isinstance(instance, AdditiveInstance)
    try:
        check_size(len(instance.agents), sum(instance.copies))
    except InputError as error:
        raise NotApplicableError(f"There are too many copies to take one by one. {error}") from None
    names = _names_of_copies(instance)
    quotas = [
        attrs.evolve(quota, items=quota.items and [n for item in quota.items for n in names[item]])
        for quota in instance.quotas
    ]
    if instance.one_copy_each:
        quotas += [Quota(items=each, most=1) for each in names.values() if len(each) > 1]
    prices = {n: p for item, p in money_of(instance).sale_prices.items() for n in names[item]}
    return attrs.evolve(
        instance,
        items=tuple(name for each in names.values() for name in each),
        scaled=np.take(instance.scaled, instance.item_of, axis=1),
        forbidden=tuple((agent, n) for agent, item in instance.forbidden for n in names[item]),
        pins=tuple((names[item][0], agent) for item, agent in instance.pins),
        money=instance.money and attrs.evolve(instance.money, sale_prices=prices),
        stock=(),
        quotas=tuple(quotas),
        one_copy_each=False,
        described=(),
    )


def _names_of_copies(instance: Instance) -> dict[str, list[str]]:
    taken, names = set(instance.items), {}
    for item, copies in zip(instance.items, instance.copies, strict=True):
        free = (name for number in count(1) if (name := f"{item} ({number})") not in taken)
        names[item] = [item] if copies == 1 else [next(free) for _ in range(copies)]
    return names


def promised_first(instance: Instance, owners: Array) -> Array:
    """The same allocation, with each promised copy in the first place, where a lay-out pins it."""
    owners = owners.copy()
    for agent, item in bounds(instance).pins:
        first, end = np.searchsorted(instance.item_of, [item, item + 1])
        place = first + (owners[first:end] == agent).argmax()
        owners[[first, place]] = owners[[place, first]]
    return owners


def owners_from_counts(instance: Instance, counts: Array) -> Array:
    spare = np.array(instance.copies, np.int64) - counts.sum(axis=0)
    if counts.min(initial=0) < 0 or spare.min(initial=0) < 0:
        raise InputError("The allocation gives out more copies than there are, or fewer than none.")
    holders = np.tile(np.append(np.arange(len(counts)), POOL), len(spare))
    return promised_first(instance, np.repeat(holders, np.vstack([counts, spare]).T.ravel()))


def fold(instance: Instance, allocation: Allocation) -> Allocation:
    """An allocation of the laid-out instance, as one of the instance itself."""
    return Assignment.of(instance, allocation.owners, allocation.payments.values())


def fold_verdict(instance: Instance, verdict: Verdict, supports: Collection[Feature]) -> Verdict:
    if (witness := verdict.witness) is None or "copies" not in instance.features.difference(
        supports
    ):
        return verdict
    names, item = laid_out(instance).items, witness.item
    if item in names:
        item = instance.items[instance.item_of[names.index(item)]]
    better = witness.allocation and fold(instance, witness.allocation)
    return attrs.evolve(verdict, witness=attrs.evolve(witness, item=item, allocation=better))


def copies_moved(instance: Instance, old: Array, new: Array) -> tuple[Array, Array]:
    """As few as can be: their places among the old owners, and among the new."""
    if "copies" not in instance.features:
        moved = np.flatnonzero(old != new)
        return moved, moved
    before, after = _numbered(instance, old), _numbered(instance, new)
    return np.flatnonzero(~np.isin(before, after)), np.flatnonzero(~np.isin(after, before))


def _numbered(instance: Instance, owners: Array) -> Array:
    """A key for each copy that says "this owner's third of this item"."""
    keys = instance.item_of * (len(instance.agents) - SOLD) + (owners - SOLD)
    order = np.argsort(keys, kind="stable")
    ranks = np.empty_like(keys)
    ranks[order] = np.arange(len(keys)) - np.searchsorted(keys[order], keys[order])
    numbered: Array = keys * len(keys) + ranks
    return numbered

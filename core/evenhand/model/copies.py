"""Copies laid out as separate items, for plugins that know nothing of them, and folded back."""

from itertools import count

import attrs
import numpy as np

from evenhand.errors import InputError, NotApplicableError
from evenhand.model.allocation import Assignment
from evenhand.model.holding import bounds
from evenhand.model.instance import AdditiveInstance, once_for_each_instance
from evenhand.model.limits import check_size
from evenhand.model.protocols import POOL, Allocation, Array, Instance
from evenhand.model.quota import Quota
from evenhand.model.verdict import Verdict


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
    money = instance.money
    if money is not None:
        prices = {n: price for item, price in money.sale_prices.items() for n in names[item]}
        money = attrs.evolve(money, sale_prices=prices)
    return attrs.evolve(
        instance,
        items=tuple(name for each in names.values() for name in each),
        scaled=np.take(instance.scaled, instance.item_of, axis=1),
        forbidden=tuple((agent, n) for agent, item in instance.forbidden for n in names[item]),
        pins=tuple((names[item][0], agent) for item, agent in instance.pins),
        money=money,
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


def lay_out_allocation(instance: Instance, allocation: Allocation) -> Allocation:
    owners = promised_first(instance, allocation.owners)
    return Assignment.of(laid_out(instance), owners, allocation.payments.values())


def fold(instance: Instance, allocation: Allocation) -> Allocation:
    """An allocation of the laid-out instance, as one of the instance itself."""
    return Assignment.of(instance, allocation.owners, allocation.payments.values())


def fold_verdict(instance: Instance, verdict: Verdict) -> Verdict:
    if (witness := verdict.witness) is None:
        return verdict
    names, item = laid_out(instance).items, witness.item
    if item in names:
        item = instance.items[instance.item_of[names.index(item)]]
    better = witness.allocation and fold(instance, witness.allocation)
    return attrs.evolve(verdict, witness=attrs.evolve(witness, item=item, allocation=better))

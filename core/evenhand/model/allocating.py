"""Building an allocation from names or positions, refusing one that does not fit its instance."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import accumulate
from typing import Any

import numpy as np

from evenhand.errors import InputError
from evenhand.model.allocation import Assignment
from evenhand.model.copies import owners_from_counts
from evenhand.model.frozen import positions
from evenhand.model.instance import as_instance
from evenhand.model.payments.given import check_sales, fairest_by_name, payments_to_keep, settled
from evenhand.model.protocols import POOL, SOLD, Allocation, Array, Instance
from evenhand.wording import grouped, join_names, quoted

AllocationLike = Allocation | Mapping[Any, Any] | Iterable[int] | Array


def allocate(
    instance: Instance,
    given: AllocationLike,
    *,
    partial: bool = False,
    payments: Mapping[Any, Any] | Iterable[Any] | None = None,
    sold: Iterable[Any] | None = None,
) -> Allocation:
    """An Allocation from `{agent name: item names}`, or from each item's owner by position.

    With copies, repeat a name for each, or give a NumPy array of `counts[agent, item]`.
    Every item must go to exactly one agent or be `sold`, unless `partial` lets some stay in the
    pool. With money, `payments` are what people receive; by default the fairest are worked out.
    """
    instance = as_instance(instance)
    owners = _owners(instance, given, sold)
    if not partial and (names := undivided(instance, owners)):
        raise InputError(f"The allocation gives {names} to nobody.")
    if payments is None and isinstance(given, Assignment):
        payments = payments_to_keep(instance, given)
    return Assignment.of(instance, owners, settled(instance, owners, payments, partial))


def undivided(instance: Instance, owners: Array) -> str:
    """In words, what is in the pool and may not stay there."""
    left = instance.item_of[owners == POOL]
    if instance.leftovers or not len(left):
        return ""
    return join_names(grouped(instance.items[item] for item in left.tolist()))


def best_payments(
    instance: Instance, given: AllocationLike, *, envy_free: bool = True
) -> dict[str, Fraction] | None:
    """For these bundles, the payments within the limits that are best for the worst off per share.

    With `envy_free`, only payments that leave no envy count. None if there are no such payments.
    """
    instance = as_instance(instance)
    return fairest_by_name(instance, _owners(instance, given, None), envy_free)


def _owners(instance: Instance, given: AllocationLike, sold: Iterable[Any] | None) -> Array:
    if isinstance(given, Assignment) and sold is None and _is_of(given, instance):
        owners = given.owners
    elif isinstance(given, Mapping):
        owners = _owners_by_name(instance, given, sold)
    elif isinstance(given, Allocation):
        owners = _owners_by_name(instance, given.bundles, sold or getattr(given, "sold", None))
    elif sold is None:
        owners = _owners_by_position(instance, given)
    else:
        bundles = Assignment.of(instance, _owners_by_position(instance, given)).bundles
        owners = _owners_by_name(instance, bundles, sold)
    check_sales(instance, owners)
    return owners


def _is_of(allocation: Assignment, instance: Instance) -> bool:
    copies = allocation.stock or (1,) * len(allocation.items)
    own = allocation.agents, allocation.items, copies
    return own == (instance.agents, instance.items, instance.copies)


def _owners_by_position(instance: Instance, given: Any) -> Array:
    if isinstance(given, np.ndarray) and given.dtype.kind == "i" and given.ndim == 2:
        if given.shape != instance.scaled.shape:
            raise InputError("Counts need a row for each person and a column for each item.")
        return owners_from_counts(instance, given)
    if isinstance(given, np.ndarray) and given.dtype.kind == "i":
        owners, whole = given, True
    else:
        owners = np.array(list(given) if isinstance(given, Iterable) else None, dtype=object)
        whole = all(isinstance(owner, int | np.integer) for owner in owners.flat)
    fits = whole and owners.shape == instance.item_of.shape
    if not (fits and ((owners >= SOLD) & (owners < len(instance.agents))).all()):
        raise InputError("An allocation maps each person to a list of items.")
    return owners.astype(np.int64)


def _owners_by_name(
    instance: Instance, bundles: Mapping[Any, Any], sold: Iterable[Any] | None
) -> Array:
    agent_at, item_at = positions(instance.agents), positions(instance.items)
    holders: list[list[int]] = [[] for _ in instance.items]

    def hand(items: Any, owner: int, place: str) -> None:
        if isinstance(items, str | Mapping) or not isinstance(items, Iterable):
            raise InputError(f"{place} must be a list of item names.")
        for item in map(str, items):
            if item not in item_at:
                raise InputError(f"{place} has {quoted(item)}, which is not an item.")
            (so_far := holders[item_at[item]]).append(owner)
            if len(so_far) > (copies := instance.copies[item_at[item]]):
                if copies > 1:
                    raise InputError(f"The allocation gives out more than {copies:,} of {item}.")
                first, second = ("a buyer" if h == SOLD else instance.agents[h] for h in so_far)
                raise InputError(
                    f"The allocation gives {item} twice: to {first} and to {second}. "
                    "If there are several, say how many (--copies)."
                )

    for agent, bundle in bundles.items():
        if str(agent) not in agent_at:
            raise InputError(f"The allocation names {quoted(agent)}, who is not in the table.")
        hand(bundle, agent_at[str(agent)], f"The bundle of {agent}")
    hand(() if sold is None else sold, SOLD, "What is sold")
    owners = np.full(len(instance.item_of), POOL)
    for first, each in zip(accumulate(instance.copies, initial=0), holders, strict=False):
        owners[first : first + len(each)] = each
    return owners

"""Building an allocation from names or positions, refusing one that does not fit its instance."""

import re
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
from evenhand.model.money import to_amount
from evenhand.model.payments import fund, maximin_payments
from evenhand.model.protocols import POOL, SOLD, Allocation, Array, Instance
from evenhand.wording import grouped, join_names, quoted

_WORKED_OUT = re.compile(r"-?[0-9]{1,4000}(/[1-9][0-9]{0,4000})?")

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
    if payments is None and isinstance(given, Assignment) and (given.amounts or instance.money):
        payments = given.payments
    if payments is not None:
        amounts = _amounts(instance, payments)
    else:
        amounts = [] if partial or instance.money is None else _fairest(instance, owners)
    if not partial and (problem := unbalanced(instance, owners, amounts)):
        raise InputError(f"The payments {problem}")
    return Assignment.of(instance, owners, amounts)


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
    if instance.money is None:
        raise InputError("There are no payments without money. Give the instance a Money().")
    amounts = maximin_payments(instance, _owners(instance, given, None), envy_free)
    return None if amounts is None else dict(zip(instance.agents, amounts, strict=True))


def _fairest(instance: Instance, owners: Array) -> list[Fraction]:
    assert instance.money is not None
    for envy_free in (True, False):
        if (amounts := maximin_payments(instance, owners, envy_free)) is not None:
            return amounts
    debt, means = -fund(instance, owners), sum(instance.money.limits.values())
    raise InputError(
        f"That leaves a debt of {instance.money.format(debt)}, and the limits let people pay "
        f"only {instance.money.format(means)}. Sell more, or raise a limit."
    )


def unbalanced(instance: Instance, owners: Array, amounts: Iterable[Fraction]) -> str | None:
    """How payments fail to add up, as the rest of a sentence about them."""
    if instance.money is None or (total := sum(amounts)) == (due := fund(instance, owners)):
        return None
    shown = instance.money.format
    gap = shown(abs(total - due)) if abs(total - due) >= 0.01 else "less than a cent"
    return (
        f"add up to {shown(total)}, but the cash and sales come to {shown(due)}. "
        f"That is {gap} too {'much' if total > due else 'little'}."
    )


def _amounts(instance: Instance, payments: Mapping[Any, Any] | Iterable[Any]) -> list[Fraction]:
    if not isinstance(payments, Mapping):
        listed = list(payments) if isinstance(payments, Iterable) else []
        if isinstance(payments, str) or len(listed) != len(instance.agents):
            raise InputError("The payments must map each person to what they receive.")
        payments = dict(zip(instance.agents, listed, strict=True))
    named = {str(name): amount for name, amount in payments.items()}
    if strangers := named.keys() - set(instance.agents):
        raise InputError(f"A payment names {quoted(min(strangers))}, who is not in the table.")
    amounts = [_amount(name, named.get(name, 0)) for name in instance.agents]
    if instance.money is None and any(amounts):
        raise InputError("The division has payments, but money is not turned on (--money).")
    return amounts


def _amount(name: str, given: object) -> Fraction:
    # A payment that was worked out can have more digits than a typed number may.
    if isinstance(given, Fraction) or (isinstance(given, str) and _WORKED_OUT.fullmatch(given)):
        return Fraction(given)
    return to_amount(given, f"The payment of {name}")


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
    for position in np.unique(instance.item_of[owners == SOLD]):
        item = instance.items[position]
        if instance.money is None or item not in instance.money.sale_prices:
            raise InputError(f"{item} has no sale price, so it cannot be sold (--sell).")
    return owners


def _is_of(allocation: Assignment, instance: Instance) -> bool:
    same_copies = (allocation.stock or (1,) * len(allocation.items)) == instance.copies
    return (allocation.agents, allocation.items) == (
        instance.agents,
        instance.items,
    ) and same_copies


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
    lowest = POOL if instance.money is None else SOLD
    fits = whole and owners.shape == instance.item_of.shape
    if not (fits and ((owners >= lowest) & (owners < len(instance.agents))).all()):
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

"""The payments and sales of a division: those that a caller gives, or else the fairest."""

import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from evenhand.errors import InputError
from evenhand.model.allocation import Assignment
from evenhand.model.amounts import to_amount
from evenhand.model.money import money_of
from evenhand.model.payments.formula import fund, maximin_payments
from evenhand.model.protocols import SOLD, Array, Instance
from evenhand.wording import quoted

Given = Mapping[Any, Any] | Iterable[Any]
_WORKED_OUT = re.compile(r"-?[0-9]{1,4000}(/[1-9][0-9]{0,4000})?")


def settled(
    instance: Instance, owners: Array, payments: Given | None, partial: bool
) -> list[Fraction]:
    """What each agent receives. A whole division's payments must add up."""
    if payments is not None:
        amounts = _amounts(instance, payments)
    else:
        amounts = [] if partial or instance.money is None else _fairest(instance, owners)
    if not partial and (problem := unbalanced(instance, owners, amounts)):
        raise InputError(f"The payments {problem}")
    return amounts


def payments_to_keep(instance: Instance, allocation: Assignment) -> Given | None:
    return allocation.payments if allocation.amounts or instance.money else None


def fairest_by_name(
    instance: Instance, owners: Array, envy_free: bool
) -> dict[str, Fraction] | None:
    if instance.money is None:
        raise InputError("There are no payments without money. Give the instance a Money().")
    amounts = maximin_payments(instance, owners, envy_free)
    return None if amounts is None else dict(zip(instance.agents, amounts, strict=True))


def check_sales(instance: Instance, owners: Array) -> None:
    for position in np.unique(instance.item_of[owners == SOLD]):
        if (item := instance.items[position]) not in money_of(instance).sale_prices:
            raise InputError(f"{item} has no sale price, so it cannot be sold (--sell).")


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


def _amounts(instance: Instance, payments: Given) -> list[Fraction]:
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

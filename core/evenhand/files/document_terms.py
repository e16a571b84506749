"""A document's keys for the terms and the division, which lie over its table."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from evenhand.errors import InputError
from evenhand.model import POOL, Allocation, Instance, Money, Terms, allocate, exact_text
from evenhand.wording import quoted

Fields = dict[str, Any]

# The keys that make a document version 2.
LATER_SHAPES: dict[str, tuple[type, str]] = {
    "money": (dict, 'an object, with "cash", "limits", "sale_prices" and "currency"'),
    "payments": (dict, "an object that maps people to what they receive"),
    "sold": (list, "a list of items"),
}


def read_terms(fields: Fields) -> Terms:
    terms = Terms(forbidden=fields.get("forbidden", ()), pinned=fields.get("pinned"))
    if "money" in fields:
        keys = ("cash", "limits", "sale_prices", "currency")
        terms["money"] = Money(**_known(fields["money"], keys, '"money"'))
    return terms


def _known(given: Fields, keys: tuple[str, ...], place: str) -> Fields:
    """A misspelt term must not be dropped in silence."""
    if unknown := given.keys() - set(keys):
        raise InputError(f"{place} has {quoted(min(unknown))}. It may have {', '.join(keys)}.")
    return {key: value for key, value in given.items() if value is not None}


def _texts(amounts: Mapping[str, Fraction]) -> dict[str, str]:
    return {name: exact_text(amount) for name, amount in amounts.items()}


def write_terms(terms: Terms) -> Fields:
    money = terms.get("money")
    return {
        "forbidden": list(terms.get("forbidden", ())),
        "pinned": dict(terms.get("pinned") or {}),
        "money": money
        and {
            "cash": exact_text(money.cash),
            "limits": _texts(money.limits),
            "sale_prices": _texts(money.sale_prices),
            "currency": money.currency,
        },
    }


def read_division(instance: Instance, fields: Fields) -> Allocation | None:
    """A division may lack some items. One that lacks none must add up."""
    if "allocation" not in fields:
        return None
    given, payments, sold = fields["allocation"], fields.get("payments"), fields.get("sold")
    allocation = allocate(instance, given, partial=True, payments=payments, sold=sold)
    if POOL in allocation.owners:
        return allocation
    return allocate(instance, allocation.owners, payments=payments)


def write_division(instance: Instance, allocation: Allocation) -> Fields:
    if instance.money is None:
        return {"allocation": allocation.bundles}
    payments = _texts(allocation.payments)
    return {"allocation": allocation.bundles, "sold": allocation.sold, "payments": payments}

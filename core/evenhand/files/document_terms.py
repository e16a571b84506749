"""A document's keys for the terms and the division, which lie over its table."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from evenhand.errors import InputError
from evenhand.model import (
    Allocation,
    Instance,
    Money,
    Quota,
    Terms,
    allocate,
    exact_text,
    to_count,
    undivided,
)
from evenhand.wording import quoted

Fields = dict[str, Any]

# The keys that make a document version 2.
LATER_SHAPES: dict[str, tuple[type, str]] = {
    "money": (dict, 'an object, with "cash", "limits", "sale_prices" and "currency"'),
    "payments": (dict, "an object that maps people to what they receive"),
    "sold": (list, "a list of items"),
    "copies": (dict, "an object that maps items to counts"),
    "quotas": (list, "a list of objects"),
    "one_copy_each": (bool, "true or false"),
    "leftovers": (bool, "true or false"),
    "details": (dict, "an object that maps headings to objects of items and text"),
}


def read_terms(fields: Fields) -> Terms:
    terms = Terms(
        forbidden=fields.get("forbidden", ()),
        pinned=fields.get("pinned"),
        copies={
            i: to_count(n, f"The number of copies of {i}", 1)
            for i, n in fields.get("copies", {}).items()
        },
        quotas=tuple(map(_read_quota, fields.get("quotas", ()))),
        one_copy_each=fields.get("one_copy_each", False),
        leftovers=fields.get("leftovers", False),
        details=fields.get("details", {}),
    )
    if "money" in fields:
        keys = ("cash", "limits", "sale_prices", "currency", "note")
        terms["money"] = Money(**_known(fields["money"], keys, '"money"'))
    return terms


def _read_quota(given: object) -> Quota:
    if not isinstance(given, dict):
        raise InputError('Each entry of "quotas" must be an object.')
    return Quota(**_known(given, ("least", "most", "agents", "items"), "A quota"))


def _write_quota(quota: Quota) -> Fields:
    names = {"agents": quota.agents, "items": quota.items}
    fields: Fields = {"least": quota.least or None, "most": quota.most}
    fields |= {key: list(listed) for key, listed in names.items() if listed}
    return {key: value for key, value in fields.items() if value is not None}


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
        "copies": terms.get("copies"),
        "quotas": list(map(_write_quota, terms.get("quotas", ()))),
        "one_copy_each": terms.get("one_copy_each"),
        "leftovers": terms.get("leftovers"),
        "details": {h: texts for h, texts in (terms.get("details") or {}).items() if texts},
        "money": money
        and {
            "cash": exact_text(money.cash),
            **({"note": money.note} if money.note else {}),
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
    if undivided(instance, allocation.owners):
        return allocation
    return allocate(instance, allocation.owners, payments=payments)


def write_division(instance: Instance, allocation: Allocation) -> Fields:
    if instance.money is None:
        return {"allocation": allocation.bundles}
    payments = _texts(allocation.payments)
    return {"allocation": allocation.bundles, "sold": allocation.sold, "payments": payments}

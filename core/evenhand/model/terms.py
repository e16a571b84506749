"""Laying terms over a plain table: rules, money, copies and quotas. Each checks its own."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, TypedDict, Unpack

import attrs

from evenhand.errors import InputError
from evenhand.model.copies import checked_stock
from evenhand.model.details import checked_details
from evenhand.model.frozen import rekeyed
from evenhand.model.holding.quotas import (
    broken_quotas,
    check_quotas,
    checked_quotas,
    renamed_quotas,
)
from evenhand.model.instance import AdditiveInstance, as_instance
from evenhand.model.money import Money
from evenhand.model.payments.terms import broken_limits, by_name, check_money, renamed_money
from evenhand.model.protocols import Allocation, Feature, Instance
from evenhand.model.quota import Quota
from evenhand.model.rules import broken_rules, check_rules, checked_rules
from evenhand.model.scaling import widened_for

_ABSENT: dict[Feature, dict[str, Any]] = {
    "rules": {"forbidden": (), "pins": ()},
    "money": {"money": None},
    "copies": {"stock": ()},
    "quotas": {"quotas": (), "one_copy_each": False},
    "leftovers": {"leftovers": False},
}


class Terms(TypedDict, total=False):
    forbidden: Iterable[Sequence[Any]]
    pinned: Mapping[Any, Any] | None
    money: Money | None
    copies: Mapping[Any, Any] | Iterable[Any] | int | None
    quotas: Iterable[Quota]
    one_copy_each: bool
    leftovers: bool
    details: Mapping[str, Mapping[Any, Any]] | None


def with_terms(
    instance: AdditiveInstance,
    *,
    forbidden: Iterable[Sequence[Any]] = (),
    pinned: Mapping[Any, Any] | None = None,
    money: Money | None = None,
    copies: Mapping[Any, Any] | Iterable[Any] | int | None = None,
    quotas: Iterable[Quota] = (),
    one_copy_each: bool = False,
    leftovers: bool = False,
    details: Mapping[str, Mapping[Any, Any]] | None = None,
) -> AdditiveInstance:
    """The instance's table, under these terms and no others."""
    bans, pins = checked_rules(instance, forbidden, {} if pinned is None else pinned)
    if leftovers and instance.kind == "chores":
        raise InputError("Chores are never left over. Only goods may be.")
    stock = checked_stock(instance, copies)
    termed = attrs.evolve(
        instance,
        scaled=widened_for(instance.scaled, stock) if stock or instance.stock else instance.scaled,
        forbidden=bans,
        pins=pins,
        money=by_name(instance, money),
        stock=stock,
        quotas=checked_quotas(instance, quotas),
        one_copy_each=bool(one_copy_each),
        leftovers=bool(leftovers),
        described=checked_details(details, instance.items),
    )
    check_rules(termed)
    check_money(termed, had_money=instance.money is not None)
    check_quotas(termed)
    return termed


def terms_of(instance: Instance) -> Terms:
    counted = zip(instance.items, instance.copies, strict=True)
    return Terms(
        forbidden=instance.forbidden,
        pinned=instance.pinned,
        money=instance.money,
        copies={item: count for item, count in counted if count > 1},
        quotas=instance.quotas,
        one_copy_each=instance.one_copy_each,
        leftovers=instance.leftovers,
        details={heading: dict(texts) for heading, texts in instance.details.items()},
    )


def renamed(terms: Terms, agents: Mapping[str, str], items: Mapping[str, str]) -> Terms:
    """An instance's terms under new names, without what they say of any that get none."""
    new = terms.copy()
    if bans := terms.get("forbidden"):
        new["forbidden"] = [(agents[a], items[i]) for a, i in bans if a in agents and i in items]
    if pins := terms.get("pinned"):
        new["pinned"] = {items[i]: agents[a] for i, a in pins.items() if a in agents and i in items}
    if "money" in terms:
        new["money"] = renamed_money(terms["money"], agents, items)
    if isinstance(copies := terms.get("copies"), Mapping):
        new["copies"] = rekeyed(copies, items)
    if details := terms.get("details"):
        new["details"] = {heading: rekeyed(texts, items) for heading, texts in details.items()}
    if quotas := terms.get("quotas"):
        new["quotas"] = renamed_quotas(quotas, agents, items)
    return new


def amend(instance: Instance, **changes: Unpack[Terms]) -> AdditiveInstance:
    """The same table with some terms changed, such as `money=Money()`. The others stay."""
    if not isinstance(instance, AdditiveInstance):
        raise InputError("Only an instance from evenhand.goods, chores or load can be amended.")
    return with_terms(instance, **(terms_of(instance) | changes))


def without(instance: AdditiveInstance, features: Collection[Feature]) -> AdditiveInstance:
    """The instance with some features taken off, and no check that it can still be divided."""
    return attrs.evolve(instance, **{k: v for f in features for k, v in _ABSENT[f].items()})


def broken_terms(instance: Instance, allocation: Allocation) -> list[str]:
    """A sentence for each rule, quota or limit on payments that an allocation breaks.

    People may break them to see what happens; an algorithm may not.
    """
    instance = as_instance(instance)
    return [
        *broken_rules(instance, allocation),
        *broken_quotas(instance, allocation).values(),
        *broken_limits(instance, allocation),
    ]

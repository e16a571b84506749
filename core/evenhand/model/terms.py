"""Laying terms over a plain table: rules, money, copies and quotas, checked together."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, TypedDict, Unpack

import attrs
import numpy as np

from evenhand.errors import InputError
from evenhand.model.details import checked_details
from evenhand.model.exact import exact_text
from evenhand.model.frozen import positions
from evenhand.model.instance import AdditiveInstance
from evenhand.model.limits import MAX_COPIES, MAX_VALUES
from evenhand.model.money import Money
from evenhand.model.protocols import Feature, Instance
from evenhand.model.quota import Quota, to_count
from evenhand.model.remedies import with_ways_out
from evenhand.model.scaling import NEGATIVE, widened_for
from evenhand.model.shortfalls import check_counts
from evenhand.wording import quoted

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
    bans, pins = _rules(instance, forbidden, {} if pinned is None else pinned)
    if leftovers and instance.kind == "chores":
        raise InputError("Chores are never left over. Only goods may be.")
    stock = _stock(instance, copies)
    termed = attrs.evolve(
        instance,
        scaled=widened_for(instance.scaled, stock) if stock or instance.stock else instance.scaled,
        forbidden=bans,
        pins=pins,
        money=_named(instance, money),
        stock=stock,
        quotas=_quotas(instance, quotas),
        one_copy_each=bool(one_copy_each),
        leftovers=bool(leftovers),
        described=checked_details(details, instance.items),
    )
    _check_rules(termed)
    if termed.money is not None:
        _check_money(termed, termed.money)
    elif instance.money is not None:
        _refuse_negative_values(termed)
    if "quotas" in termed.features:
        with with_ways_out(termed):
            check_counts(termed)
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
    if money := terms.get("money"):
        limits, prices = _rekeyed(money.limits, agents), _rekeyed(money.sale_prices, items)
        new["money"] = attrs.evolve(money, limits=limits, sale_prices=prices)
    if isinstance(copies := terms.get("copies"), Mapping):
        new["copies"] = _rekeyed(copies, items)
    if details := terms.get("details"):
        new["details"] = {heading: _rekeyed(texts, items) for heading, texts in details.items()}
    if quotas := terms.get("quotas"):
        every = (
            attrs.evolve(q, agents=_kept(q.agents, agents), items=_kept(q.items, items))
            for q in quotas
        )
        new["quotas"] = tuple(quota for quota in every if () not in (quota.agents, quota.items))
    return new


def _kept(old: tuple[str, ...] | None, names: Mapping[str, str]) -> list[str] | None:
    return None if old is None else [names[name] for name in old if name in names]


def _rekeyed(entries: Mapping[str, Any], names: Mapping[str, str]) -> dict[str, Any]:
    return {names[old]: entry for old, entry in entries.items() if old in names}


def amend(instance: Instance, **changes: Unpack[Terms]) -> AdditiveInstance:
    """The same table with some terms changed, such as `money=Money()`. The others stay."""
    if not isinstance(instance, AdditiveInstance):
        raise InputError("Only an instance from evenhand.goods, chores or load can be amended.")
    return with_terms(instance, **(terms_of(instance) | changes))


def without(instance: AdditiveInstance, features: Collection[Feature]) -> AdditiveInstance:
    """The instance with some features taken off, and no check that it can still be divided."""
    return attrs.evolve(instance, **{k: v for f in features for k, v in _ABSENT[f].items()})


Pairs = tuple[tuple[str, str], ...]


def _rules(
    instance: Instance, forbidden: Iterable[Sequence[Any]], pinned: Mapping[Any, Any]
) -> tuple[Pairs, Pairs]:
    if not isinstance(pinned, Mapping):
        raise InputError("Pinned items must be a mapping from an item to a person.")
    if isinstance(forbidden, Mapping) or not isinstance(forbidden, Iterable):
        raise InputError("Forbidden pairs must be a list of [person, item] pairs.")
    pairs = list(forbidden)
    if not pairs and not pinned:
        return (), ()
    agent_at, item_at = positions(instance.agents), positions(instance.items)

    def locate(pair: Sequence[Any]) -> tuple[int, int]:
        if not isinstance(pair, list | tuple) or len(pair) != 2:
            raise InputError(f"The forbidden pair {quoted(pair)} is not [person, item].")
        for name, known, noun in ((pair[0], agent_at, "a person"), (pair[1], item_at, "an item")):
            if str(name) not in known:
                raise InputError(f"A rule names {quoted(name)}, which is not {noun} in the table.")
        return agent_at[str(pair[0])], item_at[str(pair[1])]

    bans = sorted(set(map(locate, pairs)))
    pins = sorted(locate((agent, item))[::-1] for item, agent in pinned.items())
    return (
        tuple((instance.agents[agent], instance.items[item]) for agent, item in bans),
        tuple((instance.items[item], instance.agents[agent]) for item, agent in pins),
    )


def _check_rules(instance: Instance) -> None:
    if not instance.has_rules:
        return
    for agent, item in instance.forbidden:
        if instance.pinned.get(item) == agent:
            raise InputError(f"{item} is both pinned to {agent} and forbidden to them.")
    for position in np.flatnonzero(~instance.allowed.any(axis=0)):
        item = instance.items[position]
        if not (instance.leftovers or (instance.money and item in instance.money.sale_prices)):
            raise InputError(f"{item} is forbidden to everyone, so nobody can be given it.")


def _stock(instance: Instance, copies: Any) -> tuple[int, ...]:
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


def _quotas(instance: Instance, quotas: Any) -> tuple[Quota, ...]:
    listed = list(quotas) if isinstance(quotas, Iterable) else [quotas] * (quotas is not None)
    known = (
        {"agents": positions(instance.agents), "items": positions(instance.items)} if listed else {}
    )
    for number, quota in enumerate(listed, 1):
        if not isinstance(quota, Quota):
            raise InputError(f"Quota {number} must be an evenhand.Quota, not {quoted(quota)}.")
        for field, noun in (("agents", "a person"), ("items", "an item")):
            names = getattr(quota, field)
            if names == ():
                raise InputError(f"Quota {number} names no {field}. For all, give None.")
            if strangers := [name for name in names or () if name not in known[field]]:
                raise InputError(
                    f"Quota {number} names {quoted(strangers[0])}, which is not {noun} here."
                )
    sets = len({quota.items for quota in listed})
    if sets * max(instance.scaled.shape) > MAX_VALUES:
        raise InputError(
            f"The quotas name {sets:,} sets of items, too many for a table this large."
        )
    return tuple(listed)


def _named(instance: Instance, money: Money | None) -> Money | None:
    """The same terms, with the limits by name and everything in the table's order."""
    if money is None:
        return None
    if not isinstance(money, Money):
        raise InputError(f"money must be an evenhand.Money, not {quoted(money)}.")
    limits, prices = money.limits, money.sale_prices
    if not isinstance(limits, Mapping):
        limits = dict.fromkeys(instance.agents, limits)
    if strangers := limits.keys() - set(instance.agents):
        raise InputError(f"There is a limit for {quoted(min(strangers))}, who is not in the table.")
    if strangers := prices.keys() - set(instance.items):
        raise InputError(f"There is a sale price for {quoted(min(strangers))}, which is no item.")
    return attrs.evolve(
        money,
        limits={agent: limits[agent] for agent in instance.agents if agent in limits},
        sale_prices={item: prices[item] for item in instance.items if item in prices},
    )


def _check_money(instance: Instance, money: Money) -> None:
    for item in money.sale_prices:
        if instance.kind == "chores":
            raise InputError(f"{item} has a sale price, but a chore cannot be sold.")
        if item in instance.pinned and instance.copies[instance.items.index(item)] == 1:
            raise InputError(
                f"{item} has a sale price, but is promised to {instance.pinned[item]}. "
                "Take away one of the two."
            )
    if len(money.limits) < len(instance.agents):
        return
    sales, kept = Fraction(0), np.any(instance.allowed, axis=0)
    for item, copies, can_be_kept in zip(
        instance.items, instance.copies, np.ravel(kept), strict=True
    ):
        price = money.sale_prices.get(item, 0) * (copies - (item in instance.pinned))
        sales += max(price, 0) if can_be_kept or instance.leftovers else price
    if (short := -(money.cash + sales + sum(money.limits.values()))) > 0:
        selling = f" and sales bring {money.format(sales)}" if sales else ""
        or_sell = " or allow a sale" * (instance.kind == "goods")
        raise InputError(
            f"The debt is {money.format(-money.cash)}, but the limits let people pay only "
            f"{money.format(sum(money.limits.values()))}{selling}. Raise the limits by "
            f"{money.format(short, up=True)} in all{or_sell}."
        )


def _refuse_negative_values(instance: Instance) -> None:
    for agent, item in np.argwhere(instance.scaled < 0)[:1]:
        place = f"The value of {instance.items[item]} for {instance.agents[agent]}"
        raise InputError(f"{place}: {exact_text(instance.value(agent, [item]))} {NEGATIVE}.")

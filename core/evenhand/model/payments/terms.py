"""The terms of money on an instance: whether they can stand, and who pays past a limit."""

from collections.abc import Iterator, Mapping
from fractions import Fraction

import attrs
import numpy as np

from evenhand.errors import InputError
from evenhand.model.exact import exact_text
from evenhand.model.frozen import rekeyed
from evenhand.model.money import Money, money_of
from evenhand.model.protocols import Allocation, Instance
from evenhand.model.scaling import NEGATIVE
from evenhand.wording import quoted


def by_name(instance: Instance, money: Money | None) -> Money | None:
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


def check_money(instance: Instance, had_money: bool) -> None:
    if (money := instance.money) is None:
        if had_money:
            _refuse_negative_values(instance)
        return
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


def broken_limits(instance: Instance, allocation: Allocation) -> Iterator[str]:
    money = money_of(instance)
    payments = allocation.payments if money.limits else {}
    for name, limit in money.limits.items():
        if -payments[name] > limit:
            paid = money.format(-payments[name], up=True)
            yield f"{name} pays {paid}, over their limit of {money.format(limit)}."


def renamed_money(
    money: Money | None, agents: Mapping[str, str], items: Mapping[str, str]
) -> Money | None:
    return money and attrs.evolve(
        money, limits=rekeyed(money.limits, agents), sale_prices=rekeyed(money.sale_prices, items)
    )

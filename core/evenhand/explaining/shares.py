"""What each person got, against their share."""

from fractions import Fraction

import attrs

from evenhand.explaining.settlement import account
from evenhand.model import SOLD, Allocation, Instance
from evenhand.wording import format_percent

# Where an item can go but to a person.
HEAPS = {SOLD: "Sold"}


def heaps_of(instance: Instance) -> list[int]:
    return [SOLD] if instance.money and instance.money.sale_prices else []


@attrs.frozen
class Portion:
    """What one person got. `part` is of their own total, and None if that is 0."""

    name: str
    share: Fraction
    items: tuple[str, ...]
    part: Fraction | None
    text: str


def portion(instance: Instance, allocation: Allocation, agent: int) -> Portion:
    name, goods = instance.agents[agent], instance.kind == "goods"
    share = Fraction(instance.scaled_weights[agent], sum(instance.scaled_weights))
    bundle, total = allocation.bundle(agent), instance.value(agent)
    items = tuple(instance.items[item] for item in bundle)
    if instance.money is not None:
        return _with_money(instance, allocation, agent, share)
    if not total:
        text = f"{name} {'values nothing here' if goods else 'minds none of these chores'}."
        return Portion(name, share, items, None, text)
    part = instance.value(agent, bundle) / total
    measure, verb = ("values", "gets") if goods else ("costs", "does")
    text = (
        f"By their own {measure}, {name} {verb} {format_percent(part)} of the total, "
        f"for a share of {format_percent(share)}."
    )
    return Portion(name, share, items, part, text)


def _with_money(instance: Instance, allocation: Allocation, agent: int, share: Fraction) -> Portion:
    assert instance.money is not None
    name, shown = instance.agents[agent], instance.money.format
    own = account(instance, allocation, agent, allocation.payments[name], share)
    if instance.kind == "goods":
        text = (
            f"By their own values, {name} ends with {shown(own.total)}, "
            f"and their share of everything is worth {shown(own.due)}."
        )
    else:
        text = (
            f"By their own costs, {name} bears {shown(-own.total)} after payments, "
            f"and their share of everything costs {shown(-own.due)}."
        )
    # A part of the whole means nothing where the two have different signs.
    part = own.total / own.due * share if own.due and own.total / own.due >= 0 else None
    return Portion(
        name, share, own.items, part if (own.due > 0) == (instance.kind == "goods") else None, text
    )


def portions(instance: Instance, allocation: Allocation) -> list[Portion]:
    return [portion(instance, allocation, agent) for agent in range(len(instance.agents))]

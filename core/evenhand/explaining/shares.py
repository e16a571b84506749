"""What each person got, against their share."""

from fractions import Fraction

import attrs
import numpy as np

from evenhand.explaining.settlement import account, cash_in_cents
from evenhand.model import POOL, SOLD, Allocation, Instance, bounds
from evenhand.wording import format_number, format_percent, grouped

# Where an item can go but to a person.
HEAPS = {SOLD: "Sold", POOL: "Left over"}


def heaps_of(instance: Instance) -> list[int]:
    return [SOLD] * bool(instance.money and instance.money.sale_prices) + [
        POOL
    ] * instance.leftovers


@attrs.frozen
class Portion:
    """What one person got. `part` is of their own total, or of their favourites under quotas."""

    name: str
    share: Fraction
    items: tuple[str, ...]
    part: Fraction | None
    text: str


def portion(instance: Instance, allocation: Allocation, agent: int) -> Portion:
    name, goods = instance.agents[agent], instance.kind == "goods"
    share = Fraction(instance.scaled_weights[agent], sum(instance.scaled_weights))
    bundle, total = allocation.bundle(agent), instance.value(agent)
    items = tuple(grouped(instance.items[item] for item in bundle))
    if instance.money is not None:
        return _with_money(instance, allocation, agent, share)
    if not total:
        text = f"{name} {'values nothing here' if goods else 'minds none of these chores'}."
        return Portion(name, share, items, None, text)
    if measures_against_the_best(instance):
        return _within_limits(instance, allocation, agent, share, items)
    part = instance.value(agent, bundle) / total
    measure, verb = ("values", "gets") if goods else ("costs", "does")
    text = (
        f"By their own {measure}, {name} {verb} {format_percent(part)} of the total, "
        f"for a share of {format_percent(share)}."
    )
    return Portion(name, share, items, part, text)


def measures_against_the_best(instance: Instance) -> bool:
    """A part of the total says little where nobody could hold more than a few of the goods."""
    return instance.kind == "goods" and "quotas" in instance.features and not instance.money


def _within_limits(
    instance: Instance, allocation: Allocation, agent: int, share: Fraction, items: tuple[str, ...]
) -> Portion:
    limits, name = bounds(instance), instance.agents[agent]
    usable = np.minimum(limits.could_hold[agent], limits.most[agent, 0])
    order = np.argsort(-instance.scaled[agent], kind="stable")
    taken = np.diff(np.minimum(np.cumsum(usable[order]), limits.most[agent, 0]), prepend=0)
    best = Fraction(int((instance.scaled[agent, order] * taken).sum()), instance.scale)
    own = instance.value(agent, allocation.bundle(agent))
    if not best:
        return Portion(name, share, items, None, f"{name} values nothing that they may have.")
    text = (
        f"By their own values, {name} gets {format_number(own, best)}. Their very favourites, as "
        f"many as they may have, come to {format_number(best, own)}."
    )
    return Portion(name, share, items, own / best, text)


def part_heading(instance: Instance) -> str:
    if measures_against_the_best(instance):
        return "Against their favourites"
    return "Part of the total, as they see it"


def _with_money(instance: Instance, allocation: Allocation, agent: int, share: Fraction) -> Portion:
    assert instance.money is not None
    name, shown = instance.agents[agent], instance.money.format
    own = account(instance, allocation, agent, cash_in_cents(allocation)[agent], share)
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
        name,
        share,
        tuple(grouped(own.items)),
        part if (own.due > 0) == (instance.kind == "goods") else None,
        text,
    )


def portions(instance: Instance, allocation: Allocation) -> list[Portion]:
    return [portion(instance, allocation, agent) for agent in range(len(instance.agents))]


def holders_by_item(instance: Instance, allocation: Allocation) -> list[list[str]]:
    """For each item, who has it, with the sold and the left over last."""
    holders: list[list[str]] = [[] for _ in instance.items]
    order = np.argsort(allocation.owners % (len(instance.agents) + len(HEAPS)), kind="stable")
    for item, owner in zip(
        instance.item_of[order].tolist(), allocation.owners[order].tolist(), strict=True
    ):
        holders[item].append(instance.agents[owner] if owner >= 0 else f"({HEAPS[owner].lower()})")
    return list(map(grouped, holders))

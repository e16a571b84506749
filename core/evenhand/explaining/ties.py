"""Telling when only the order of the people decided who got what."""

from fractions import Fraction
from itertools import combinations

import attrs
import numpy as np

from evenhand.engine import Result
from evenhand.explaining.choices import is_a_crowd
from evenhand.explaining.viewpoints import eyes_of
from evenhand.model import Allocation, Assignment, Instance, broken_terms, sign_of

_MOST_VALUES, _MOST_VALUES_FOR_TWINS = 20_000, 200_000
_MOST_TRIED = 6


@attrs.frozen
class Tie:
    """`item` is the one that the order decided, if that is known."""

    text: str
    item: int | None = None
    # Equal bids go by who can best afford the item, so lots might change nothing.
    is_for_lots: bool = True


def find_tie(result: Result) -> Tie | None:
    """None unless another order, or a swap that changes nothing else, was found."""
    instance, allocation = result.instance, result.allocation
    if result.order_mattered:
        return Tie("With the people listed in another order, this method would divide differently.")
    if (
        is_a_crowd(instance)
        or instance.scaled.size > _MOST_VALUES
        or len(instance.item_of) > _MOST_VALUES
    ):
        return _twins(instance, allocation)
    for first, second in combinations(range(len(instance.agents)), 2):
        # With money, what else they bid settles a tie before their order does.
        is_level = not instance.money or (instance.scaled[first] == instance.scaled[second]).all()
        if is_level and instance.weights[first] == instance.weights[second]:
            for other in _swaps(instance, allocation, first, second):
                if _is_as_good(instance, allocation, other):
                    changed = np.flatnonzero((allocation.counts != other.counts).any(axis=0))
                    item = int(max(changed, key=lambda i: abs(instance.scaled[first, i])))
                    verb = "gets" if instance.kind == "goods" else "does"
                    return Tie(
                        f"{instance.agents[first]} and {instance.agents[second]} have an equal "
                        f"claim, so only their order in the list decided who {verb} "
                        f"{instance.items[item]}.",
                        item,
                    )
    return _equal_bids(instance, allocation) if instance.money else None


def _twins(instance: Instance, allocation: Allocation) -> Tie | None:
    """Among many people, only those who gave the very same answers are compared."""
    if instance.money or instance.scaled.size > _MOST_VALUES_FOR_TWINS:
        return None
    first_like: dict[object, int] = {}
    tried, names, owners = 0, instance.agents, allocation.owners
    for agent, answers in enumerate(
        zip(instance.weights, map(tuple, instance.scaled.tolist()), strict=True)
    ):
        if (twin := first_like.setdefault(answers, agent)) == agent:
            continue
        if instance.value(agent, allocation.bundle(agent)) != instance.value(
            twin, allocation.bundle(twin)
        ):
            swapped = np.where(np.isin(owners, (agent, twin)), agent + twin - owners, owners)
            if not broken_terms(instance, Assignment.of(instance, swapped)):
                return Tie(
                    f"{names[twin]} and {names[agent]} gave the same answers, so only their order "
                    "in the list decided who fares better."
                )
            if (tried := tried + 1) == _MOST_TRIED:
                break
    return None


def _equal_bids(instance: Instance, allocation: Allocation) -> Tie | None:
    """An item that could go to someone else at the same price, with nobody the worse."""
    owners, items = allocation.owners, instance.item_of
    held = np.flatnonzero(owners >= 0)
    prices = instance.scaled[owners[held], items[held]]
    rivals = (instance.scaled[:, items[held]] == prices) & (prices != 0)
    rivals[owners[held], np.arange(len(held))] = False
    for taker, place in sorted(
        np.argwhere(rivals).tolist(), key=lambda pair: -abs(prices[pair[1]])
    )[:_MOST_TRIED]:
        copy = int(held[place])
        if _is_as_good(instance, allocation, _sold_on(instance, allocation, copy, taker)):
            return Tie(
                f"{instance.agents[owners[copy]]} and {instance.agents[taker]} value "
                f"{instance.items[items[copy]]} alike, "
                "so either could have it, with cash making up the difference.",
                int(items[copy]),
                is_for_lots=False,
            )
    return None


def _sold_on(instance: Instance, allocation: Allocation, copy: int, taker: int) -> Allocation:
    """With a copy passed on at its worth to its holder."""
    owners, cash = allocation.owners.copy(), list(allocation.payments.values())
    giver, owners[copy] = int(owners[copy]), taker
    price = instance.value(giver, [instance.item_of[copy]]) * (sign_of(instance))
    cash[giver], cash[taker] = cash[giver] + price, cash[taker] - price
    return Assignment.of(instance, owners, cash)


def _swaps(instance: Instance, allocation: Allocation, first: int, second: int) -> list[Allocation]:
    """Of all that the two have; and with money, of the dearest item against its price."""
    owners, cash = allocation.owners, list(allocation.payments.values())
    theirs = np.flatnonzero((owners == first) | (owners == second))
    if not len(theirs):
        return []
    whole, exchanged = owners.copy(), list(cash)
    whole[theirs] = first + second - owners[theirs]
    exchanged[first], exchanged[second] = cash[second], cash[first]
    swaps: list[Allocation] = [Assignment.of(instance, whole, exchanged)]
    if instance.money:
        copy = max(theirs, key=lambda c: abs(instance.scaled[first, instance.item_of[c]]))
        swaps.append(_sold_on(instance, allocation, int(copy), first + second - int(owners[copy])))
    differs = (instance.scaled[[first, second]] != 0).any(axis=0)
    return [s for s in swaps if (s.counts != allocation.counts)[:, differs].any()]


def _is_as_good(instance: Instance, allocation: Allocation, other: Allocation) -> bool:
    people = range(len(instance.agents))

    def fortunes(division: Allocation) -> tuple[list[tuple[Fraction, Fraction]], Fraction]:
        cash, sign = list(division.payments.values()), sign_of(instance)
        worth = (sign * instance.value(a, division.bundle(a)) + cash[a] for a in people)
        whole = (1 if instance.money else instance.value(agent) or 1 for agent in people)
        parts = (got / total for got, total in zip(worth, whole, strict=True))
        return sorted(zip(instance.weights, parts, strict=True)), sum(
            min(c, Fraction(0)) for c in cash
        ) + Fraction(0)

    def envy(division: Allocation) -> list[int]:
        eyes = [eyes_of(instance, division, agent) for agent in people]
        return sorted(each.envy(holder) for each in eyes for holder in people)

    return (
        fortunes(allocation) == fortunes(other)
        and not broken_terms(instance, other)
        and envy(allocation) == envy(other)
    )

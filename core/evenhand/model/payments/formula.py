"""The payments that suit given bundles best, exactly. docs/theory.md derives the formula."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from evenhand.model.money import money_of
from evenhand.model.protocols import SOLD, Array, Instance


def fund(instance: Instance, owners: Array) -> Fraction:
    """What the payments must add up to: the cash, and what the sales bring."""
    money = money_of(instance)
    sold = (instance.items[item] for item in instance.item_of[owners == SOLD])
    return sum((money.sale_prices[item] for item in sold), money.cash)


def bundle_values(instance: Instance, owners: Array) -> tuple[Array, Array]:
    """The agents who hold anything, and `[viewer, holder]`: their bundles' scaled values."""
    order = np.argsort(owners, kind="stable")
    order = order[owners[order] >= 0]
    holders, starts = np.unique(owners[order], return_index=True)
    taken = np.take(instance.scaled, instance.item_of[order], axis=1)
    return holders, np.add.reduceat(taken, starts, axis=1) if len(order) else taken


def maximin_payments(instance: Instance, owners: Array, envy_free: bool) -> list[Fraction] | None:
    """The payments that are best for the worst off per share, or None if the limits allow none."""
    money, weights = instance.money, instance.scaled_weights
    assert money is not None
    holders, seen = bundle_values(instance, owners)
    seen = seen if instance.kind == "goods" else -seen
    own = [Fraction(0)] * len(weights)
    for column, holder in enumerate(holders.tolist()):
        own[holder] = Fraction(int(seen[holder, column]), instance.scale)
    total = sum(own) + fund(instance, owners)
    leads: Sequence[Fraction | None] = [Fraction(0)] * len(weights)
    floors: Sequence[Fraction | None] = [
        (worth - money.limits[name]) / weight if name in money.limits else None
        for name, worth, weight in zip(instance.agents, own, weights, strict=True)
    ]
    if envy_free:
        envy = _EnvyGraph(instance, holders, seen)
        if (raised := envy.least_above(leads)) is None:
            return None
        leads, floors = raised, (money.limits and envy.least_above(floors)) or floors
    levels = _fill(weights, [lead or Fraction(0) for lead in leads], floors, total)
    return levels and [
        w * level - mine for w, level, mine in zip(weights, levels, own, strict=True)
    ]


def _fill(
    weights: Sequence[int],
    leads: list[Fraction],
    floors: Sequence[Fraction | None],
    total: Fraction,
) -> list[Fraction] | None:
    """Each max(floor, τ + lead), for the τ at which their weighted sum is the total."""
    people = list(zip(weights, leads, floors, strict=True))
    free_weight = sum(weight for weight, _, floor in people if floor is None)
    spare = total - sum(w * (lead if floor is None else floor) for w, lead, floor in people)
    if not free_weight and spare < 0:
        return None
    # As τ rises, people leave their floors in this order.
    for start, weight in sorted((f - lead, w) for w, lead, f in people if f is not None):
        if free_weight and spare <= start * free_weight:
            break
        free_weight, spare = free_weight + weight, spare + weight * start
    level = spare / free_weight
    return [level + lead if f is None else max(f, level + lead) for _, lead, f in people]


class _EnvyGraph:
    """By how much each viewer's level per share must exceed each holder's, for no envy."""

    def __init__(self, instance: Instance, holders: Array, seen: Array) -> None:
        weights = instance.scaled_weights
        common = math.lcm(*weights)
        self._holders, self._unit = holders, common * instance.scale
        self._empty = np.setdiff1d(np.arange(len(weights)), holders)
        self._per_share = [common // weights[holder] for holder in holders]
        self._gaps = seen - seen[holders, np.arange(len(holders))]
        self._largest = max(1, int(abs(self._gaps).max(initial=0))) * common

    def least_above(self, floors: Sequence[Fraction | None]) -> list[Fraction] | None:
        """The least envy-free levels at or above the floors; None if a cycle rules out any."""
        known = [floor for floor in floors if floor is not None]
        unit = math.lcm(self._unit, *(floor.denominator for floor in known))
        step = self._largest * (unit // self._unit)
        low, high = int(min(known) * unit) - step, int(max(known) * unit)
        dtype = np.int64 if max(-low, high) + step * (len(floors) + 2) < 2**62 else object
        levels = np.array([low if f is None else int(f * unit) for f in floors], dtype)
        gaps = np.zeros((len(floors), len(self._holders) + 1), dtype)
        gaps[:, :-1] = self._gaps.astype(dtype) * np.array(self._per_share, dtype)
        gaps *= unit // self._unit
        everyone = np.arange(len(floors))
        causes = np.full(len(floors) + 1, -1)
        while True:
            # Empty bundles are all alike, so the best-off holder of one stands for them.
            others = self._holders
            if len(self._empty):
                others = np.append(others, self._empty[levels[self._empty].argmax()])
            asked = gaps[:, : len(others)] + levels[others]
            keenest = asked.argmax(axis=1)
            if not (rising := asked[everyone, keenest] > levels).any():
                return [Fraction(level, unit) for level in levels.tolist()]
            levels[rising] = asked[everyone, keenest][rising]
            causes[:-1][rising] = others[keenest[rising]]
            if _has_cycle(causes):
                return None


def _has_cycle(causes: Array) -> bool:
    """Whether following `causes` from somewhere never reaches -1, which is its last entry."""
    for _ in range(len(causes).bit_length()):
        causes = causes[causes]
    return bool((causes >= 0).any())

"""Envy and shares with money, as sums: a ratio means nothing once a side can be negative."""

import math
from fractions import Fraction

import numpy as np

from evenhand import Allocation, Instance, Verdict, Witness, join_names
from evenhand_plugins.arithmetic import Array
from evenhand_plugins.bundles import BundleTable, Trim
from evenhand_plugins.features import sign_of

_CENT = Fraction(1, 100)
_HOLDS = {
    Trim.NOTHING: "Nobody envies anyone, once shares and money are allowed for.",
    Trim.LEAST: "Any envy would end with one item set aside, whichever item.",
    Trim.MOST: "Any envy would end with one item set aside: the one that matters most.",
}


def envy_in_money(instance: Instance, allocation: Allocation, trim: Trim) -> Verdict:
    """The pair with the greatest envy. An item may be set aside, but never money."""
    assert instance.money is not None
    weights, payments = instance.scaled_weights, list(allocation.payments.values())
    unit = math.lcm(instance.scale, *(payment.denominator for payment in payments))
    cash, stretch = [int(payment * unit) for payment in payments], unit // instance.scale
    size = stretch * (
        1 + int((abs(instance.scaled) * np.array(instance.copies, np.int64)).sum(axis=1).max())
    ) + max(map(abs, cash))
    dtype = np.int64 if 4 * size * max(weights) < 2**62 else object
    sign = sign_of(instance)
    table = BundleTable(instance, allocation.owners)
    # Of those with no items, only the richest per share can be envied most.
    holders = table.holders.copy()
    if empty := [agent for agent in range(len(cash)) if not allocation.bundle(agent)]:
        holders[holders == empty[0]] = max(empty, key=lambda a: Fraction(cash[a], weights[a]))
    viewers, others = np.array(weights, dtype)[:, None], np.array(weights, dtype)[holders]
    whole, money = table.whole.astype(dtype) * (sign * stretch), np.array(cash, dtype)
    # Each gap is the envy times the other's weight.
    gaps = (whole + money[holders]) * viewers - (table.own(whole) + money[:, None]) * others
    if trim is not Trim.NOTHING:
        goods, burdens = _extremes(table, sign, trim)
        good, burden = (x.astype(dtype) * stretch for x in (goods, burdens))
        good, burden = good * viewers, burden * others
        pick = np.minimum if trim is Trim.LEAST else np.maximum
        both = (good >= 0) & (burden >= 0)
        gaps = gaps - np.maximum(np.where(both, pick(good, burden), np.maximum(good, burden)), 0)
    greatest = gaps.max(axis=0)
    column = max(range(len(holders)), key=lambda c: Fraction(int(greatest[c]), int(others[c])))
    if greatest[column] <= 0:
        return Verdict(True, text=_HOLDS[trim])
    return _envious(instance, allocation, int(gaps[:, column].argmax()), int(holders[column]), trim)


def _extremes(table: BundleTable, sign: int, trim: Trim) -> tuple[Array, Array]:
    """The good that each viewer sets aside from each bundle, and their own burden; -1 for none.

    An item worth 0 counts as a good, and a chore that costs 0 as a burden.
    """
    values = table.by_bundle * sign
    is_good, too_large = values > -(sign > 0), int(abs(values).max(initial=0)) + 1

    def extreme(sizes: Array, eligible: Array) -> Array:
        found = table.reduce(np.maximum, np.where(eligible, sizes + 1, 0)) - 1
        if trim is Trim.MOST:
            return found
        least = table.reduce(np.minimum, np.where(eligible, sizes, too_large))
        return np.where(found < 0, found, least)

    return extreme(values, is_good), table.own(extreme(-values, ~is_good) + 1) - 1


def _envious(
    instance: Instance, allocation: Allocation, agent: int, other: int, trim: Trim
) -> Verdict:
    assert instance.money is not None
    sign = sign_of(instance)
    weights = instance.weights
    names = instance.agents

    def side(holder: int, aside: int | None) -> Fraction:
        worth = instance.value(agent, allocation.bundle(holder))
        worth -= 0 if aside is None else instance.value(agent, [aside])
        return (sign * worth + allocation.payments[names[holder]]) / weights[holder]

    row, item = sign * instance.scaled[agent], None
    left, right = side(agent, None), side(other, None)
    if trim is not Trim.NOTHING:
        helps = {
            g: Fraction(int(row[g])) / weights[other]
            for g in allocation.bundle(other)
            if row[g] > -(sign > 0)
        }
        burdens = {
            g: Fraction(-int(row[g])) / weights[agent]
            for g in allocation.bundle(agent)
            if row[g] <= -(sign > 0)
        }
        helps |= burdens
        item = (min if trim is Trim.LEAST else max)(helps, key=helps.__getitem__, default=None)
        left, right = (side(agent, item), right) if item in burdens else (left, side(other, item))
    amount = (right - left) * weights[agent]
    name = None if item is None else instance.items[item]
    allowance = "" if name is None else f", even with {name} set aside"
    text = (
        f"{names[agent]} envies {names[other]}{allowance}: "
        f"{names[agent]} would need {instance.money.format(amount, up=True)} more."
    )
    if amount < _CENT * (1 + weights[agent] / weights[other]):
        text += " Rounding to cents can cause that much."
    witness = Witness(names[agent], names[other], name, sign * left, sign * right, amount=amount)
    return Verdict(False, witness=witness, text=text)


def share_in_money(instance: Instance, allocation: Allocation, holds: str) -> Verdict:
    assert instance.money is not None
    sign = sign_of(instance)
    whole = sum(instance.weights)
    shown = instance.money.format
    sides = [
        (
            sign * instance.value(agent, allocation.bundle(agent)) + payment,
            (sign * instance.value(agent) + instance.money.cash) * instance.weights[agent] / whole,
        )
        for agent, payment in enumerate(allocation.payments.values())
    ]
    agent = max(range(len(sides)), key=lambda each: sides[each][1] - sides[each][0])
    name, (got, due) = instance.agents[agent], sides[agent]
    if got >= due:
        return Verdict(True, text=holds)
    text = (
        f"{name} {'gets less' if sign > 0 else 'bears more'} than their share, by their own "
        f"{'values' if sign > 0 else 'costs'}, and would need {shown(due - got, up=True)} more."
    )
    others = [
        n for n, (has, owed) in zip(instance.agents, sides, strict=True) if has < owed and n != name
    ]
    if others:
        text += f" {join_names(others)} also {'falls' if len(others) == 1 else 'fall'} short."
    witness = Witness(name, left=sign * got, right=sign * due, amount=due - got)
    return Verdict(False, witness=witness, text=text)

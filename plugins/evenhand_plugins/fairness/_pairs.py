"""The one loop behind the envy notions: find the worst pair, and put it into words."""

import math
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache

from evenhand import (
    Allocation,
    InputError,
    Instance,
    Parameter,
    Verdict,
    Witness,
    exact_text,
    format_factor,
    format_number,
)
from evenhand_plugins.arithmetic import Array, worst_shortfall
from evenhand_plugins.bundles import BundleTable, Trim, table_of
from evenhand_plugins.fairness._money import envy_in_money

THRESHOLD = Parameter(
    "threshold",
    Fraction(1),
    "The factor that counts as holding: α ≤ 1 for goods, β ≥ 1 for chores.",
    minimum=0,
)


def factor_of(left: Fraction, right: Fraction) -> Fraction | float:
    return left / right if right else math.inf


def worst_pair(
    table: BundleTable, mine: Array, theirs: Array, trim: Trim, unit: int = 1
) -> Witness | None:
    """The pair that fails by most. `mine` and `theirs` are scaled values, times `unit`."""
    worst = worst_shortfall(*table.weighted(mine, theirs))
    if worst is None:
        return None
    instance, (agent, column) = table.instance, worst
    other = int(table.holders[column])
    item = table.item_aside(agent, other if instance.kind == "goods" else agent, trim)
    own = mine[agent, column if mine.shape[1] > 1 else 0]
    return Witness(
        instance.agents[agent],
        instance.agents[other],
        None if item is None else instance.items[item],
        _per_share(int(own), instance.scale * unit, instance.weights[agent]),
        _per_share(int(theirs[worst]), instance.scale * unit, instance.weights[other]),
    )


def _per_share(value: int, scale: int, weight: Fraction) -> Fraction:
    return Fraction(value * weight.denominator, scale * weight.numerator)


@lru_cache(maxsize=64)
def _holding(text: str) -> Verdict:
    return Verdict(True, Fraction(1), text=text)


def pair_verdict(instance: Instance, witness: Witness | None, holds: str, even: str) -> Verdict:
    """`even` is the allowance that was not enough, with `{}` for the item."""
    if witness is None:
        return _holding(holds)
    left, right, agent, other = witness.left, witness.right, witness.agent, witness.other
    assert left is not None and right is not None
    allowance = "" if witness.item is None else f", even {even.format(witness.item)}"
    mine, theirs = (instance.weights[instance.agents.index(name or "")] for name in (agent, other))
    own, coveted = left * mine, right * mine
    things = "items are worth" if instance.kind == "goods" else "chores cost"
    text = (
        f"{agent} envies {other}{allowance}: as {agent} sees it, their own {things} "
        f"{format_number(own, coveted)}, and "
        f"{other}'s{', allowing for shares,' * (mine != theirs)} "
        f"{format_number(coveted, own)}."
    )
    return Verdict(False, factor_of(left, right), witness, text)


def envy_verdict(
    instance: Instance,
    allocation: Allocation,
    trim: Trim,
    threshold: Fraction,
    holds: Mapping[str, str],
) -> Verdict:
    goods = instance.kind == "goods"
    if instance.money:
        if threshold != 1:
            raise InputError(
                "With money, envy is a sum and has no factor, so there is no threshold."
            )
        return envy_in_money(instance, allocation, trim)
    if (is_relaxed := threshold != 1) and (threshold > 1) == goods:
        raise InputError(
            f"The threshold for {instance.kind} must be {'at most' if goods else 'at least'} 1."
        )
    table = table_of(instance, allocation)
    witness = worst_pair(table, *table.sides(trim), trim)
    verdict = pair_verdict(instance, witness, holds[instance.kind], "with {} set aside")
    assert verdict.factor is not None
    if (
        verdict.holds
        or not is_relaxed
        or (verdict.factor < threshold if goods else verdict.factor > threshold)
    ):
        return verdict
    factor, limit = format_factor(verdict.factor), exact_text(threshold)
    return Verdict(True, verdict.factor, text=f"The factor {factor} meets the threshold {limit}.")

"""What is asked of every fairness notion."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from random import Random

import attrs
import numpy as np

from evenhand.engine import judge
from evenhand.errors import InputError, NotApplicableError
from evenhand.extending import DeclaredNotion
from evenhand.lab.case import Case
from evenhand.lab.conformance import cases
from evenhand.lab.conformance.prober import Draw, Prober
from evenhand.lab.conformance.report import Report
from evenhand.lab.conformance.sizes import Sizes
from evenhand.model import (
    POOL,
    SOLD,
    AdditiveInstance,
    Assignment,
    Instance,
    Verdict,
    allocate,
    fund,
    money_of,
)

_SLOW_SECONDS = 2.0
_CASES = 2000


def _judge(notion: DeclaredNotion, case: Case) -> Verdict:
    assert case.allocation is not None
    try:
        verdict = judge(case.instance, case.allocation, notion, case.parameters, _SLOW_SECONDS)
    except InputError:
        # It may refuse parameters that do not suit an instance, but never its defaults.
        if not case.parameters:
            raise
        raise NotApplicableError from None
    if verdict.holds is None:
        raise NotApplicableError
    return verdict


def _disagreement(verdict: Verdict, instance: Instance) -> str | None:
    factor, witness = verdict.factor, verdict.witness
    if factor is not None and verdict.holds != (factor == 1):
        return f"It answers {verdict.holds} with a factor of {factor}; it must hold exactly at 1."
    if factor is not None and not (0 <= factor <= 1 if instance.kind == "goods" else factor >= 1):
        return (
            f"Its factor for {instance.kind} is {factor}; that must be at most 1 for goods, "
            "at least 1 for chores. If it is for one kind alone, say so with kinds=."
        )
    if witness is None:
        return None if verdict.holds else "It fails without a witness."
    if verdict.holds:
        return "It holds, yet gives a witness of failure."
    known = {None, *instance.agents}
    if not {witness.agent, witness.other} <= known or witness.item not in (None, *instance.items):
        return "Its witness names someone or something that is not in the instance."
    if witness.left is None or witness.right is None:
        return None
    if witness.left == witness.right:
        return "The two sides of its witness are equal, so they show no failure."
    ratio = witness.left / witness.right if witness.right else math.inf
    if factor is not None and factor != ratio:
        return f"Its factor is {factor}, but its witness's sides have the ratio {ratio}."
    return None


def _agrees(notion: DeclaredNotion, case: Case) -> str | None:
    verdict = _judge(notion, case)
    if not notion.slow and verdict != _judge(notion, case):
        return "Two checks of one allocation gave different verdicts."
    # A parameter such as a threshold may let a notion hold at another factor than 1.
    return None if case.parameters else _disagreement(verdict, case.instance)


def _ignores_order(notion: DeclaredNotion, case: Case) -> str | None:
    instance, before = case.instance, _judge(notion, case)
    assert case.allocation is not None
    agents, items = (np.arange(count) for count in instance.scaled.shape)
    for what, rows, columns in (
        ("Reversing the agents", agents[::-1], items),
        ("Reversing the items", agents, items[::-1]),
        ("Rotating both agents and items", np.roll(agents, 1), np.roll(items, 1)),
    ):
        reordered = attrs.evolve(
            instance,
            agents=tuple(instance.agents[row] for row in rows),
            weights=tuple(instance.weights[row] for row in rows),
            items=tuple(instance.items[column] for column in columns),
            scaled=instance.scaled[np.ix_(rows, columns)],
            stock=tuple(instance.stock[column] for column in columns) if instance.stock else (),
        )
        after = _judge(
            notion, Case(reordered, case.parameters, allocate(reordered, case.allocation))
        )
        factors_differ = None not in (before.factor, after.factor) and before.factor != after.factor
        if before.holds != after.holds or factors_differ:
            return (
                f"{what} turns {before.holds} (factor {before.factor}) "
                f"into {after.holds} (factor {after.factor})."
            )
    return None


def _case(instance: AdditiveInstance, owners: Sequence[int], gifts: Sequence[int] = ()) -> Case:
    """With money, each agent receives their gift, and the first whatever makes the sum right."""
    amounts = [Fraction(gift) for gift in gifts or [0] * len(instance.agents)]
    amounts[0] += fund(instance, np.array(owners)) - sum(amounts)
    return Case(instance, allocation=Assignment.of(instance, owners, amounts))


def _with_settings(notion: DeclaredNotion, draw: Draw, source: Random) -> Case:
    return attrs.evolve(draw(source), parameters=cases.random_settings(source, notion.parameters))


def _allocated(notion: DeclaredNotion, sizes: Sizes, lowest: int, source: Random) -> Case:
    features = notion.supports - {"rules"}
    instance = cases.random_instance(source, sizes.draw(source), notion.kinds, features)
    lowest = POOL if instance.leftovers else lowest
    owners = [source.randint(lowest, len(instance.agents) - 1) for _ in instance.item_of]
    for position, item in enumerate(instance.item_of.tolist()):
        if instance.items[item] in money_of(instance).sale_prices and source.random() < 0.5:
            owners[position] = SOLD
    return _case(
        instance, owners, [source.randint(-9, 9) for _ in instance.agents if instance.money]
    )


def check_notion(notion: DeclaredNotion, prober: Prober) -> Report:
    agrees, complete = partial(_agrees, notion), partial(_allocated, notion, prober.sizes, 0)
    searches = [
        ("Verdict, factor and witness agree", complete, agrees),
        (
            "Reordering agents or items changes nothing",
            partial(_with_settings, notion, complete),
            partial(_ignores_order, notion),
        ),
    ]
    if not notion.slow:
        searches.append(
            (
                "Partial allocations, as the player asks",
                partial(_allocated, notion, prober.sizes, POOL),
                agrees,
            )
        )
    trials = [prober.search(*s, _CASES, 1 / (len(searches) - n)) for n, s in enumerate(searches)]
    edges = (
        _case(edge, [item * stride % len(edge.agents) for item in range(len(edge.item_of))])
        for edge in cases.edge_cases(notion.kinds, notion.supports)
        for stride in (0, 1)
    )
    return Report(notion.name, False, (*trials, prober.each("Edge cases", edges, agrees)))

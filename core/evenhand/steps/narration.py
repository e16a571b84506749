"""A step from its changes, with a plain sentence if the algorithm gave none."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from evenhand.model import POOL, SOLD, Allocation, Array, Instance
from evenhand.steps.trace import Step
from evenhand.steps.views import Question
from evenhand.wording import join_names

Moves = Sequence[tuple[int, int]]
Payments = Sequence[tuple[int, Fraction]]


def make_step(
    instance: Instance,
    line: int | None,
    text: str,
    moves: Moves = (),
    payments: Payments = (),
    question: Question | None = None,
) -> Step:
    """`moves` give each item's new entry in `owners`."""
    return Step(
        line,
        text or _describe(instance, moves, payments),
        tuple((item, owner if owner >= 0 else None) for item, owner in moves),
        question,
        sold=tuple(item for item, owner in moves if owner == SOLD),
        payments=tuple(payments),
    )


def _describe(instance: Instance, moves: Moves, payments: Payments) -> str:
    agents, fates = instance.agents, {POOL: "goes to the pool", SOLD: "is sold"}
    names = [instance.items[instance.item_of[copy]] for copy, _ in moves]
    parts = [
        f"{n} {fates.get(a) or f'goes to {agents[a]}'}"
        for n, (_, a) in zip(names, moves, strict=True)
    ]
    if money := instance.money:
        parts += [
            f"{agents[agent]} {'receives' if amount > 0 else 'pays'} {money.format(abs(amount))}"
            for agent, amount in payments
        ]
    return f"{join_names(parts, 4)}." if parts else "Nothing moves."


def changes(instance: Instance, old: Allocation, new: Allocation) -> tuple[Moves, Payments]:
    """From one allocation to another, with as few copies moved as can be."""
    leaving = arriving = np.flatnonzero(old.owners != new.owners)
    if "copies" in instance.features:
        before, after = (_numbered(instance, each.owners) for each in (old, new))
        leaving, arriving = (
            np.flatnonzero(~np.isin(before, after)),
            np.flatnonzero(~np.isin(after, before)),
        )
    amounts = enumerate(zip(old.payments.values(), new.payments.values(), strict=True))
    return (
        list(zip(leaving.tolist(), new.owners[arriving].tolist(), strict=True)),
        [(agent, now - then) for agent, (then, now) in amounts if now != then],
    )


def _numbered(instance: Instance, owners: Array) -> Array:
    """A key for each copy that says "this owner's third of this item"."""
    keys = instance.item_of * (len(instance.agents) - SOLD) + (owners - SOLD)
    order = np.argsort(keys, kind="stable")
    ranks = np.empty_like(keys)
    ranks[order] = np.arange(len(keys)) - np.searchsorted(keys[order], keys[order])
    numbered: Array = keys * len(keys) + ranks
    return numbered

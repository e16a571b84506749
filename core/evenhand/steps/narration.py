"""A step from its changes, with a plain sentence if the algorithm gave none."""

from collections.abc import Sequence
from fractions import Fraction

from evenhand.model import POOL, SOLD, Allocation, Instance, copies_moved, money_of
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
    shown = money_of(instance).format
    parts += [
        f"{agents[agent]} {'receives' if amount > 0 else 'pays'} {shown(abs(amount))}"
        for agent, amount in payments
    ]
    return f"{join_names(parts, 4)}." if parts else "Nothing moves."


def changes(instance: Instance, old: Allocation, new: Allocation) -> tuple[Moves, Payments]:
    """From one allocation to another, with as few copies moved as can be."""
    leaving, arriving = copies_moved(instance, old.owners, new.owners)
    amounts = enumerate(zip(old.payments.values(), new.payments.values(), strict=True))
    return (
        list(zip(leaving.tolist(), new.owners[arriving].tolist(), strict=True)),
        [(agent, now - then) for agent, (then, now) in amounts if now != then],
    )

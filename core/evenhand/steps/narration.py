"""A step from its changes, with a plain sentence if the algorithm gave none."""

from collections.abc import Sequence
from fractions import Fraction

from evenhand.model import POOL, SOLD, Instance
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
    parts = [f"{instance.items[i]} {fates.get(a) or f'goes to {agents[a]}'}" for i, a in moves]
    if money := instance.money:
        parts += [
            f"{agents[agent]} {'receives' if amount > 0 else 'pays'} {money.format(abs(amount))}"
            for agent, amount in payments
        ]
    return f"{join_names(parts, 4)}." if parts else "Nothing moves."

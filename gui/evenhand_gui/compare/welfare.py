"""Rough figures for comparing divisions. They are for reading, never for verdicts."""

import math
from fractions import Fraction

from evenhand.explaining import portions, statement
from evenhand.model import Allocation, Instance

_HEADINGS = {
    "goods": {
        "Nash\nwelfare": "The geometric mean, weighted by share, of the part of their total that "
        "each person gets. More is better.",
        "Worst\noff": "The least that anyone gets, as a multiple of their share. More is better.",
    },
    "chores": {
        "Total\nburden": "The sum of the parts of their totals that people bear. Less is better.",
        "Worst\noff": "The most that anyone bears, as a multiple of their share. Less is better.",
    },
}


_WITH_MONEY = {
    "Total": "What everyone ends with, by their own values, added up. More is better.",
    "Worst off": "The least that anyone ends with, scaled up from their share to the whole.",
    "Paid from\npockets": "What people pay from their own pockets, added up. Less is easier.",
}


def headings(instance: Instance) -> dict[str, str]:
    return _WITH_MONEY if instance.money else _HEADINGS[instance.kind]


def welfare_texts(instance: Instance, allocation: Allocation) -> tuple[str, ...]:
    if money := instance.money:
        accounts = statement(instance, allocation).accounts
        figures = (
            sum(each.total for each in accounts),
            min(each.total / each.share for each in accounts),
            sum(-each.cash for each in accounts if each.cash < 0),
        )
        return tuple(map(money.format, figures))
    parts = [
        (got.part, got.share) for got in portions(instance, allocation) if got.part is not None
    ]
    if not parts:
        return "–", "–"
    multiples = [float(min(part / share, Fraction(10**9))) for part, share in parts]
    if instance.kind == "chores":
        return f"{float(sum(part for part, _ in parts)):.1%}", f"{max(multiples):.2f}×"
    weight = sum(share for _, share in parts)
    mean = math.prod(float(part) ** float(share / weight) for part, share in parts)
    return f"{mean:.1%}", f"{min(multiples):.2f}×"

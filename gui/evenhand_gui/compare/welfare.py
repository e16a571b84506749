"""Rough figures for comparing divisions. They are for reading, never for verdicts."""

import math
from fractions import Fraction

from evenhand.explaining import portions
from evenhand.model import Allocation, Instance

HEADINGS = {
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


def welfare_texts(instance: Instance, allocation: Allocation) -> tuple[str, str]:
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

"""Who falls well short of their share, why, and what would help."""

from collections.abc import Iterable
from fractions import Fraction

import attrs
import numpy as np

from evenhand.explaining.choices import is_a_crowd
from evenhand.explaining.measuring import measure_of
from evenhand.model import Allocation, Instance, is_capped
from evenhand.wording import format_percent, join_names

# Less than this much of a share is well short, and so is its inverse for chores.
_NEAR = Fraction(3, 4)


@attrs.frozen
class Shortfall:
    """`person` is the worst off. `item` is the one that is too large to go round, if any."""

    person: int
    headline: str
    reason: str
    item: str | None
    way_out: str


def find_shortfall(instance: Instance, allocation: Allocation) -> Shortfall | None:
    """Where limits cap what people can get, a part of everything is no measure."""
    goods = instance.kind == "goods"
    if is_a_crowd(instance) or is_capped(instance):
        return None
    measure, reached = measure_of(instance), {}
    for agent in _suspects(instance, allocation):
        got = measure.portion(allocation, agent)
        if got.part is not None and (goods or got.part):
            reached[agent] = (got.part / got.share if goods else got.share / got.part), got
    by_need = sorted(reached, key=lambda agent: reached[agent][0])
    if not (short := [agent for agent in by_need if reached[agent][0] < _NEAR]):
        return None
    worst = reached[short[0]][1]
    headline = (
        f"{worst.name} {'gets only' if goods else 'does'} "
        f"{format_percent(worst.part or Fraction(0))} "
        f"of {'everything' if goods else 'the work'}, for a share of {format_percent(worst.share)}."
    )
    reason, item, way_out = measure.why_short(allocation, short[0], worst)
    if others := [instance.agents[agent] for agent in short[1:]]:
        falls = ("falls", "fall") if goods else ("does", "do")
        far = "well short" if goods else "far too much"
        reason = f"{join_names(others)} also {falls[len(others) > 1]} {far}. {reason}".strip()
    return Shortfall(short[0], headline, reason, item, way_out)


def _suspects(instance: Instance, allocation: Allocation) -> Iterable[int]:
    """On a plain table, floats clear those who are nowhere near falling short."""
    values, owners = instance.scaled, allocation.owners
    if instance.features or values.dtype == object or (owners < 0).any():
        return range(len(instance.agents))
    whole = sum(instance.scaled_weights)
    due = values.sum(axis=1) * np.array([weight / whole for weight in instance.scaled_weights])
    own = np.bincount(owners, values[owners, instance.item_of], len(due))
    return np.flatnonzero(
        own <= 0.8 * due if instance.kind == "goods" else due <= 0.8 * own
    ).tolist()

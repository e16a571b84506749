"""What the lessons compute."""

import itertools
import math
from collections.abc import Sequence
from fractions import Fraction

import attrs

from evenhand.engine import check, solve
from evenhand.errors import InputError
from evenhand.lab.hunting.worst_factor import EXACT_SEARCH, HUNTED_NOTION
from evenhand.model import AdditiveInstance, Allocation, Instance, Verdict, allocate

MOST_ALLOCATIONS = 4096
MOST_PLOT_ITEMS = 10


@attrs.frozen
class Judged:
    """The first of the `verdicts` is the one that it is ranked by."""

    allocation: Allocation
    verdicts: dict[str, Verdict]

    @property
    def verdict(self) -> Verdict:
        return next(iter(self.verdicts.values()))


def _unfairness(verdict: Verdict) -> Fraction | float:
    """0 for a factor of 1, growing for both kinds; infinite for a failure with no factor."""
    if verdict.factor is None:
        return 0 if verdict.holds else math.inf
    return verdict.factor - 1 if verdict.factor > 1 else 1 - verdict.factor


def every_allocation(instance: Instance, notions: Sequence[str]) -> list[Judged]:
    """Fairest first."""
    agents, items = instance.scaled.shape
    if agents ** min(items, 64) > MOST_ALLOCATIONS:
        raise InputError(
            f"This table has more than {MOST_ALLOCATIONS:,} divisions, too many to list."
        )
    everything = itertools.product(range(agents), repeat=items)
    allocations = [allocate(instance, owners) for owners in everything]
    judged = [Judged(each, {n: check(instance, each, n) for n in notions}) for each in allocations]
    return sorted(judged, key=lambda entry: _unfairness(entry.verdict))


def best_by_weight(instance: AdditiveInstance) -> dict[Fraction, Judged]:
    """The best division at each weight of the first of two people, closest around the worst."""
    if len(instance.agents) != 2 or len(instance.items) > MOST_PLOT_ITEMS:
        raise InputError(f"The plot needs two people, and at most {MOST_PLOT_ITEMS} items.")
    points: dict[Fraction, Judged] = {}
    centre, reach = Fraction(1, 2), 49
    for step in (Fraction(1, 100), Fraction(1, 1000), Fraction(1, 10_000)):
        for weight in (centre + step * offset for offset in range(-reach, reach + 1)):
            if weight not in points:
                weighted = attrs.evolve(instance, weights=(weight, 1 - weight))
                best = solve(weighted, EXACT_SEARCH, time_limit=60).allocation
                points[weight] = Judged(best, {HUNTED_NOTION: check(weighted, best, HUNTED_NOTION)})
        centre, reach = worst_weight(points), 9
    return dict(sorted(points.items()))


def worst_weight(points: dict[Fraction, Judged]) -> Fraction:
    return max(points, key=lambda weight: _unfairness(points[weight].verdict))

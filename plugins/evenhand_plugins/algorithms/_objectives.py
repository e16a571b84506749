"""What each search's `optimal` means, stated naively so that `plugin check` can test it."""

import math
from fractions import Fraction

from evenhand import Allocation, Instance, NotApplicableError
from evenhand_plugins.bundles import BundleTable, Trim
from evenhand_plugins.features import is_capped, sign_of


def _parts(instance: Instance, allocation: Allocation) -> list[tuple[Fraction, int]]:
    """Of their own total, with their weight, for those who value anything."""
    return [
        (instance.value(agent, allocation.bundle(agent)) / instance.value(agent), weight)
        for agent, weight in enumerate(instance.scaled_weights)
        if instance.value(agent)
    ]


def nash_welfare(instance: Instance, allocation: Allocation) -> tuple[int, Fraction]:
    powers = [part**weight for part, weight in _parts(instance, allocation) if part]
    return len(powers), math.prod(powers, start=Fraction(1))


def standings(instance: Instance, allocation: Allocation) -> list[Fraction]:
    sign = sign_of(instance)
    return sorted(sign * part / weight for part, weight in _parts(instance, allocation))


def wefx_grade(instance: Instance, allocation: Allocation) -> Fraction:
    return BundleTable(instance, allocation.owners).grade(Trim.LEAST)


def fairness_level(instance: Instance, allocation: Allocation) -> tuple[Fraction, Fraction, bool]:
    if is_capped(instance):
        raise NotApplicableError
    table = BundleTable(instance, allocation.owners)
    one_item = table.grade(Trim.MOST)
    return one_item, table.grade(Trim.LEAST) * (one_item == 1), table.grade(Trim.NOTHING) == 1

"""The exact test that every candidate passes before it is believed."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

from evenhand import Instance
from evenhand_plugins.arithmetic import Array
from evenhand_plugins.bundles import BundleTable, Trim
from evenhand_plugins.features import is_capped
from evenhand_plugins.quotas.envy import worst_complaint
from evenhand_plugins.quotas.legality import first_waste
from evenhand_plugins.search.goals import Goal


class Grades:
    """For goods under quotas, envy is of what one could hold, and no goal is met with waste."""

    def __init__(self, instance: Instance, owners: Array) -> None:
        self._instance, self._owners = instance, owners
        self._known: dict[Trim, Fraction] = {}

    @cached_property
    def _table(self) -> BundleTable:
        return BundleTable(self._instance, self._owners)

    @cached_property
    def _is_wasteful(self) -> bool:
        return self._instance.leftovers and first_waste(self._instance, self._owners) is not None

    def of(self, trim: Trim) -> Fraction:
        if trim not in self._known:
            if is_capped(self._instance):
                worst, _ = worst_complaint(self._instance, self._owners, trim)
                self._known[trim] = Fraction(worst.have, worst.need) if worst else Fraction(1)
            else:
                self._known[trim] = self._table.grade(trim)
        return self._known[trim]

    def meet(self, goals: Sequence[Goal]) -> bool:
        return all(not self._is_wasteful and goal.accepts(self.of(goal.trim)) for goal in goals)


def meets(instance: Instance, owners: Array, goals: Sequence[Goal]) -> bool:
    return Grades(instance, owners).meet(goals)

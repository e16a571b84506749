"""What every agent sees in every bundle: the table behind all the envy notions and searches."""

from enum import Enum
from fractions import Fraction

import numpy as np

from evenhand import Allocation, Instance
from evenhand_plugins.arithmetic import Array, times, whole_numbers, worst_shortfall

_MOST_KEPT = 10_000


class Trim(Enum):
    """Which item is set aside before bundles are compared: WEF, WEFX and WEF1 in turn."""

    NOTHING = "nothing"
    LEAST = "least"
    MOST = "most"


def holdings(instance: Instance, owners: Array) -> tuple[Array, Array, Array]:
    """Each holder, item and count of copies, by holder and then by item."""
    held, items = owners >= 0, max(1, len(instance.items))
    cells, counts = np.unique(owners[held] * items + instance.item_of[held], return_counts=True)
    return cells // items, cells % items, counts


def totals(instance: Instance) -> Array:
    """Each agent's scaled value for everything, copies included."""
    values = instance.scaled
    sums: Array = (
        values * np.array(instance.copies) if "copies" in instance.features else values
    ).sum(axis=1)
    return sums


class BundleTable:
    """Scaled values with a row per agent and a column per bundle.

    Empty bundles are all alike, so one column stands for them. That keeps the table no larger
    than the instance when agents outnumber items.
    """

    def __init__(self, instance: Instance, owners: Array) -> None:
        self.instance = instance
        self.owners = owners
        self.weights = whole_numbers(instance.scaled_weights)
        agents = len(instance.agents)
        if "copies" in instance.features:
            holders, items, counts = holdings(instance, owners)
        else:
            items = owners.argsort(kind="stable")[np.count_nonzero(owners < 0) :]
            holders, counts = owners[items], None
        sizes = np.bincount(holders, minlength=agents)
        (self._filled,) = sizes.nonzero()
        self._starts = holders.searchsorted(self._filled)
        self.by_bundle = instance.scaled.take(items, axis=1)
        self._is_full = len(self._filled) == agents
        self.holders = (
            self._filled if self._is_full else np.sort(np.append(self._filled, sizes.argmin()))
        )
        self.whole = self.reduce(
            np.add, self.by_bundle if counts is None else self.by_bundle * counts
        )

    def reduce(self, operation: np.ufunc, entries: Array) -> Array:
        """Fold entries, laid out as `by_bundle` is, over each bundle; 0 for an empty one."""
        if self._is_full:
            return operation.reduceat(entries, self._starts, axis=1, dtype=self.by_bundle.dtype)
        table = np.zeros((len(self.weights), len(self.holders)), self.by_bundle.dtype)
        if len(self._filled):
            columns = np.searchsorted(self.holders, self._filled)
            table[:, columns] = operation.reduceat(entries, self._starts, axis=1)
        return table

    def aside(self, trim: Trim) -> Array:
        """The value of the item set aside from each bundle."""
        if trim is Trim.NOTHING:
            return np.zeros_like(self.whole)
        return self.reduce(np.minimum if trim is Trim.LEAST else np.maximum, self.by_bundle)

    def own(self, table: Array) -> Array:
        """Each agent's entry for their own bundle, as a column."""
        if self._is_full:
            return table.diagonal()[:, None]
        own = np.zeros((len(self.weights), 1), table.dtype)
        own[self.holders, 0] = table[self.holders, np.arange(len(self.holders))]
        return own

    def item_aside(self, viewer: int, holder: int, trim: Trim) -> int | None:
        bundle = self.instance.item_of[self.owners == holder]
        if trim is Trim.NOTHING or not len(bundle):
            return None
        values = self.instance.scaled[viewer, bundle]
        return int(bundle[values.argmin() if trim is Trim.LEAST else values.argmax()])

    def sides(self, trim: Trim) -> tuple[Array, Array]:
        """Each agent's own side and the other side of the envy inequality, before weights."""
        trimmed = self.whole if trim is Trim.NOTHING else self.whole - self.aside(trim)
        if self.instance.kind == "goods":
            return self.own(self.whole), trimmed
        return self.own(trimmed), self.whole

    def weighted(self, mine: Array, theirs: Array) -> tuple[Array, Array]:
        """The two sides cross-multiplied by weights: first the one that should be the larger."""
        heaviest = max(self.instance.scaled_weights)
        left = times(mine, self.weights if self._is_full else self.weights[self.holders], heaviest)
        right = times(theirs, self.weights[:, None], heaviest)
        return (left, right) if self.instance.kind == "goods" else (right, left)

    def grade(self, trim: Trim) -> Fraction:
        """The factor for goods and its reciprocal for chores, so that 1 is best for both."""
        have, need = self.weighted(*self.sides(trim))
        worst = worst_shortfall(have, need)
        return Fraction(1) if worst is None else Fraction(int(have[worst]), int(need[worst]))


_latest: list[BundleTable] = []


def table_of(instance: Instance, allocation: Allocation) -> BundleTable:
    """Notions are asked one after another about one allocation, so a small table is kept."""
    for table in _latest[:]:
        if table.instance is instance and table.owners is allocation.owners:
            return table
    table = BundleTable(instance, allocation.owners)
    is_safe = instance.scaled.size <= _MOST_KEPT and not allocation.owners.flags.writeable
    _latest[:] = [table] * is_safe
    return table

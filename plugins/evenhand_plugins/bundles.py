"""What every agent sees in every bundle: the table behind all the envy notions and searches."""

from enum import Enum
from fractions import Fraction

import numpy as np

from evenhand import Instance
from evenhand_plugins.arithmetic import Array, times, whole_numbers, worst_shortfall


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
        holders, items, counts = holdings(instance, owners)
        self._filled, self._starts = np.unique(holders, return_index=True)
        self.by_bundle = np.take(instance.scaled, items, axis=1)
        empty = np.ones(len(instance.agents), dtype=bool)
        empty[self._filled] = False
        self.holders = np.sort(np.append(self._filled, np.flatnonzero(empty)[:1]))
        self.whole = self.reduce(
            np.add, self.by_bundle * counts if len(counts) < counts.sum() else self.by_bundle
        )

    def reduce(self, operation: np.ufunc, entries: Array) -> Array:
        """Fold entries, laid out as `by_bundle` is, over each bundle; 0 for an empty one."""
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
        trimmed = self.whole - self.aside(trim)
        if self.instance.kind == "goods":
            return self.own(self.whole), trimmed
        return self.own(trimmed), self.whole

    def weighted(self, mine: Array, theirs: Array) -> tuple[Array, Array]:
        """The two sides cross-multiplied by weights: first the one that should be the larger."""
        left = times(mine, self.weights[self.holders][None, :])
        right = times(theirs, self.weights[:, None])
        return (left, right) if self.instance.kind == "goods" else (right, left)

    def grade(self, trim: Trim) -> Fraction:
        """The factor for goods and its reciprocal for chores, so that 1 is best for both."""
        have, need = self.weighted(*self.sides(trim))
        worst = worst_shortfall(have, need)
        return Fraction(1) if worst is None else Fraction(int(have[worst]), int(need[worst]))

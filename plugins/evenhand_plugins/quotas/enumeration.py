"""Exact search over every valid table of counts, for small instances."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from evenhand import Instance, bounds
from evenhand_plugins.arithmetic import Array
from evenhand_plugins.bundles import Trim
from evenhand_plugins.features import is_capped
from evenhand_plugins.quotas.envy import coveted
from evenhand_plugins.quotas.legality import (
    NOTHING,
    Legality,
    offers,
    owners_of,
    padded,
    signed_values,
)
from evenhand_plugins.search.enumeration import Enumeration
from evenhand_plugins.search.goals import Clock, Goal

# Divisions times agents times items, and different bundles times agents.
MOST_CELLS = 1_500_000
_MOST_VIEWS = 1500


def valid_counts(instance: Instance) -> Array | None:
    """`[division, agent, item]`, with early items to early agents first. None if too many."""
    limits, (agents, items) = bounds(instance), instance.scaled.shape
    most = MOST_CELLS // (agents * max(agents, items, len(limits.members)))
    if agents * items > 200 or limits.caps.max(initial=0) > most:
        return None
    counts = np.zeros((1, agents, items), np.int32)
    for item, agent in np.ndindex(items, agents):
        options = np.arange(int(limits.caps[agent, item]), int(limits.floors[agent, item]) - 1, -1)
        given = counts[:, :, item].sum(axis=1)[:, None] + options
        later = (
            0 if instance.leftovers else limits.copies[item] - limits.caps[agent + 1 :, item].sum()
        )
        room = limits.most[agent] - limits.loads(counts[:, agent])
        room = room[:, limits.members[:, item]].min(axis=1)[:, None]
        rows, choices = np.nonzero(
            (later <= given) & (given <= limits.copies[item]) & (options <= room)
        )
        if len(rows) > most or len(rows) * len(options) > 20 * most:
            return None
        counts = counts[rows]
        counts[:, agent, item] = options[choices]
    valid: Array = counts[(limits.loads(counts) >= limits.least).all(axis=(1, 2))].astype(np.int64)
    return valid


def wasteful(instance: Instance, counts: Array, spare: Array) -> Array:
    """For each of many divisions, whether someone could gain from a spare copy."""
    legality, values = Legality(instance), signed_values(instance)
    found, items = np.zeros(len(counts), dtype=bool), np.arange(counts.shape[2])
    for agent in range(counts.shape[1]):
        bundles, which = np.unique(counts[:, agent], axis=0, return_inverse=True)
        tempting = np.zeros(bundles.shape, dtype=bool)
        table = np.zeros(values.shape, np.int64)
        for row, bundle in enumerate(padded(bundles)):
            table[agent], given = bundle, offers(bundle[None])[1]
            legal = legality.exchanges(table, np.full(len(given), agent), given, items)
            tempting[row] = (legal & (values[agent, :NOTHING] > values[agent, given][:, None])).any(
                axis=0
            )
        found |= (tempting[which.ravel()] & (spare > 0)).any(axis=1)
    return found


class CountEnumeration(Enumeration):
    def __init__(self, instance: Instance, clock: Clock, counts: Array) -> None:
        super().__init__(instance, clock)
        self._counts = counts
        flat = counts.reshape(len(counts) * len(self._agents), len(instance.items))
        self._bundles, which = np.unique(flat, axis=0, return_inverse=True)
        self._bundle_of = which.reshape(counts.shape[:2]).T

    @property
    def is_small(self) -> bool:
        return (
            not is_capped(self._instance) or len(self._bundles) * len(self._agents) <= _MOST_VIEWS
        )

    def _owners(self, number: int) -> Array:
        return owners_of(self._instance, self._counts[number])

    def _by_division(self, by_bundle: Array) -> Array:
        table: Array = by_bundle[self._bundle_of].transpose(0, 2, 1)
        return table

    def _fold(self, operation: np.ufunc, neutral: int) -> Array:
        values, held = self._instance.scaled[None], self._bundles[:, None, :]
        entries = values * held if operation is np.add else np.where(held > 0, values, neutral)
        return self._by_division(operation.reduce(entries, axis=2, initial=neutral))

    def _envied(self, trim: Trim) -> Array:
        if not is_capped(self._instance):
            return self._table(trim)
        if trim not in self._coveted:
            values, items = self._instance.scaled, np.arange(self._bundles.shape[1])
            worths = [
                [
                    values[viewer, coveted(self._instance, viewer, bundle, trim)[0]].sum()
                    for viewer in range(len(values))
                ]
                for bundle in (np.repeat(items, counts).tolist() for counts in self._bundles)
            ]
            self._coveted[trim] = self._by_division(
                np.array(worths, values.dtype).reshape(-1, len(values))
            )
        return self._coveted[trim]

    @cached_property
    def _coveted(self) -> dict[Trim, Array]:
        return {}

    @cached_property
    def _wasteful(self) -> Array:
        spare = bounds(self._instance).copies - self._counts.sum(axis=1)
        return wasteful(self._instance, self._counts, spare)

    def _meeting(self, goals: Sequence[Goal]) -> Array:
        numbers = super()._meeting(goals)
        return numbers[~self._wasteful[numbers]] if goals and self._instance.leftovers else numbers

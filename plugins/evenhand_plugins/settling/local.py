"""Moves and swaps of items, each judged with its best payments. Callers test what it returns."""

import numpy as np

from evenhand import bounds
from evenhand_plugins.arithmetic import Array
from evenhand_plugins.quotas.legality import counts_of, padded
from evenhand_plugins.search.goals import Clock
from evenhand_plugins.settling.appraisal import appraise
from evenhand_plugins.settling.ledger import SOLD, Ledger
from evenhand_plugins.settling.settlements import Aim
from evenhand_plugins.settling.starts import large_items, other_starts

_CELLS_PER_STEP = 30_000
_FEWEST_TRIED, _MOST_TRIED = 12, 400
_DRAWN_PER_TRIED = 6
_STEPS_BEFORE_A_SHAKE = 12
_WALKS_AT_ONCE = 3
_MOST_FLOAT = 1e300


def suits_local_search(ledger: Ledger) -> bool:
    span = ledger.size * ledger.common * ledger.whole**2 * ledger.agents
    return ledger.items > 0 and span < _MOST_FLOAT and ledger.agents**2 <= 10 * _CELLS_PER_STEP


Merit = tuple[float, ...]


class LocalSearch:
    """Work is counted in steps, so the same seed always takes the same path.

    An exchange is two slots and their new owners. The last slot is empty, and makes a swap a move.
    """

    def __init__(self, ledger: Ledger, aim: Aim, clock: Clock, seed: int) -> None:
        self._ledger, self._aim, self._clock = ledger, aim, clock
        self._random = np.random.default_rng(seed)
        self._bids = np.zeros((len(ledger.bids), ledger.items + 1))
        self._bids[:, :-1] = ledger.bids
        self._tried = int(np.clip(_CELLS_PER_STEP // ledger.agents**2, _FEWEST_TRIED, _MOST_TRIED))
        # A step on a large table counts as several.
        self._step_cost = max(1, self._tried * ledger.agents**2 // _CELLS_PER_STEP)
        self.large = large_items(ledger)
        self._walks: list[tuple[Merit, Array]] = []

    def _merits(self, tables: Array) -> Array:
        """For each table, a column of figures to be made small, the first before the others."""
        ledger, aim = self._ledger, self._aim
        seen, fund = tables[:SOLD, :SOLD], tables[SOLD, SOLD] + ledger.cash
        judged = appraise(ledger, seen, fund, aim is not Aim.ANY, ledger.limits)
        figures = [-judged.worst / judged.over, -judged.total, judged.pockets / judged.over]
        if aim is Aim.LEAST_PAID:
            unpaid = appraise(ledger, seen, fund, True, dict.fromkeys(range(ledger.agents), 0))
            figures = [unpaid.fault, -unpaid.worst / unpaid.over, -unpaid.total]
        return np.array([judged.fault, *figures])

    def _table(self, owners: Array) -> Array:
        table = np.zeros((len(self._bids), len(self._bids)))
        np.add.at(table, owners, self._bids[:, :-1].T)
        return table.T

    def _exchanges(self, owners: Array, options: Array, pairs: Array) -> tuple[Array, ...]:
        """A sample of legal exchanges: half of them those that lose least of the total."""
        count, empty = self._tried * _DRAWN_PER_TRIED, self._ledger.items
        rows, given = pairs[:, self._random.integers(pairs.shape[1], size=count)]
        taker, giver = self._ledger.owner_of_row[rows], owners[given]
        by_owner = np.argsort(owners, kind="stable")
        first, last = (np.searchsorted(owners[by_owner], taker, side) for side in ("left", "right"))
        taken = by_owner[
            np.minimum(self._random.integers(first, np.maximum(last, first + 1)), empty - 1)
        ]
        swaps = (last > first) & options[giver, taken] & (self._random.random(count) < 0.6)
        taken = np.where(swaps, taken, empty)
        bids = self._bids
        loss = bids[giver, given] - bids[taker, given] + bids[taker, taken] - bids[giver, taken]
        real = np.flatnonzero(
            (giver != taker) & self._within_quotas(owners, given, taken, giver, taker)
        )
        cheapest = real[np.argsort(loss[real], kind="stable")[: self._tried // 2]]
        kept = np.append(cheapest, real[: self._tried // 2])
        return given[kept], taken[kept], giver[kept], taker[kept]

    def _within_quotas(
        self, owners: Array, given: Array, taken: Array, giver: Array, taker: Array
    ) -> Array:
        ledger, within = self._ledger, np.ones(len(given), dtype=bool)
        if ledger.instance.quotas:
            limits = bounds(ledger.instance)
            loads, sets = limits.loads(counts_of(ledger.instance, owners)), padded(limits.members).T
            change = sets[taken].astype(np.int64) - sets[given]
            for holders, sign in ((giver, 1), (taker, -1)):
                people = np.maximum(holders, 0)
                within &= (holders < 0) | ledger.keeps_quotas(loads[people] + sign * change, people)
        return within

    def _placed(self, owners: Array) -> tuple[Merit, Array]:
        return tuple(self._merits(self._table(owners)[:, :, None])[:, 0]), owners

    def improve(self, known: Array, options: Array, steps: int) -> Array:
        """Walk on from the most promising places so far, `known` among them, and give the best."""
        if not self._walks and self._clock.time_left() > 0:
            starts = other_starts(self._ledger, known, self.large if self._ledger.limits else [])
            legal = (
                s
                for s in starts
                if options[s, np.arange(len(s))].all() and self._ledger.is_sound(s)
            )
            self._walks = list(map(self._placed, legal))
        self._keep_the_best([self._placed(known), *self._walks])
        # The others keep their large items where they are, or they would only rejoin the first.
        held_fast = options.copy()
        held_fast[:, self.large] = False
        self._keep_the_best(
            [
                self._walk(owners, held_fast if place else options, steps // (place + 1))
                for place, (_, owners) in enumerate(self._walks[:_WALKS_AT_ONCE])
            ]
            + self._walks[_WALKS_AT_ONCE:]
        )
        return self._walks[0][1]

    @property
    def placings(self) -> list[Array]:
        """The best allocation so far for each way to place the large items."""
        return [owners for _, owners in self._walks]

    def try_from(self, start: Array, options: Array, steps: int) -> Array:
        if self._ledger.is_sound(start):
            self._keep_the_best([self._walk(start, options, steps), *self._walks])
        return self._walks[0][1] if self._walks else start

    def _keep_the_best(self, walks: list[tuple[Merit, Array]]) -> None:
        """One for each way to place the large items, best first."""
        by_placing: dict[bytes, tuple[Merit, Array]] = {}
        for walk in sorted(walks, key=lambda each: each[0]):
            by_placing.setdefault(walk[1][self.large].tobytes(), walk)
        self._walks = list(by_placing.values())

    def _walk(self, start: Array, options: Array, steps: int) -> tuple[Merit, Array]:
        pairs = np.array(np.nonzero(options & (options.sum(axis=0) > 1)))
        owners, table = start.copy(), self._table(start)
        merit = best_merit = self._placed(start)[0]
        best, idle = start, 0
        for _ in range(steps // self._step_cost if pairs.size else 0):
            if self._clock.time_left() <= 0:
                break
            given, taken, giver, taker = self._exchanges(owners, options, pairs)
            if not len(given):
                continue
            each, change = np.arange(len(given)), self._bids[:, taken] - self._bids[:, given]
            tables = np.repeat(table[:, :, None], len(given), axis=2)
            tables[:, giver, each] += change
            tables[:, taker, each] -= change
            merits = self._merits(tables)
            choice = np.lexsort(merits[::-1])[0]
            idle += 1
            if idle % _STEPS_BEFORE_A_SHAKE == 0:
                choice = self._random.integers(len(given))
            elif tuple(merits[:, choice]) > merit:
                continue
            owners[given[choice]] = taker[choice]
            if taken[choice] < len(owners):
                owners[taken[choice]] = giver[choice]
            if tuple(merits[:, choice]) < merit:
                idle = 0
            table, merit = tables[:, :, choice], tuple(merits[:, choice])
            if merit < best_merit:
                best, best_merit = owners.copy(), merit
        return best_merit, best

"""The best settlement of a small instance, from a look at every allocation."""

import math
from fractions import Fraction

import numpy as np

from evenhand import bounds
from evenhand_plugins.arithmetic import Array
from evenhand_plugins.features import has_limits
from evenhand_plugins.quotas.enumeration import wasteful
from evenhand_plugins.search.goals import Clock, OutOfTimeError
from evenhand_plugins.settling.appraisal import Appraisal, appraise
from evenhand_plugins.settling.ledger import POOL, SOLD, Ledger
from evenhand_plugins.settling.settlements import Aim, Settlement, settle

# Allocations times agents cubed. Python integers cost many times as much as int64.
MOST_CELLS = 6_000_000
_OBJECT_COST = 20


def is_enumerable(ledger: Ledger) -> bool:
    cells = max(ledger.agents**3, ledger.agents * ledger.items * has_limits(ledger.instance)) * (
        1 if ledger.fits_int64 else _OBJECT_COST
    )
    choices = float(np.log(ledger.options.sum(axis=0)).sum())
    return choices < 40 and math.exp(choices) * max(cells, 30) <= MOST_CELLS


class Enumeration:
    """Allocations are numbered so that, on a tie, early items go to early agents."""

    def __init__(self, ledger: Ledger, clock: Clock) -> None:
        self._ledger, self._clock = ledger, clock
        dtype = np.int64 if ledger.fits_int64 else object
        bids, is_open = ledger.bids.astype(dtype), ledger.options.sum(axis=0) > 1
        self._fixed = np.where(is_open, -1, ledger.owner_of_row[ledger.options.argmax(axis=0)])
        self._options = {
            item: ledger.owner_of_row[ledger.options[:, item]]
            for item in np.flatnonzero(is_open).tolist()
        }
        # The last two rows and columns are for what is sold or left, as in the ledger.
        table = np.zeros((len(bids), len(bids), 1), dtype)
        table[:SOLD, :SOLD, 0] = ledger.seen(self._fixed)
        table[SOLD, SOLD, 0] = int(ledger.held(self._fixed)[SOLD])
        for item, options in reversed(self._options.items()):
            added = np.zeros((len(bids), len(bids), len(options), 1), dtype)
            added[:, options, np.arange(len(options)), 0] = bids[:, item, None]
            table = (added + table[:, :, None, :]).reshape(len(bids), len(bids), -1)
        self._seen, self._fund = table[:SOLD, :SOLD], table[SOLD, SOLD] + ledger.cash
        self._numbers = np.arange(len(self._fund))
        if has_limits(ledger.instance):
            self._numbers = self._sound_numbers()
            self._seen, self._fund = self._seen[..., self._numbers], self._fund[self._numbers]

    def _sound_numbers(self) -> Array:
        instance, owners = self._ledger.instance, self._owners_of(self._numbers)
        counts = owners[:, None, :] == np.arange(self._ledger.agents)[:, None]
        kept = np.flatnonzero(self._ledger.keeps_quotas(bounds(instance).loads(counts)).all(axis=1))
        if instance.leftovers and len(kept):
            kept = kept[~wasteful(instance, counts[kept].astype(np.int64), owners[kept] == POOL)]
        return kept

    def _owners_of(self, numbers: Array) -> Array:
        owners = np.tile(self._fixed, (len(numbers), 1))
        for item, options in reversed(self._options.items()):
            numbers, choices = np.divmod(numbers, len(options))
            owners[:, item] = options[choices]
        return owners

    def _owners(self, place: int) -> Array:
        owners: Array = self._owners_of(self._numbers[[place]])[0]
        return owners

    def _appraise(self, aim: Aim, limits: dict[int, int]) -> Appraisal:
        if self._clock.time_left() <= 0:
            raise OutOfTimeError
        return appraise(self._ledger, self._seen, self._fund, aim is not Aim.ANY, limits)

    def best(self, aim: Aim) -> Settlement | None:
        """None is proof that there is none."""
        if aim is Aim.LEAST_PAID:
            return self._least_paid()
        return self._best_of(self._appraise(aim, self._ledger.limits), aim)

    def _best_of(self, appraisal: Appraisal, aim: Aim) -> Settlement | None:
        numbers = np.flatnonzero(appraisal.fault == 0)
        if not len(numbers):
            return None
        ones = np.ones_like(appraisal.over)
        for tops, bottoms in (
            (appraisal.worst, appraisal.over),
            (appraisal.total, ones),
            (-appraisal.pockets, appraisal.over),
        ):
            numbers = numbers[_greatest_ratios(tops[numbers], bottoms[numbers])]
        return settle(self._ledger, self._owners(numbers[0]), aim, self._clock)

    def _least_paid(self) -> Settlement | None:
        ledger, aim = self._ledger, Aim.LEAST_PAID
        unpaid = self._appraise(aim, dict.fromkeys(range(ledger.agents), 0))
        best = self._best_of(unpaid, aim)
        if best is None:
            numbers = np.flatnonzero(self._appraise(aim, ledger.limits).fault == 0)
            # A sum from a pocket makes up for at most whole / weight times itself of the shortage.
            shortage = unpaid.fault[numbers] * min(ledger.weights)
            bounds = np.maximum(shortage, -self._fund[numbers] * ledger.whole * ledger.common)
            unit = ledger.whole * ledger.common * ledger.unit
            by_total = np.argsort(-unpaid.total[numbers], kind="stable")
            for place in by_total[np.argsort(bounds[by_total], kind="stable")]:
                if best and Fraction(int(bounds[place]), unit) >= best.pockets:
                    break
                found = settle(ledger, self._owners(numbers[place]), aim, self._clock)
                if self._clock.time_left() <= 0:
                    break
                best = found if found and found.beats(best, aim) else best
        if self._clock.time_left() <= 0:
            raise OutOfTimeError
        return best


def _greatest_ratios(tops: Array, bottoms: Array) -> Array:
    """Where top / bottom is greatest, exactly. There are few different bottoms."""
    greatest = max(Fraction(int(tops[bottoms == b].max()), int(b)) for b in set(bottoms.tolist()))
    at: Array = tops * greatest.denominator == bottoms * greatest.numerator
    return at

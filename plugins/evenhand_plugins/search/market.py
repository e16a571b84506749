"""The fractional division of greatest Nash welfare: a start for the search, and a bound on it."""

import math

import attrs
import numpy as np

from evenhand import Instance
from evenhand_plugins.arithmetic import Array
from evenhand_plugins.search.goals import Clock
from evenhand_plugins.search.utilities import float_shares, float_values

_MOST_ROUNDS, _FEWEST_ROUNDS = 400, 12
_CELLS = 60_000_000
_WHOLE, _TRIFLING = 0.9, 0.1
# Far more than the error of the floats, so that the bound is a true one.
_SAFETY = 1e-9


@attrs.frozen(eq=False)
class Market:
    """`parts[agent, item]` is what each spends on an item's copies, and -1 where they may not."""

    parts: Array
    _log_bound: float
    _values: Array
    _budgets: Array

    def rounded(self, instance: Instance) -> Array:
        """Split items, dearest first, go to whichever of their buyers has spent most in vain."""
        bids = np.maximum(self.parts, 0).astype(np.float64)
        owners: Array = self.parts.argmax(axis=0)[instance.item_of]
        prices, copies = bids.sum(axis=0), np.array(instance.copies, np.int64)
        split = np.flatnonzero(bids.max(axis=0) < _WHOLE * prices)
        owed, ends = np.zeros(len(bids)), np.cumsum(copies)
        for item in split[np.argsort(-(prices / copies)[split], kind="stable")].tolist():
            buyers = np.flatnonzero(bids[:, item] > _TRIFLING * bids[:, item].max())
            for copy in range(ends[item] - copies[item], ends[item]):
                owed += bids[:, item] / copies[item]
                owners[copy] = buyers[owed[buyers].argmax()]
                owed[owners[copy]] -= prices[item] / copies[item]
        return owners

    def shortfall(self, counts: Array) -> float:
        """At most this part of the best Nash welfare is lacking. 1 if someone has nothing."""
        own = (self._values * counts).sum(axis=1)[self._budgets > 0]
        if not own.all():
            return 1.0
        reached = float(self._budgets[self._budgets > 0] @ np.log(own))
        return max(0.0, 1 - math.exp(reached - self._log_bound - _SAFETY))


def solve_market(instance: Instance, clock: Clock) -> Market | None:
    """Everyone spends their share, and bids next time in proportion to what each good gave them."""
    values = float_values(instance) * instance.allowed
    lots = values * np.array(instance.copies, np.int64)
    buying = lots.any(axis=1)
    if not buying.any() or ((values > 0) != ((instance.scaled > 0) & instance.allowed)).any():
        return None
    budgets = float_shares(instance) * buying
    budgets /= budgets.sum()
    quick = lots.astype(np.float32)
    bids = quick * (budgets / np.maximum(lots.sum(axis=1), 1e-300)).astype(np.float32)[:, None]
    bound, spend = math.inf, budgets.astype(np.float32)
    for number in range(int(np.clip(_CELLS // values.size, _FEWEST_ROUNDS, _MOST_ROUNDS))):
        if clock.time_left() <= 0:
            return None
        # Bids are kept off zero, where floats are slow and a good could never be taken up again.
        bids += 1e-20
        bids /= bids.sum(axis=0)
        bids *= quick
        own = np.maximum(bids.sum(axis=1), 1e-30)
        bids *= (spend / own)[:, None]
        if number % 8 == 3:
            bound = min(bound, _dual_bound(lots, budgets, own.astype(np.float64)))
    return Market(np.where(instance.allowed, bids, -1), bound, values, budgets)


def _dual_bound(lots: Array, budgets: Array, own: Array) -> float:
    """Any rates give a bound on the weighted sum of logarithms; budget over utility is the best."""
    buying = budgets > 0
    prices = (lots * (budgets / own)[:, None]).max(axis=0)
    return math.log(prices.sum()) + float(budgets[buying] @ np.log(own[buying]))

"""The pursuit of one aim: the best settlement so far, and how much of it is proved."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from itertools import islice, product

from evenhand_plugins.arithmetic import Array
from evenhand_plugins.search.goals import Clock, OutOfTimeError
from evenhand_plugins.search.or_tools import CP_SAT, OrTools, solve_model
from evenhand_plugins.settling.enumeration import Enumeration, is_enumerable
from evenhand_plugins.settling.ledger import SOLD, Ledger
from evenhand_plugins.settling.local import LocalSearch, suits_local_search
from evenhand_plugins.settling.model import SettlementModel, suits_solver
from evenhand_plugins.settling.relaxation import Relaxation, suits_relaxation
from evenhand_plugins.settling.settlements import Aim, Settlement, settle
from evenhand_plugins.settling.starts import best_bids

_MOST_PLACINGS = 12
_DIVES_AT_ONCE = 3
_MARGINS = (0, 1, 0.05, 0.2)


def _dives(placings: list[Array]) -> Iterator[tuple[Array, float]]:
    """Every placing with every margin, the likeliest first."""
    pairs = sorted(product(range(len(placings)), range(len(_MARGINS))), key=sum)
    return ((placings[placing], _MARGINS[margin]) for placing, margin in pairs)


class Means:
    """What the pursuits of one run share."""

    def __init__(self, ledger: Ledger, clock: Clock, seed: int) -> None:
        self.ledger, self.clock, self.seed = ledger, clock, seed
        self.tools = OrTools(clock)
        self.start = best_bids(ledger, clock)
        self.enumerates = is_enumerable(ledger)

    @cached_property
    def enumeration(self) -> Enumeration:
        return Enumeration(self.ledger, self.clock)

    @cached_property
    def relaxation(self) -> Relaxation:
        return Relaxation(self.ledger, self.tools, self.clock)

    @property
    def has_relaxation(self) -> bool:
        ledger = self.ledger
        return not self.enumerates and suits_relaxation(ledger) and suits_local_search(ledger)

    @property
    def has_solver(self) -> bool:
        return suits_solver(self.ledger) and not self.tools.trouble


class Pursuit:
    """`proved` counts the aim's criteria that are settled. All, with no `best`: there is none."""

    def __init__(self, means: Means, aim: Aim) -> None:
        self._means, self._ledger, self.aim = means, means.ledger, aim
        self.best: Settlement | None = None
        self._dives: Iterator[tuple[Array, float]] | None = None
        self.proved, self._criteria = 0, 1 if aim is Aim.LEAST_PAID else 3

    @property
    def is_done(self) -> bool:
        return self.proved == self._criteria

    @property
    def is_at_the_top(self) -> bool:
        """Whether the total is the greatest, and shared exactly by weight: nothing beats that."""
        ledger = self._ledger
        return self.best is not None and self.best.worst * ledger.whole == ledger.greatest_total

    @property
    def _options(self) -> Array:
        tied = self.is_at_the_top and self.aim is not Aim.LEAST_PAID
        return self._ledger.top_options if tied else self._ledger.options

    def consider(self, owners: Array) -> bool:
        """Whether these bundles, with their best payments, are the best so far."""
        found = settle(
            self._ledger, self._ledger.without_waste(owners), self.aim, self._means.clock
        )
        if found is None or not found.beats(self.best, self.aim):
            return False
        self.best = found
        self._apply_bounds()
        return True

    def _apply_bounds(self) -> None:
        ledger, best = self._ledger, self.best
        assert best is not None
        sales = sum(max(0, price) for price in ledger.bids[SOLD].tolist())
        least_paid = max(Fraction(0), Fraction(-ledger.cash - sales, ledger.unit))
        if self.aim is Aim.LEAST_PAID:
            self.proved = int(best.pockets == least_paid)
            return
        if self.is_at_the_top:
            self.proved = max(self.proved, 2)
            least_paid = max(least_paid, ledger.least_pockets_at_the_top())
        if self.proved == 1 and best.total == ledger.greatest_total:
            self.proved = 2
        if self.proved == 2 and best.pockets == least_paid:
            self.proved = 3

    @cached_property
    def _local(self) -> LocalSearch:
        return LocalSearch(self._ledger, self.aim, self._means.clock, self._means.seed)

    def wander(self, steps: int) -> bool:
        """Whether moves and swaps found a better settlement."""
        if self.is_done or self._means.enumerates or not suits_local_search(self._ledger):
            return False
        known = self._means.start if self.best is None else self.best.owners
        return self.consider(self._local.improve(known, self._options, steps))

    def round_a_relaxation(self, steps: int) -> bool:
        """Whether splitting the small items, and then rounding, led to a better settlement."""
        before, means = self.best, self._means
        if self.is_done or self.is_at_the_top or self.aim is Aim.ANY or not means.has_relaxation:
            return False
        large = self._local.large
        with suppress(OutOfTimeError):
            if self._dives is None:
                placings = self._local.placings[:_MOST_PLACINGS] or [means.start]
                placings.sort(key=lambda owners: -means.relaxation.promise(owners, large))
                self._dives = _dives(placings)
            for owners, margin in islice(self._dives, _DIVES_AT_ONCE):
                start = means.relaxation.rounded(owners, large, margin)
                self.consider(self._local.try_from(start, self._options, steps))
        return self.best is not before

    def search_exactly(self, effort: float) -> bool:
        """Whether exact search found a better settlement. It may prove something either way."""
        before = self.best
        with suppress(OutOfTimeError):
            if self._means.enumerates and not self.is_done:
                found = self._means.enumeration.best(self.aim)
                self.best = before if found is None or not found.beats(before, self.aim) else found
                self.proved = self._criteria
            while not self.is_done and self._means.has_solver and effort > 0:
                effort = self._ask_the_solver(effort)
        return self.best is not before

    def _ask_the_solver(self, effort: float) -> float:
        """Find something better, or settle one criterion. Returns the effort left."""
        tools, clock = self._means.tools, self._means.clock
        model = SettlementModel(
            tools.load(CP_SAT), self._ledger, self.aim, self._options, self.best, self.proved, clock
        )
        while True:
            solver, spent = solve_model(tools, model.cp, effort)
            effort -= spent
            if solver is None:
                self.proved = self._criteria if self.best is None else self.proved + 1
                if self.best is not None and not self.is_done:
                    self._apply_bounds()
                return effort
            if self.consider(owners := model.owners_in(solver)):
                return effort
            if clock.time_left() <= 0:
                raise OutOfTimeError
            model.exclude(owners)

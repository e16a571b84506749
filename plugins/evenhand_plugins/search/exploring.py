"""The ways to a good allocation that prove nothing. All that they return is tested exactly."""

import math
from collections.abc import Sequence
from functools import cached_property

from evenhand import InfeasibleError, Instance, NotApplicableError, laid_out, solve
from evenhand_plugins.algorithms.reverse_picking import reverse_picking
from evenhand_plugins.algorithms.weighted_picking import weighted_picking
from evenhand_plugins.arithmetic import Array
from evenhand_plugins.features import has_counts, has_limits
from evenhand_plugins.quotas.legality import counts_of, owners_of
from evenhand_plugins.quotas.local import CountSearch
from evenhand_plugins.quotas.starts import first_counts, has_copies_in_bulk, without_waste
from evenhand_plugins.search.engine import Engine
from evenhand_plugins.search.goals import Clock, Goal
from evenhand_plugins.search.grading import meets
from evenhand_plugins.search.local import LocalSearch
from evenhand_plugins.search.market import Market, solve_market
from evenhand_plugins.search.matching import best_matching
from evenhand_plugins.search.nash import Nash
from evenhand_plugins.search.objective import Welfare
from evenhand_plugins.search.utilities import utilities

_MOST_LAID_OUT = 4_000_000
_MOST_SHAKEN_AT_FIRST = 200


def first_division(instance: Instance, engine: Engine) -> tuple[Array, str]:
    picking = weighted_picking if instance.kind == "goods" else reverse_picking
    text = f"{picking.title} gives a first division."
    if not has_counts(instance):
        return solve(instance, picking).allocation.owners, text
    if (counts := first_counts(instance, picking)) is not None:
        return owners_of(instance, counts), text
    answer = engine.find((), math.inf)
    if answer.owners is not None:
        counts = without_waste(instance, counts_of(instance, answer.owners))
        return owners_of(instance, counts), "Exact search finds a first division."
    if answer.proved:
        raise InfeasibleError(
            "No division can meet all the quotas at once. Loosen one of those that share items."
        )
    raise NotApplicableError(
        "No division that meets all the quotas was found in the time, though one may exist. "
        f"Allow more time, or loosen one that shares items with another. {engine.trouble}".strip()
    )


class Explorer:
    def __init__(self, instance: Instance, welfare: Welfare, clock: Clock, seed: int) -> None:
        self._instance, self._welfare, self._clock, self._seed = instance, welfare, clock, seed
        self._top: Array | None = None
        self._tried_from_the_top: set[tuple[Goal, ...]] = set()

    @cached_property
    def _separate(self) -> Instance | None:
        """The instance as separate items, if its copies are few and nothing limits them."""
        instance = self._instance
        too_many = (
            has_copies_in_bulk(instance)
            or len(instance.agents) * len(instance.item_of) > _MOST_LAID_OUT
        )
        if has_limits(instance) or (has_counts(instance) and (too_many or instance.pinned)):
            return None
        return laid_out(instance)

    @cached_property
    def local(self) -> LocalSearch | CountSearch:
        if self._separate is None:
            return CountSearch(self._instance, self._welfare, self._clock, self._seed)
        return LocalSearch(self._separate, self._welfare, self._clock, self._seed)

    @cached_property
    def _market(self) -> Market | None:
        return (
            solve_market(self._instance, self._clock) if isinstance(self._welfare, Nash) else None
        )

    def shortfall(self, owners: Array) -> float:
        """A proved bound on the part of the best Nash welfare that is lacking; else 1."""
        market = self.__dict__.get("_market")
        return 1.0 if market is None else float(market.shortfall(counts_of(self._instance, owners)))

    def is_better(self, new: Array, old: Array) -> bool:
        return self._welfare.better(utilities(self._instance, new), utilities(self._instance, old))

    def reach(
        self, owners: Array, goals: Sequence[Goal], steps: int, price: float = 0
    ) -> Array | None:
        owners = self.local.repair(owners, goals, steps, price) if goals else owners
        return owners if meets(self._instance, owners, goals) else None

    def from_the_top(self, owners: Array, goals: tuple[Goal, ...], steps: int) -> Array | None:
        """Start from about the most efficient allocation, and give up what the goals ask."""
        if goals in self._tried_from_the_top:
            return None
        self._tried_from_the_top.add(goals)
        if self._top is None:
            if self._separate is not None:
                if self._market is None or len(self._instance.item_of) < len(self._instance.agents):
                    return None
                owners = self._market.rounded(self._instance)
            self._top = self.local.climb(owners, ())
        return self.reach(
            self._top,
            goals,
            min(steps, 150 + 3 * len(self._instance.agents)),
            self.local.first_price,
        )

    def improve(self, best: Array, goals: tuple[Goal, ...], steps: int, number: int) -> Array:
        """The best that one round's `steps` find. With none, only a matching is tried."""

        def keep_the_better(proposal: Array | None) -> None:
            nonlocal best
            if (
                proposal is not None
                and self.is_better(proposal, best)
                and meets(self._instance, proposal, goals)
            ):
                best = proposal

        if number == 0 and self._separate is not None:
            keep_the_better(best_matching(self._separate, self._clock))
        if not steps:
            return best
        local = self.local
        keep_the_better(self.from_the_top(best, goals, steps))
        keep_the_better(local.climb(best, goals))
        last_step = local.steps_taken + (
            steps if number or len(best) < _MOST_SHAKEN_AT_FIRST else 0
        )
        while local.steps_taken < last_step and self._clock.time_left() > 0:
            owners = self.reach(
                local.climb(local.shake(best), ()), goals, steps // 2, local.price()
            )
            keep_the_better(local.climb(owners, goals) if goals and owners is not None else owners)
        return best

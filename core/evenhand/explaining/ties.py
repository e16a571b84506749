"""Telling when only the order of the people decided who got what."""

from collections.abc import Callable
from fractions import Fraction
from itertools import combinations

import attrs
import numpy as np

from evenhand.explaining.choices import is_a_crowd
from evenhand.explaining.viewpoints import Eyes
from evenhand.model import Allocation, Array, Assignment, Instance, broken_terms

_MOST_VALUES, _MOST_VALUES_FOR_TWINS = 20_000, 200_000
MOST_TRIED = 6


@attrs.frozen
class Tie:
    """`item` is the one that the order decided, if that is known."""

    text: str
    item: int | None = None
    # Equal bids go by who can best afford the item, so lots might change nothing.
    is_for_lots: bool = True


class Ties:
    def __init__(
        self, instance: Instance, allocation: Allocation, eyes: Callable[[Allocation, int], Eyes]
    ) -> None:
        self._instance, self._allocation, self._eyes = instance, allocation, eyes
        size = max(instance.scaled.size, len(instance.item_of))
        self._is_small = size <= _MOST_VALUES and not is_a_crowd(instance)

    def find(self) -> Tie | None:
        return self._between_equals() if self._is_small else self._between_twins()

    def _between_equals(self) -> Tie | None:
        instance, allocation = self._instance, self._allocation
        for first, second in combinations(range(len(instance.agents)), 2):
            theirs = np.flatnonzero(np.isin(allocation.owners, (first, second)))
            if not len(theirs) or not self._are_level(first, second):
                continue
            valued = (instance.scaled[[first, second]] != 0).any(axis=0)
            for other in self._swaps(first, second, theirs):
                changed = (allocation.counts != other.counts).any(axis=0)
                if changed[valued].any() and self._is_as_good(other):
                    item = int(
                        max(np.flatnonzero(changed), key=lambda i: abs(instance.scaled[first, i]))
                    )
                    verb = "gets" if instance.kind == "goods" else "does"
                    return Tie(
                        f"{instance.agents[first]} and {instance.agents[second]} have an equal "
                        f"claim, so only their order in the list decided who {verb} "
                        f"{instance.items[item]}.",
                        item,
                    )
        return None

    def _between_twins(self) -> Tie | None:
        """Among many people, only those who gave the very same answers are compared."""
        instance, bundle, owners = self._instance, self._allocation.bundle, self._allocation.owners
        if instance.scaled.size > _MOST_VALUES_FOR_TWINS:
            return None
        first_like: dict[object, int] = {}
        tried, names, rows = 0, instance.agents, map(tuple, instance.scaled.tolist())
        for agent, answers in enumerate(zip(instance.weights, rows, strict=True)):
            if (twin := first_like.setdefault(answers, agent)) == agent:
                continue
            if instance.value(agent, bundle(agent)) != instance.value(twin, bundle(twin)):
                swapped = np.where(np.isin(owners, (agent, twin)), agent + twin - owners, owners)
                if not broken_terms(instance, Assignment.of(instance, swapped)):
                    return Tie(
                        f"{names[twin]} and {names[agent]} gave the same answers, so only their "
                        "order in the list decided who fares better."
                    )
                if (tried := tried + 1) == MOST_TRIED:
                    break
        return None

    def _are_level(self, first: int, second: int) -> bool:
        return self._instance.weights[first] == self._instance.weights[second]

    def _swaps(self, first: int, second: int, theirs: Array) -> list[Allocation]:
        """Of all that the two have. `theirs` are its places in `owners`."""
        owners, cash = self._allocation.owners.copy(), list(self._allocation.payments.values())
        owners[theirs] = first + second - owners[theirs]
        cash[first], cash[second] = cash[second], cash[first]
        return [Assignment.of(self._instance, owners, cash)]

    def _fortune(self, allocation: Allocation, agent: int) -> Fraction:
        value = self._instance.value
        return value(agent, allocation.bundle(agent)) / (value(agent) or 1)

    def _is_as_good(self, other: Allocation) -> bool:
        instance, people = self._instance, range(len(self._instance.agents))

        def fortunes(division: Allocation) -> object:
            each = sorted((instance.weights[a], self._fortune(division, a)) for a in people)
            return each, sum(paid for paid in division.payments.values() if paid < 0)

        def envy(division: Allocation) -> list[int]:
            eyes = [self._eyes(division, agent) for agent in people]
            return sorted(each.envy(holder) for each in eyes for holder in people)

        return (
            fortunes(self._allocation) == fortunes(other)
            and not broken_terms(instance, other)
            and envy(self._allocation) == envy(other)
        )

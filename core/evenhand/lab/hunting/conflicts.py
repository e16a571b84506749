"""Hunting for an instance on which no allocation meets some notions, whichever they are."""

import threading
import time
from collections.abc import Callable, Sequence
from fractions import Fraction
from random import Random
from typing import Any, cast

import attrs
import numpy as np

from evenhand.engine import ctrl_c_sets, judge, parse_request, validate_request
from evenhand.errors import InputError, NotApplicableError, PluginError
from evenhand.extending import Checker, checked_time_limit, registry
from evenhand.lab.case import Case
from evenhand.lab.conformance.cases import random_instance
from evenhand.lab.hunting.worst_factor import HUNTED_NOTION, checked_size, hunt_worst_factor
from evenhand.lab.listing import allocations
from evenhand.lab.shrinking import shrink_case
from evenhand.lab.watching import Follower
from evenhand.model import KINDS, AdditiveInstance, Allocation, Instance, Kind

_STEPS_PER_NUMBER = 6
_FRESH_DRAWS = 40
_SLOW_SECONDS = 2.0
_SHRINK_SECONDS = 10.0
_Request = tuple[Checker, dict[str, str]]


@attrs.frozen
class Conflict:
    """`instance` is None if none was found. `meeting` counts allocations for each notion."""

    instance: AdditiveInstance | None
    tried: int
    allocations: int = 0
    meeting: tuple[int, ...] = ()


class _Counter:
    """Counts the allocations that meet every notion. One that is unsettled counts as meeting."""

    def __init__(self, notions: Sequence[str | Checker], progress: Callable[[Any], None]) -> None:
        self._requests = [(registry().notions.get(n), p) for n, p in map(parse_request, notions)]
        self._quick_first = sorted(self._requests, key=lambda request: request[0].slow)
        self._progress = progress
        self._listed: dict[tuple[int, ...], list[Allocation]] = {}
        self.tried = 0

    def _may_meet(
        self, instance: AdditiveInstance, allocation: Allocation, requests: Sequence[_Request]
    ) -> bool:
        try:
            verdicts = (
                judge(instance, allocation, *request, _SLOW_SECONDS) for request in requests
            )
            return all(verdict.holds is not False for verdict in verdicts)
        except NotApplicableError:
            return True

    def count(
        self, instance: AdditiveInstance, most: float, stop: Callable[[], bool]
    ) -> int | None:
        """None once it passes `most`, or is stopped. Those that met are tried first next time."""
        self._progress(Case(instance))
        self.tried += 1
        if (shape := instance.scaled.shape) not in self._listed:
            self._listed[shape] = list(allocations(instance))
        listed, met = self._listed[shape], 0
        for place, allocation in enumerate(listed):
            if stop():
                return None
            if self._may_meet(instance, allocation, self._quick_first):
                listed[met], listed[place] = allocation, listed[met]
                if (met := met + 1) > most:
                    return None
        return met

    def confirmed(self, instance: AdditiveInstance) -> Conflict:
        """Judged afresh, with each notion apart."""
        table = np.array(
            [
                [self._may_meet(instance, allocation, [request]) for request in self._requests]
                for allocation in allocations(instance)
            ]
        )
        if table.all(axis=1).any():
            raise PluginError("A notion gave two verdicts on one allocation, so no find is sure.")
        return Conflict(instance, self.tried, len(table), tuple(table.sum(axis=0).tolist()))


def _nudged(instance: AdditiveInstance, source: Random) -> AdditiveInstance:
    values, weights = instance.scaled.copy(), list(instance.weights)
    agent, item = source.randrange(len(weights)), source.randint(-1, values.shape[1] - 1)
    if item < 0:
        weight = weights[agent] + source.choice([-2, -1, 1, 2, int(weights[agent])])
        weights[agent] = min(max(weight, Fraction(1)), Fraction(100))
    else:
        near = values[agent, item] + source.choice([-3, -1, -1, 1, 1, 3])
        like = source.choice([*values[agent], *values[:, item]])
        values[agent, item] = max(0, source.choice([near, near, like, 0, source.randint(0, 30)]))
    return attrs.evolve(instance, scaled=values, weights=tuple(weights))


def _descend(
    counter: _Counter,
    draw: Callable[[], AdditiveInstance],
    source: Random,
    stop: Callable[[], bool],
) -> AdditiveInstance | None:
    """From the best of some fresh draws, walk to instances that no more allocations satisfy."""
    best, fewest = draw(), float("inf")
    for step in range(_FRESH_DRAWS + _STEPS_PER_NUMBER * best.scaled.size):
        instance = draw() if step < _FRESH_DRAWS else _nudged(best, source)
        if (count := counter.count(instance, fewest - (step < _FRESH_DRAWS), stop)) is not None:
            best, fewest = instance, count
        if fewest == 0 or stop():
            break
    return best if fewest == 0 else None


def find_conflict(
    notions: Sequence[str | Checker],
    kind: Kind,
    agents: int,
    items: int,
    time_limit: float,
    seed: int,
    cancel: threading.Event | None = None,
    progress: Callable[[Any], None] = lambda _: None,
) -> Conflict:
    checked_size(agents, items, seed)
    if not notions or kind not in KINDS:
        raise InputError("A hunt needs at least one notion, and goods or chores.")
    for notion in notions:
        validate_request(notion, kind)
    deadline = time.monotonic() + checked_time_limit(time_limit)
    cancel = cancel or threading.Event()
    counter, source = _Counter(notions, progress), Random(seed)
    found: AdditiveInstance | None = None

    def stop() -> bool:
        return cancel.is_set() or time.monotonic() > deadline

    with ctrl_c_sets(cancel):
        if list(notions) == [HUNTED_NOTION]:
            find = hunt_worst_factor(
                kind, agents, items, time_limit, seed, progress, any_failure=True, cancel=cancel
            )
            counter.tried = find.tried
            if find.verdict.holds:
                return Conflict(None, counter.tried)
            found = cast(AdditiveInstance, find.result.instance)
        while found is None and not stop():
            progress(f"{counter.tried:,} instances tried")
            found = _descend(
                counter, lambda: random_instance(source, (agents, items), [kind]), source, stop
            )
        if found is None:
            return Conflict(None, counter.tried)
        progress("Shrinking the find")
        tried, deadline = counter.tried, time.monotonic() + _SHRINK_SECONDS
        small = shrink_case(Case(found), lambda case: counter.count(case.instance, 0, stop) == 0)
    titled = attrs.evolve(small.instance, title=f"Found by a hunt, seed {seed}")
    return attrs.evolve(counter.confirmed(titled), tried=tried)


def hunt(
    *notions: str | Checker,
    agents: int,
    items: int,
    kind: Kind = "goods",
    time_limit: float = 10,
    seed: int = 0,
) -> Instance | None:
    """An instance of at most this size on which no allocation meets all the notions.

    It is shrunk, and confirmed on every allocation. None means only that none was found in time.
    """
    with Follower(lambda _: None) as follower:
        return find_conflict(
            notions, kind, agents, items, time_limit, seed, None, follower
        ).instance

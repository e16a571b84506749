"""Listing every allocation of a small instance, and asking which meet some notions."""

from collections.abc import Iterator
from itertools import chain, combinations_with_replacement, product

import numpy as np

from evenhand.engine import check, parse_request, validate_request
from evenhand.errors import InputError, NotApplicableError
from evenhand.extending import Checker
from evenhand.model import (
    POOL,
    Allocation,
    AllocationLike,
    Assignment,
    Instance,
    as_instance,
    broken_terms,
)


def meets(instance: Instance, allocation: AllocationLike, *notions: str | Checker) -> bool | None:
    """Whether all the notions hold. None if none fails, and a slow one ran out of time.

    A name may carry parameters, as in "wefx:threshold=0.9".
    """
    if any(isinstance(notion, list | tuple) for notion in notions):
        raise InputError("Give each notion as an argument of its own, and not in a list.")
    answer: bool | None = True
    for notion, parameters in map(parse_request, notions):
        holds = check(instance, allocation, notion, time_limit=None, **parameters).holds
        if holds is False:
            return False
        answer = answer and holds
    return answer


def allocations(instance: Instance, *notions: str | Checker) -> Iterator[Allocation]:
    """Every allocation that keeps the instance's terms, and meets any notions that are named."""
    instance = as_instance(instance)
    if instance.money:
        raise NotApplicableError("With money, payments can be any sums, so they cannot be listed.")
    for notion in notions:
        validate_request(notion, instance.kind)
    return (each for each in _legal(instance) if _surely_meets(instance, each, notions))


def _legal(instance: Instance) -> Iterator[Allocation]:
    spare = [POOL] * instance.leftovers
    ways = (
        combinations_with_replacement([*np.flatnonzero(allowed).tolist(), *spare], copies)
        for allowed, copies in zip(instance.allowed.T, instance.copies, strict=True)
    )
    for holders in product(*ways):
        allocation = Assignment.of(instance, list(chain.from_iterable(holders)))
        if not (instance.features and broken_terms(instance, allocation)):
            yield allocation


def _surely_meets(
    instance: Instance, allocation: Allocation, notions: tuple[str | Checker, ...]
) -> bool:
    if (answer := meets(instance, allocation, *notions)) is None:
        raise InputError(f"A slow notion could not settle {allocation!r}, so the list is unknown.")
    return answer

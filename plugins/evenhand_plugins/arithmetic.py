"""Exact arithmetic on arrays of whole numbers: int64 where it is safe, Python integers beyond."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

_INT64_ROOM = 2**62
_FLOAT_SLACK = 1e-9
_FEW = 40


def whole_numbers(numbers: Iterable[int]) -> Array:
    listed = list(numbers)
    return np.array(listed, np.int64 if max(map(abs, listed), default=0) < _INT64_ROOM else object)


def _largest(numbers: Array) -> Any:
    # On a small array, this takes a fifth of the time of max().
    return numbers.item(numbers.argmax()) if numbers.size else 0


def times(numbers: Array, factor: Array | int, largest: int | None = None) -> Array:
    """The product of non-negative numbers, with room left to add two such products.

    `largest` is the largest factor, if that is known.
    """
    if type(factor) is int and (int(_largest(numbers)) + 1) * factor < _INT64_ROOM:
        return numbers * factor
    factors = factor if isinstance(factor, np.ndarray) else whole_numbers([factor])
    if int(_largest(numbers)) * (largest or int(_largest(factors))) >= _INT64_ROOM:
        numbers, factors = numbers.astype(object), factors.astype(object)
    product: Array = numbers * factors
    return product


def least_ratio(tops: Array, bottoms: Array) -> int:
    """The first position with the least top/bottom. Every bottom is positive."""
    if len(tops) <= _FEW:
        best, top, bottom = 0, tops.tolist(), bottoms.tolist()
        for place in range(1, len(top)):
            if top[place] * bottom[best] < top[best] * bottom[place]:
                best = place
        return best
    positions = np.arange(len(tops))
    if tops.dtype != object and bottoms.dtype != object:
        estimates = tops / bottoms
        positions = positions[estimates <= estimates.min() * (1 + _FLOAT_SLACK)]
    while len(positions) > 1:
        first, second = positions[:-1:2], positions[1::2]
        second_wins = times(tops[second], bottoms[first]) < times(tops[first], bottoms[second])
        winners = np.where(second_wins, second, first)
        positions = np.append(winners, positions[2 * len(winners) :])
    return int(positions[0])


def worst_shortfall(have: Array, need: Array) -> tuple[int, ...] | None:
    """The index at which `have` is the least part of `need`, or None if it is never short."""
    short = (have < need).nonzero()
    if not len(short[0]):
        return None
    worst = least_ratio(have[short], need[short])
    return tuple(int(axis[worst]) for axis in short)


def logarithms(numbers: Array) -> Array:
    """Natural logarithms as floats, of whole numbers of any size; -inf for 0."""
    if numbers.dtype == object and numbers.max(initial=0) > 1e300:
        logs = [math.log(number) if number else -math.inf for number in numbers.flat]
        return np.array(logs).reshape(numbers.shape)
    with np.errstate(divide="ignore"):
        result: Array = np.log(numbers.astype(np.float64))
    return result

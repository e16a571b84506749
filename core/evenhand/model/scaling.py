"""Turning a table of numbers into whole numbers over one denominator, with nothing rounded."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import chain
from typing import Any

import numpy as np

from evenhand.errors import InputError
from evenhand.model.exact import exact_text, to_exact
from evenhand.model.limits import MAX_DENOMINATOR_BITS, MAX_TABLE_BITS
from evenhand.model.protocols import Array

_INT64_ROOM = 2**62
_FLOAT_DIGITS = 15
_PLAIN_DECIMAL = str.maketrans("", "", "0123456789.-")

NEGATIVE = (
    "is negative; values are 0 or more, and so are the costs of chores. "
    "Turning money on allows a negative value, such as a loan (--money)"
)

Place = Callable[[int, int], str]


def to_value(cell: object, signed: bool = False) -> Fraction:
    """One cell of a table of values."""
    value = to_exact(cell)
    if value < 0 and not signed:
        raise InputError(f"{exact_text(value)} {NEGATIVE}")
    return value


def to_weight(cell: object) -> Fraction:
    weight = to_exact(cell)
    if weight <= 0:
        raise InputError(f"it must be more than 0, not {exact_text(weight)}")
    return weight


def scale_table(
    rows: Array | Sequence[Sequence[Any]], place: Place, signed: bool
) -> tuple[Array, int]:
    """The whole numbers and their denominator. `place` names a cell for an error message."""
    array = rows if isinstance(rows, np.ndarray) else _as_array(rows)
    quick = None if array is None else _scale_array(array, signed)
    return in_lowest_terms(*(quick or _scale_cells(rows, place, signed)))


def in_lowest_terms(scaled: Array, scale: int) -> tuple[Array, int]:
    """The one form of a table: the least denominator, and int64 wherever sums cannot overflow."""
    common = scale
    for row in scaled:
        if common == 1 or not row.size:
            break
        common = math.gcd(common, int(np.gcd.reduce(row)))
    if not scaled.size or (common == scale > 1 and not scaled.any()):
        return np.zeros(scaled.shape, np.int64), 1
    if common > 1:
        scaled, scale = scaled // common, scale // common
    fits = max(int(scaled.max()), -int(scaled.min())) * scaled.shape[1] < _INT64_ROOM or (
        max(sum(map(abs, row.tolist())) for row in scaled) < _INT64_ROOM
    )
    return np.array(scaled, dtype=np.int64 if fits else object, order="C"), scale


def widened_for(scaled: Array, copies: tuple[int, ...]) -> Array:
    """The table in int64 only if a row's sum over all the copies cannot overflow."""
    counts = np.array(copies or [1] * scaled.shape[1], dtype=object)
    fits = int(abs(scaled).max(initial=0)) * counts.sum() < _INT64_ROOM or (
        max((abs(row) * counts).sum() for row in scaled) < _INT64_ROOM
    )
    return scaled.astype(np.int64 if fits else object, copy=False)


def _as_array(rows: Sequence[Sequence[Any]]) -> Array | None:
    """The rows as a numeric array, where that provably changes no value."""
    types = set(map(type, chain.from_iterable(rows)))
    try:
        if types <= {int}:
            return np.array(rows, dtype=np.int64)
        if types <= {int, float}:
            return np.array(rows, dtype=np.float64)
        if types == {str} and all(_are_short_decimals(row) for row in rows):
            return np.array([list(map(float, row)) for row in rows])
    except (OverflowError, ValueError):
        pass
    return None


def _are_short_decimals(row: Sequence[str]) -> bool:
    return max(map(len, row)) <= _FLOAT_DIGITS and not "".join(row).translate(_PLAIN_DECIMAL)


def _scale_array(array: Array, signed: bool) -> tuple[Array, int] | None:
    if not array.size:
        return np.zeros(array.shape, np.int64), 1
    if array.dtype.kind not in "biuf" or array.dtype.itemsize > 8:
        return None
    if not (lowest := array.min()) >= 0 and not (signed and lowest > -_INT64_ROOM):
        return None
    if array.dtype.kind != "f":
        return array, 1
    # A decimal this short survives the trip through a float, so it is the one that prints.
    digits = np.finfo(array.dtype).precision
    wide, largest = array.astype(np.float64, copy=False), max(float(array.max()), -float(lowest))
    for places in range(_FLOAT_DIGITS + 1):
        scale = 10**places
        if not largest * scale < 10**digits:
            break
        for part in (slice(1), slice(None)):
            whole = np.rint(wide[part] * scale)
            if not np.array_equal((whole / scale).astype(array.dtype, copy=False), array[part]):
                break
        else:
            return whole.astype(np.int64), scale
    return None


def _scale_cells(
    rows: Array | Sequence[Sequence[Any]], place: Place, signed: bool
) -> tuple[Array, int]:
    table: list[list[Fraction]] = []
    known: dict[str, Fraction] = {}
    for agent, row in enumerate(rows):
        table.append([])
        for item, cell in enumerate(row):
            try:
                if not isinstance(cell, str):
                    value = to_value(cell, signed)
                elif cell in known:
                    value = known[cell]
                else:
                    value = known[cell] = to_value(cell, signed)
            except InputError as error:
                raise InputError(f"{place(agent, item)}: {error}.") from None
            table[-1].append(value)
    cells = sum(map(len, table))
    scale = common_denominator({value.denominator for row in table for value in row}, cells)
    scaled = [[value.numerator * (scale // value.denominator) for value in row] for row in table]
    return np.array(scaled, dtype=object), scale


def common_denominator(denominators: set[int], cells: int) -> int:
    scale = 1
    for denominator in denominators:
        scale = math.lcm(scale, denominator)
        if scale.bit_length() > min(MAX_DENOMINATOR_BITS, MAX_TABLE_BITS // cells):
            raise InputError(
                "The table has too many unrelated fractions to compute with exactly. "
                "Round them to decimals."
            )
    return scale

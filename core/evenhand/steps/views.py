"""The pictures that an algorithm can show while it runs. They are data; players draw them."""

from collections.abc import Iterable
from typing import Any

import attrs


def _tuple(entries: Iterable[Any]) -> tuple[Any, ...]:
    return tuple(entries)


def _rows(rows: Iterable[Iterable[Any]]) -> tuple[tuple[Any, ...], ...]:
    return tuple(map(tuple, rows))


def _positions(positions: Iterable[int]) -> tuple[int, ...]:
    return tuple(map(int, positions))


def _edges(edges: Iterable[Iterable[int]]) -> tuple[tuple[int, int], ...]:
    return tuple((int(start), int(end)) for start, end in edges)


@attrs.frozen
class TableView:
    """Rows under column headings, with some rows marked."""

    title: str
    columns: tuple[Any, ...] = attrs.field(converter=_tuple)
    rows: tuple[tuple[Any, ...], ...] = attrs.field(converter=_rows)
    marked: tuple[int, ...] = attrs.field(default=(), converter=_positions)


@attrs.frozen
class PilesView:
    """Labelled piles of things, with some piles marked."""

    title: str
    labels: tuple[Any, ...] = attrs.field(converter=_tuple)
    piles: tuple[tuple[Any, ...], ...] = attrs.field(converter=_rows)
    marked: tuple[int, ...] = attrs.field(default=(), converter=_positions)


@attrs.frozen
class SequenceView:
    """Things in a row, with some marked. `cut` draws a line after that many of them."""

    title: str
    entries: tuple[Any, ...] = attrs.field(converter=_tuple)
    marked: tuple[int, ...] = attrs.field(default=(), converter=_positions)
    cut: int | None = attrs.field(default=None, converter=attrs.converters.optional(int))


@attrs.frozen
class GraphView:
    """Agents and arrows to highlight in the envy graph."""

    agents: tuple[int, ...] = attrs.field(default=(), converter=_positions)
    edges: tuple[tuple[int, int], ...] = attrs.field(default=(), converter=_edges)


View = TableView | PilesView | SequenceView | GraphView


@attrs.frozen
class Question:
    """Asks a student to foresee a step: which row of the TableView shown as `table` gets marked.

    The first column names each choice and the last is its score. Equal scores are equally right.
    """

    prompt: str = attrs.field(converter=str)
    table: str = attrs.field(converter=str)

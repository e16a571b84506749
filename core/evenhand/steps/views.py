"""The pictures that an algorithm can show while it runs. They are data; players draw them."""

import math
from collections.abc import Iterable
from typing import Any

import attrs


def _tuple(entries: Iterable[Any]) -> tuple[Any, ...]:
    return tuple(entries)


def _texts(entries: Iterable[Any]) -> tuple[str, ...]:
    return tuple(map(str, entries))


def _rows(rows: Iterable[Iterable[Any]]) -> tuple[tuple[Any, ...], ...]:
    return tuple(map(tuple, rows))


def _positions(positions: Iterable[int]) -> tuple[int, ...]:
    return tuple(map(int, positions))


def _edges(edges: Iterable[Iterable[int]]) -> tuple[tuple[int, int], ...]:
    return tuple((int(start), int(end)) for start, end in edges)


def _size(number: Any) -> float:
    try:
        size = float(number)
    except OverflowError:
        size = 1e300
    if not 0 <= size < math.inf:
        raise ValueError(f"a size in a BarsView must be finite and 0 or more, not {number}")
    return size


def _sized(pairs: Iterable[tuple[Any, Any]]) -> tuple[tuple[str, float], ...]:
    return tuple((str(name), _size(size)) for name, size in pairs)


def _bars(bars: Iterable[Any]) -> tuple[tuple[tuple[str, float], ...], ...]:
    return tuple(_sized(bar if isinstance(bar, Iterable) else [("", bar)]) for bar in bars)


def _links(edges: Iterable[Iterable[Any]]) -> tuple[tuple[int, int, str], ...]:
    return tuple((int(start), int(end), "".join(map(str, label))) for start, end, *label in edges)


def _flag(value: Any) -> int:
    """A whole number, since a trace stores no other kind of truth."""
    return int(bool(value))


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


@attrs.frozen
class BarsView:
    """Labelled bars on one scale. A bar is a size, or a list of (name, size) parts.

    `notes` stand at the bars' ends, in place of their totals. `lines` are (name, size) levels
    across all bars, and `cut` draws a knife at a size.
    """

    title: str
    labels: tuple[Any, ...] = attrs.field(converter=_tuple)
    bars: tuple[tuple[tuple[str, float], ...], ...] = attrs.field(converter=_bars)
    marked: tuple[int, ...] = attrs.field(default=(), converter=_positions)
    notes: tuple[Any, ...] = attrs.field(default=(), converter=_tuple)
    lines: tuple[tuple[str, float], ...] = attrs.field(default=(), converter=_sized)
    cut: float | None = attrs.field(default=None, converter=attrs.converters.optional(_size))
    upright: int = attrs.field(default=False, converter=_flag)


@attrs.frozen
class NetworkView:
    """Any graph. An edge is (from, to) or (from, to, label), by position among the nodes.

    The nodes stand in a ring, or in two columns with the first `left` of them on the left.
    """

    title: str
    nodes: tuple[Any, ...] = attrs.field(converter=_tuple)
    edges: tuple[tuple[int, int, str], ...] = attrs.field(default=(), converter=_links)
    marked: tuple[int, ...] = attrs.field(default=(), converter=_positions)
    marked_edges: tuple[int, ...] = attrs.field(default=(), converter=_positions)
    left: int = attrs.field(default=0, converter=int)
    directed: int = attrs.field(default=True, converter=_flag)

    def __attrs_post_init__(self) -> None:
        for start, end, _ in self.edges:
            if not (0 <= start < len(self.nodes) and 0 <= end < len(self.nodes)):
                raise ValueError(f"the edge ({start}, {end}) leaves the {len(self.nodes)} nodes")


View = TableView | PilesView | SequenceView | GraphView | BarsView | NetworkView


@attrs.frozen
class Question:
    """Asks a student to foresee a step: which row of the TableView shown as `table` gets marked.

    The first column names each choice and the last is its score. Equal scores are equally right.
    Without a table, it offers `choices`, of which those at the positions `right` are right.
    """

    prompt: str = attrs.field(converter=str)
    table: str = attrs.field(default="", converter=str)
    choices: tuple[str, ...] = attrs.field(default=(), converter=_texts, kw_only=True)
    right: tuple[int, ...] = attrs.field(default=(), converter=_positions, kw_only=True)

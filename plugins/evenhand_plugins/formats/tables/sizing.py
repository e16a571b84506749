"""Refusing a table that is past the limits, from its edges and a count of what lies between."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import Any

from evenhand import InputError, ReadOptions, check_size
from evenhand_plugins.formats.tables.framing import frame
from evenhand_plugins.formats.tables.layout import wide_layout
from evenhand_plugins.formats.tables.long_layout import find_roles
from evenhand_plugins.formats.tables.numbers import is_blank, is_number

SURELY_WITHIN_LIMITS = 10_000
# Titles, names, shares and totals lie this near to an edge.
_EDGE = 40
_NOT_NAMES = {"", "total"}


# The cells at both ends of a row, and how many filled ones lie between.
Outline = tuple[list[str], int]


def outline(row: list[Any], text: Callable[[Any], str] = str.strip) -> Outline:
    inner = row[_EDGE:-_EDGE]
    ends = row[:_EDGE] + row[-_EDGE:] if inner else row
    return list(map(text, ends)), len(inner) - inner.count("")


def outline_of_line(line: str, delimiter: str) -> Outline:
    """For a line with no quotation marks, whose middle need not be split."""
    if line.count(delimiter) < 2 * _EDGE or delimiter * 2 in line:
        return outline(line.split(delimiter))
    *first, rest = line.split(delimiter, _EDGE)
    inner, *last = rest.rsplit(delimiter, _EDGE)
    return list(map(str.strip, first + last)), inner.count(delimiter) + 1


def refuse_oversize(rows: Iterable[Outline], options: ReadOptions) -> None:
    filled = (row for row in rows if row[1] or any(row[0]))
    first = list(islice(filled, _EDGE))
    head, body = [cells for cells, _ in first], (cells for cells, _ in filled)
    inner_columns = max((between for _, between in first), default=0)
    try:
        grid = frame(head, [])
    except InputError:
        return
    if (long := find_roles(grid, options.header)) is not None:
        roles, header = long
        names = ("item", "person") if options.transpose else ("person", "item")
        listed = chain(head[grid.lines[0] + header :], body)
        check_size(*_distinct(listed, *(grid.columns[roles[name]] for name in names)))
        return
    tail = deque(enumerate(body, 1), _EDGE)
    inner_rows = tail[-1][0] - len(tail) if tail else 0
    try:
        layout = wide_layout(frame([*head, *(row for _, row in tail)], []), options, [])
    except InputError:
        # Whichever way round it is, it is at least this large.
        check_size(*sorted((inner_rows, inner_columns)))
        return
    if layout.cells and all(is_number(c) or is_blank(c) for row in layout.cells for c in row):
        more = (inner_columns, inner_rows) if layout.transposed else (inner_rows, inner_columns)
        check_size(len(layout.cells) + more[0], len(layout.cells[0]) + more[1])


def _distinct(rows: Iterator[list[str]], person: int, item: int) -> tuple[int, int]:
    people, items, last = set(), set(), max(person, item)
    for row in rows:
        if len(row) > last:
            people.add(row[person].casefold())
            items.add(row[item].casefold())
    return len(people - _NOT_NAMES), len(items - _NOT_NAMES)

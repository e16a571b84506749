"""Refusing a table that is past the limits, from its edges and a count of what lies between."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import Any

from evenhand import InputError, ReadOptions, check_size
from evenhand_plugins.formats.tables.framing import frame
from evenhand_plugins.formats.tables.numbers import is_blank, is_number
from evenhand_plugins.formats.tables.plan import Choices, Plan
from evenhand_plugins.formats.tables.proposing import propose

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
    plan = _plan(head, options)
    if plan is not None and plan.is_long:
        listed = chain(head[plan.body.lines[0] :], body) if plan.body.lines else body
        person, item = (plan.body.columns[plan.having(role)[0]] for role in ("person", "item"))
        check_size(*_distinct(listed, person, item))
        return
    tail = deque(enumerate(body, 1), _EDGE)
    inner_rows = tail[-1][0] - len(tail) if tail else 0
    if (plan := _plan([*head, *(row for _, row in tail)], options)) is None:
        # Whichever way round it is, it is at least this large.
        check_size(*sorted((inner_rows, inner_columns)))
        return
    cells = plan.body.keep_rows(plan.rows_having("value")).keep_columns(plan.having("value")).rows
    if cells and all(is_number(cell) or is_blank(cell) for row in cells for cell in row):
        size = len(cells) + inner_rows, len(cells[0]) + inner_columns
        check_size(*size[:: -1 if plan.by_item else 1])


def _plan(rows: list[list[str]], options: ReadOptions) -> Plan | None:
    try:
        return propose(frame(rows, [])[0], options, Choices(options.columns), [])
    except InputError:
        return None


def _distinct(rows: Iterator[list[str]], person: int, item: int) -> tuple[int, int]:
    people, items, last = set(), set(), max(person, item)
    for row in rows:
        if len(row) > last:
            people.add(row[person].casefold())
            items.add(row[item].casefold())
    return len(people - _NOT_NAMES), len(items - _NOT_NAMES)

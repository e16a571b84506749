"""Working out which rows are people and which columns are items, in a grid."""

import re
from dataclasses import dataclass, replace

from evenhand import InputError, ReadOptions, check_size, join_names
from evenhand_plugins.formats.tables import labels
from evenhand_plugins.formats.tables.framing import holds_names, is_transposed, item_names_first
from evenhand_plugins.formats.tables.grid import Grid
from evenhand_plugins.formats.tables.numbers import is_number, read_as

_FORM_QUESTION = re.compile(r"(.*)\[(.+)\]", re.DOTALL)


@dataclass(frozen=True)
class Layout:
    """A table in the standard shape, with its cells still as typed."""

    agents: list[str] | None
    items: list[str] | None
    cells: list[list[str]]
    weights: list[str] | None
    given_to: list[str] | None = None
    copies: list[str] | None = None
    says_chores: bool = False
    transposed: bool = False
    header: bool = True
    names: bool = True

    def agent(self, position: int) -> str:
        return self.agents[position] if self.agents else f"Agent {position + 1}"

    def item(self, position: int) -> str:
        return self.items[position] if self.items else f"Item {position + 1}"


def wide_layout(grid: Grid, options: ReadOptions, notes: list[str]) -> Layout:
    grid = item_names_first(grid)
    transposed = is_transposed(grid) if options.transpose is None else options.transpose
    header, names = options.header, options.names
    if transposed:
        grid, header, names = grid.transpose(), names, header
        if options.transpose is None:
            notes.append("People were found in the columns. If not, use --no-transpose.")
    top = grid.rows[0]
    if header is None:
        vouched = _is_corner(top[0], transposed) or any(map(labels.WEIGHT.fullmatch, top[1:]))
        header = holds_names(top[1:] or top, vouched and any(top[1:] or top), not transposed)
        if not header:
            notes.append(_numbered_note("items", not transposed))
    headings = top if header else [""] * len(top)
    columns = _useful_columns(grid, headings, int(header), notes)
    weight_column = _weight_column(headings, columns, notes)
    columns = [column for column in columns if column != weight_column]
    name_column = _name_column(grid, headings, columns, header, names)
    if name_column is None and names is None:
        notes.append(_numbered_note("people", transposed))
    elif options.transpose is None and _is_unlabelled(grid, headings, name_column, weight_column):
        notes.append("No label says so, but the rows were read as people. If not, use --transpose.")
    columns = [column for column in columns if column != name_column]
    rows, given_to = _people_rows(grid, int(header), name_column, columns, notes)
    if given_to is not None and grid.rows[given_to][name_column or 0] == labels.WITH_PAYMENTS:
        notes.append("Its division rests on terms that a table cannot hold, and was left out.")
        given_to, columns = None, [c for c in columns if not labels.CASH.fullmatch(headings[c])]
    stock = None
    if weight_column is not None and rows and not grid.rows[rows[0]][weight_column]:
        stock = rows.pop(0) if labels.COPIES.fullmatch(grid.rows[rows[0]][0]) else None
    check_size(len(rows), len(columns))

    def name(row: int, column: int) -> str:
        if not grid.rows[row][column]:
            raise InputError(f"{grid.place(row, column)}: a name is missing.")
        return labels.unmark(grid.rows[row][column])

    items = [name(0, column) for column in columns] if header else None
    if items and any(map(labels.TIMESTAMP.fullmatch, headings)):
        items = _without_form_question(items)
    layout = Layout(
        agents=None if name_column is None else [name(row, name_column) for row in rows],
        items=items,
        cells=grid.keep_rows(rows).keep_columns(columns).rows,
        weights=None if weight_column is None else [grid.rows[r][weight_column] for r in rows],
        given_to=None if given_to is None else [grid.rows[given_to][c] for c in columns],
        copies=None if stock is None else [grid.rows[stock][column] for column in columns],
        says_chores=name_column is not None and bool(labels.CHORES.search(headings[name_column])),
        transposed=transposed,
    )
    flags = (header, name_column is not None)
    return replace(layout, header=flags[transposed], names=flags[not transposed])


def _is_unlabelled(grid: Grid, headings: list[str], names: int | None, weights: int | None) -> bool:
    if grid.transposed or names is None or weights is not None or not any(headings):
        return False
    return not (
        labels.PERSON.fullmatch(headings[names])
        or labels.NUMBERED_PERSON.fullmatch(grid.rows[-1][names])
    )


def _numbered_note(what: str, first_row: bool) -> str:
    line, option = ("row", "--header") if first_row else ("column", "--names")
    return (
        f"The first {line} holds no names, so the {what} were numbered. If it does, use {option}."
    )


def _is_corner(cell: str, transposed: bool) -> bool:
    known = (labels.PERSON, labels.SERIAL, labels.EMAIL, labels.TIMESTAMP, labels.WEIGHT)
    return (
        not cell
        or any(label.fullmatch(cell) for label in known)
        or bool(transposed and labels.ITEM.fullmatch(cell))
    )


def _useful_columns(grid: Grid, headings: list[str], start: int, notes: list[str]) -> list[int]:
    """All but totals, and what a form adds: timestamps, addresses, serial numbers and remarks."""

    def is_text(column: int) -> bool:
        return not any(map(is_number, grid.column(column, start)))

    def is_dates(column: int) -> bool:
        cells = grid.column(column, start)
        return bool(cells) and all(map(labels.DATE.fullmatch, cells))

    named = any(labels.PERSON.fullmatch(heading) for heading in headings)
    dropped = [
        column
        for column, heading in enumerate(headings)
        if labels.TOTAL.fullmatch(heading)
        or (labels.REMARK.fullmatch(heading) and is_text(column))
        or (labels.TIMESTAMP.fullmatch(heading) and (column == 0 or is_text(column)))
        or (column == 0 and not labels.PERSON.fullmatch(heading) and is_dates(column))
        or (named and labels.EMAIL.fullmatch(heading) and is_text(column))
        or (named and (labels.SERIAL.fullmatch(heading) or not (column or heading)))
    ]
    if dropped:
        shown = join_names([repr(headings[column] or "the first column") for column in dropped])
        notes.append(f"Left out, as not an item: {shown}. To keep one, put ' before its name.")
    return [column for column in range(len(headings)) if column not in dropped]


def _weight_column(headings: list[str], columns: list[int], notes: list[str]) -> int | None:
    found = [column for column in columns if labels.WEIGHT.fullmatch(headings[column])]
    if len(found) > 1:
        raise InputError(
            f"Both {headings[found[0]]!r} and {headings[found[1]]!r} could hold the weights. "
            f"Start the name of the one that is an item with an apostrophe: '{headings[found[1]]}."
        )
    # An estate can well have an item called "Shares".
    if found and (
        not labels.PLAIN_WEIGHT.fullmatch(headings[found[0]]) or columns.index(found[0]) > 1
    ):
        heading = headings[found[0]]
        notes.append(f"{heading!r} was read as the weights. If it is an item, write '{heading}.")
    return found[0] if found else None


def _name_column(
    grid: Grid, headings: list[str], columns: list[int], header: bool, names: bool | None
) -> int | None:
    if names is False or not columns:
        return None
    for column in columns:
        if labels.PERSON.fullmatch(headings[column]) and (
            column == columns[0] or not any(map(is_number, grid.column(column, 1)))
        ):
            return column
    first = columns[0]
    vouched = bool(names) or (header and _is_corner(headings[first], grid.transposed))
    cells = [c for c in grid.column(first, int(header)) if not labels.TOTAL.fullmatch(c)]
    return first if holds_names(cells, vouched, grid.transposed) else None


def _people_rows(
    grid: Grid, start: int, name_column: int | None, columns: list[int], notes: list[str]
) -> tuple[list[int], int | None]:
    """The rows of people, and the row that records a division if there is one."""
    rows: list[int] = []
    given_to = None
    for row in range(start, len(grid.rows)):
        label = grid.rows[row][name_column or 0]
        if labels.GIVEN_TO.fullmatch(label):
            given_to = row
        elif labels.TOTAL.fullmatch(label) or (
            labels.REMARK.fullmatch(label) and not any(map(is_number, grid.rows[row]))
        ):
            notes.append(f"Left out, as not a person: {label!r}. To keep it, write '{label}.")
        elif name_column is not None and not label and _sums(grid, rows, row, columns):
            notes.append(
                f"{grid.place(row, name_column)} starts unnamed totals, which were left out."
            )
        elif row and grid.rows[row] == grid.rows[0] and start:
            notes.append(f"{grid.place(row, 0)} repeats the header, and was skipped.")
        else:
            rows.append(row)
    return rows, given_to


def _sums(grid: Grid, rows: list[int], last: int, columns: list[int]) -> bool:
    def matches(column: int, mark: str) -> bool:
        try:
            *parts, total = (float(read_as(grid.rows[r][column], mark) or 0) for r in (*rows, last))
        except ValueError:
            return False
        return total > 0 and abs(sum(parts) - total) <= 1e-9 * total

    return len(rows) > 1 and any(all(matches(c, mark) for c in columns) for mark in ".,")


def _without_form_question(items: list[str]) -> list[str]:
    """A form's grid question heads each column "What is it worth? [House]"."""
    matches = [match for item in items if (match := _FORM_QUESTION.fullmatch(item))]
    if len(matches) == len(items) and len({match[1] for match in matches}) == 1:
        return [match[2] for match in matches]
    return items

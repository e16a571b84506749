"""From rows of cells to a document."""

from itertools import chain

import attrs

import evenhand
from evenhand import Document, InputError, Kind, Money, ReadOptions
from evenhand_plugins.formats._doubts import doubts
from evenhand_plugins.formats.tables.framing import frame
from evenhand_plugins.formats.tables.grid import Grid
from evenhand_plugins.formats.tables.holders import read_division
from evenhand_plugins.formats.tables.labels import CHORE_WORDS
from evenhand_plugins.formats.tables.layout import Layout, wide_layout
from evenhand_plugins.formats.tables.long_layout import long_layout
from evenhand_plugins.formats.tables.numbers import is_blank, is_plain, read_numbers, unit_of


def read_table(
    rows: list[list[str]], options: ReadOptions, notes: list[str], likely_mark: str | None = None
) -> Document:
    """`rows` hold stripped text, and keep their empty rows so that messages can count them."""
    grid = frame(rows, notes)
    layout = long_layout(grid, options, notes) or wide_layout(grid, options, notes)
    kind = options.kind or ("chores" if layout.says_chores else "goods")
    if options.kind is None and layout.says_chores:
        notes.append("The header says that these are chores. If not, use --goods.")
    elif options.kind is None and (word := _chore_word(rows, grid, layout)):
        notes.append(f"It says {word!r}, but was read as goods. If these are chores, use --chores.")
    values, weights, mark, currency = layout.cells, layout.weights, ".", ""
    if options.decimal == "," or not all(map(is_plain, (weights or ["1"], *values))):
        distinct = dict.fromkeys(chain(weights or (), *values))
        numbers, mark = read_numbers(
            distinct, options.decimal, likely_mark, lambda cell: _place(grid, layout, cell), notes
        )
        values = [list(map(numbers.__getitem__, row)) for row in values]
        weights = weights and [numbers[weight] for weight in weights]
        if "" in numbers.values():
            _fill_blanks(values, layout, kind, notes)
        _note_mixed_units(layout, units := set(map(unit_of, distinct)), notes)
        currency = "".join(signs) if len(signs := units - {"", "%"}) == 1 else ""
        if options.money and len(signs) > 1:
            mixed = evenhand.join_names(sorted(signs))
            raise InputError(f"It mixes {mixed}. With money, every value needs the same currency.")
    instance = getattr(evenhand, kind)(
        values,
        weights,
        agents=layout.agents,
        items=layout.items,
        copies=layout.copies,
        money=Money(currency=currency) if options.money else None,
    )
    notes += doubts(instance, layout.weights is not None)
    allocation = (
        None if layout.given_to is None else read_division(instance, layout.given_to, notes)
    )
    understood = attrs.evolve(
        options,
        kind=kind,
        transpose=layout.transposed,
        decimal=mark,
        header=layout.header,
        names=layout.names,
    )
    return Document(instance, allocation, notes=tuple(notes), understood=understood)


def _chore_word(rows: list[list[str]], grid: Grid, layout: Layout) -> str | None:
    """In the titles, or in the headings that are not names."""
    names = {*(layout.items or ()), *(layout.agents or ())}
    words = (cell for row in rows[: grid.lines[0] + 1] for cell in row if cell not in names)
    return next((found[0] for cell in words if (found := CHORE_WORDS.search(cell))), None)


def _place(grid: Grid, layout: Layout, cell: str) -> str:
    """Where some text first appears. It is sought afresh, so that cells need carry no address."""
    if layout.weights and cell in layout.weights:
        what = f"weight of {layout.agent(layout.weights.index(cell))}"
    else:
        agent, row = next((agent, row) for agent, row in enumerate(layout.cells) if cell in row)
        what = f"value of {layout.item(row.index(cell))} for {layout.agent(agent)}"
    found = [(number, row.index(cell)) for number, row in enumerate(grid.rows) if cell in row]
    return f"{grid.place(*found[0])} (the {what})" if len(found) == 1 else f"The {what}"


def _fill_blanks(values: list[list[str]], layout: Layout, kind: Kind, notes: list[str]) -> None:
    count = sum(row.count("") for row in values)
    if not count:
        return
    agent = next(agent for agent, row in enumerate(values) if "" in row)
    name, item = layout.agent(agent), layout.item(values[agent].index(""))
    debts = {item for row in values for item, cell in enumerate(row) if cell.startswith("-")}
    for debt in sorted(debts):
        if silent := [agent for agent, row in enumerate(values) if not row[debt]]:
            raise InputError(
                f"The value of {layout.item(debt)} for {layout.agent(silent[0])} is empty, though "
                "it is a debt to others. Enter a sum, or 0 if it really is none."
            )
    if kind == "chores":
        raise InputError(
            f"The cost of {item} for {name} is empty, which would make the chore free. "
            "Enter a cost, or 0 if it really is none."
        )
    cells = "1 empty cell was" if count == 1 else f"{count:,} empty cells were"
    notes.append(f"{cells} read as 0, starting with {item} for {name}.")
    for agent, row in enumerate(values):
        if not any(row):
            notes.append(f"{layout.agent(agent)} gave no values at all.")
        row[:] = [cell or "0" for cell in row]


def _note_mixed_units(layout: Layout, units: set[str], notes: list[str]) -> None:
    """Each person may use their own unit, but 50% beside 50 is a hundred times smaller."""
    if len(units) < 2:
        return
    rows = {"The weights": layout.weights or []}
    rows |= {f"The values of {layout.agent(a)}": row for a, row in enumerate(layout.cells) if row}
    for whose, row in rows.items():
        used = {unit_of(cell) for cell in set(row) if not is_blank(cell) and cell != "0"}
        if len(used - {""}) > 1 or ("%" in used and len(used) > 1):
            notes.append(f"{whose} mix units. 50% was read as 0.5, and currencies as equal.")
            return

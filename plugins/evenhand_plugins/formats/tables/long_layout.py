"""Long tables: a row for each person, item and value."""

import unicodedata

from evenhand import InputError, ReadOptions, check_size, join_names
from evenhand_plugins.formats.tables import labels
from evenhand_plugins.formats.tables.grid import Grid
from evenhand_plugins.formats.tables.layout import Layout
from evenhand_plugins.formats.tables.numbers import is_number

_ROLES = {
    "person": labels.PERSON,
    "item": labels.ITEM,
    "value": labels.VALUE,
    "weight": labels.WEIGHT,
}


class _Spellings(dict[str, str]):
    """A name is retyped on every row, so "ann" must not become a second person beside "Ann"."""

    def __init__(self, notes: list[str]) -> None:
        self._notes = notes
        self._first: dict[str, str] = {}

    def __missing__(self, cell: str) -> str:
        name = labels.unmark(cell)
        key = " ".join(unicodedata.normalize("NFKC", name).casefold().rstrip(".").split())
        self[cell] = first = self._first.setdefault(key, name)
        if first != name:
            self._notes.append(f"{name!r} was read as another spelling of {first!r}.")
        return first


def find_roles(grid: Grid, header: bool | None) -> tuple[dict[str, int], bool] | None:
    """Each role's column, and whether there is a header; None if the table is not long."""
    top = grid.rows[0]
    found = {
        role: column
        for column, heading in enumerate(top)
        for role, label in _ROLES.items()
        if label.fullmatch(heading)
    }
    if {"person", "item", "value"} <= found.keys():
        return found, True
    if len(top) != 3 or len(grid.rows) < 2 or found.get("weight"):
        return None
    texts = [all(cell and not is_number(cell) for cell in grid.column(c, 1)) for c in range(3)]
    # Without labels, only a name that comes back shows that this is not a wide table.
    repeats = any(len(set(grid.column(c))) < len(grid.rows) for c in (0, 1))
    if (
        texts != [True, True, False]
        or not repeats
        or any(map(labels.DATE.fullmatch, grid.column(0)))
    ):
        return None
    person = int(found.get("person") == 1 or found.get("item") == 0)
    has_header = (not is_number(top[2]) or not top[0]) if header is None else header
    return {"person": person, "item": 1 - person, "value": 2}, has_header


def long_layout(grid: Grid, options: ReadOptions, notes: list[str]) -> Layout | None:
    if (found := find_roles(grid, options.header)) is None:
        return None
    roles, header = found
    if options.transpose:
        roles["person"], roles["item"] = roles["item"], roles["person"]
    column = roles["person"] + 1
    notes.append(f"It was read as a list of person, item and value; people are in column {column}.")
    if unused := [
        top or "an index" for place, top in enumerate(grid.rows[0]) if place not in roles.values()
    ]:
        notes.append(f"Left out, as not a person, item, value or weight: {join_names(unused)}.")
    people, things = _Spellings(notes), _Spellings(notes)
    table: dict[str, dict[str, str]] = {}
    items: dict[str, None] = {}
    weights: dict[str, str] = {}
    for number, row in enumerate(grid.rows[header:], int(header)):
        if any(labels.TOTAL.fullmatch(row[roles[role]]) for role in ("person", "item")):
            notes.append(f"{grid.place(number, 0)} starts a total, which was left out.")
            continue
        for role in ("person", "item"):
            if not row[roles[role]]:
                raise InputError(f"{grid.place(number, roles[role])}: a name is missing.")
        person, item = people[row[roles["person"]]], things[row[roles["item"]]]
        if item in table.setdefault(person, {}):
            raise InputError(f"{grid.place(number, 0)}: {person} values {item} a second time.")
        table[person][item], items[item] = row[roles["value"]], None
        weight = row[roles["weight"]] if "weight" in roles else ""
        if weight and weights.setdefault(person, weight) != weight:
            raise InputError(f"{grid.place(number, roles['weight'])}: {person} has two weights.")
    check_size(len(table), len(items))
    return Layout(
        agents=list(table),
        items=list(items),
        cells=[[values.get(item, "") for item in items] for values in table.values()],
        weights=[weights.get(person, "") for person in table] if "weight" in roles else None,
        says_chores=header and bool(labels.CHORES.search(grid.rows[0][roles["item"]])),
        transposed=bool(options.transpose),
        header=header,
    )

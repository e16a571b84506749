"""Following a plan: every shape of table becomes people, items, and the answers as typed."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from evenhand import Doubt, InputError, check_size, join_names
from evenhand_plugins.formats.tables import labels
from evenhand_plugins.formats.tables.lists import split_lists
from evenhand_plugins.formats.tables.naming import (
    Spellings,
    distinct_items,
    latest,
    marked,
    told_apart,
)
from evenhand_plugins.formats.tables.plan import LISTS, OF_ITEMS, OF_PEOPLE, Plan, short_name
from evenhand_plugins.formats.tables.questions import in_a_grid
from evenhand_plugins.formats.tables.rows import row_labels
from evenhand_plugins.formats.tables.vocabulary import NO_ANSWER, choice_in, folded, hint

SECTION = "Section"


@dataclass
class Side:
    """The people or the items. `facts` are by role and `details` by heading, a cell for each."""

    names: list[str]
    facts: dict[str, list[str]] = field(default_factory=dict)
    details: dict[str, list[str]] = field(default_factory=dict)

    def add(self, role: str, label: str, cells: list[str]) -> None:
        if role != "detail":
            self.facts[role] = cells
        else:
            heading = labels.unmark(label)
            self.details[heading + " (2)" * (heading in self.details)] = list(
                map(labels.unmark, cells)
            )


@dataclass
class Answers:
    people: Side
    items: Side
    cells: list[list[str]]
    conflicts: set[tuple[int, int]] = field(default_factory=set)


def gather(plan: Plan, notes: list[str]) -> Answers:
    records = plan.rows_having("value")
    if plan.is_long:
        return _from_pairs(plan, records, notes)
    values = plan.having("value")
    check_size(*(len(records), len(values))[:: -1 if plan.by_item else 1])
    if plan.by_item:
        rows = plan.body.keep_rows(records).keep_columns(values).rows
        cells = [list(column) for column in zip(*rows, strict=True)] or [[] for _ in values]
        return Answers(_across(plan, "Agent", OF_PEOPLE), _items_down(plan, records, notes), cells)
    names = _people(plan, records, notes)
    if plan.having("time", "id") or plan.is_form:
        chosen = _latest(plan, records, names, notes)
        names, records = list(chosen), list(chosen.values())
    for column in plan.having("detail"):
        names = list(map(marked, names, _cells(plan, records, column)))
    people = _down(plan, names, records, range(len(names)), OF_PEOPLE)
    cells = plan.body.keep_rows(records).keep_columns(values).rows
    answers = Answers(people, _across(plan, "Item", OF_ITEMS), cells)
    if plan.having(*LISTS):
        _add_lists(plan, records, answers, notes)
    return answers


def _cells(plan: Plan, records: list[int], column: int) -> list[str]:
    return [plan.body.rows[row][column] for row in records]


def _names(plan: Plan, records: list[int], role: str, stem: str) -> list[str]:
    if not (keys := sorted(plan.having(role), key=lambda c: hint(plan.headings[c]) == "family")):
        return [f"{stem} {number}" for number in range(1, len(records) + 1)]
    every = plan.names_of_rows(keys)
    spare = plan.names_of_rows(plan.having("id")) if role == "person" and "" in every else every
    names = [every[row] or spare[row] for row in records]
    if "" in names:
        row = records[names.index("")]
        raise Doubt(
            f"{plan.body.place(row, keys[0])}: a name is missing. "
            f'Add it, or leave the row out (--column "{plan.line(row)}=ignore").',
            {f"Leave {plan.line(row)} out": {"columns": {plan.line(row): "ignore"}}},
        ).refusal()
    return names


def _people(plan: Plan, records: list[int], notes: list[str]) -> list[str]:
    retyped = plan.is_long or plan.having("time", "id")
    spelled = Spellings(notes).__getitem__ if retyped else labels.unmark
    names = list(map(spelled, _names(plan, records, "person", "Agent")))
    for column in (plan.having("id") or ([] if plan.is_long else plan.having("detail")))[:1]:
        names = told_apart(names, _cells(plan, records, column), "people", notes)
    return names


def _latest(plan: Plan, records: list[int], keys: list[str], notes: list[str]) -> dict[str, int]:
    """For each key, the row that counts. An answer that was left empty replaces nothing."""
    rows_of: dict[str, list[int]] = {}
    for key, row in zip(keys, records, strict=True):
        rows_of.setdefault(key, []).append(row)
    repeated = [key for key, rows in rows_of.items() if len(rows) > 1]
    asked, times = plan.having("value", *LISTS), plan.having("time")
    for key in repeated:
        rows = [r for r in rows_of[key] if any(plan.body.rows[r][c] for c in asked)] or rows_of[key]
        rows_of[key] = [rows[latest(_cells(plan, rows, times[0])) if times else -1]]
    if repeated:
        notes.append(f"Of several answers, the latest counts: {join_names(repeated)}.")
    return {key: rows[0] for key, rows in rows_of.items()}


def _down(
    plan: Plan, names: list[str], records: list[int], whose: Sequence[int], roles: Sequence[str]
) -> Side:
    """A side that the rows name. `whose` has the person or item of each record."""
    side = Side(names)
    for column in plan.having(*roles):
        role, cells = plan.columns[column], [""] * len(names)
        for row, place in zip(records, whose, strict=True):
            cell = plan.body.rows[row][column]
            if cell and cells[place] not in ("", cell) and role != "detail":
                what = "weights" if role == "weight" else f"entries for {plan.title(column)}"
                raise InputError(f"{plan.body.place(row, column)}: {names[place]} has two {what}.")
            cells[place] = cells[place] or cell
        side.add(role, plan.title(column), cells)
    return side


def _across(plan: Plan, stem: str, roles: Sequence[str]) -> Side:
    """A side that the headings name."""
    columns = plan.having("value")
    names = [plan.headings[column] for column in columns]
    if not plan.header:
        names = [f"{stem} {number}" for number in range(1, len(columns) + 1)]
    elif not (plan.standard or plan.by_item) and len(in_a_grid(plan, columns)) == len(columns):
        short = list(map(short_name, names))
        stems = {name.rpartition(own)[0] for name, own in zip(names, short, strict=True)}
        names = short if len(stems) == 1 else names
    _require_distinct(plan, columns, names := list(map(labels.unmark, names)))
    side = Side(names)
    for row in plan.rows_having(*roles):
        cells = [plan.body.rows[row][column] for column in columns]
        side.add(plan.rows[row], row_labels(plan)[row] or plan.line(row), cells)
    return side


def _require_distinct(plan: Plan, columns: list[int], names: list[str]) -> None:
    first: dict[str, int] = {}
    for column, name in zip(columns, names, strict=True):
        if not name or first.setdefault(name, column) != column:
            places = [
                plan.letter(each) for each in dict.fromkeys((first.get(name, column), column))
            ]
            text = f"Both {places[0]} and {places[-1]} are headed {name!r}. Rename one"
            if not name:
                text = f"Row {plan.header_line + 1}, {places[0]}: a name is missing. Add it"
            raise Doubt(
                f'{text}, or leave it out (--column "{places[-1]}=ignore").',
                {f"Leave {place} out": {"columns": {place: "ignore"}} for place in places},
            ).refusal()


def _items_down(plan: Plan, records: list[int], notes: list[str]) -> Side:
    names = list(map(labels.unmark, _names(plan, records, "item", "Item")))
    side = _down(plan, names, records, range(len(names)), OF_ITEMS)
    if "section" in plan.rows:
        sections, current = [], ""
        for role, label in zip(plan.rows, row_labels(plan), strict=True):
            current = label.strip("-=*: ") if role == "section" else current
            sections += [current] * (role == "value")
        side.add("detail", SECTION, sections)
    side.names = distinct_items(names, list(side.details.values()), notes)
    return side


def _from_pairs(plan: Plan, records: list[int], notes: list[str]) -> Answers:
    people = _people(plan, records, notes)
    items = list(map(Spellings(notes).__getitem__, _names(plan, records, "item", "Item")))
    person_at, item_at = (
        {n: p for p, n in enumerate(dict.fromkeys(each))} for each in (people, items)
    )
    check_size(len(person_at), len(item_at))
    down, across = [person_at[name] for name in people], [item_at[name] for name in items]
    answers = Answers(
        _down(plan, list(person_at), records, down, OF_PEOPLE),
        _down(plan, list(item_at), records, across, OF_ITEMS),
        [[""] * len(item_at) for _ in person_at],
    )
    counted = set(records)
    if len(set(zip(down, across, strict=True))) < len(records):
        pairs = [f"{person} for {item}" for person, item in zip(people, items, strict=True)]
        counted = set(_latest(plan, records, pairs, notes).values())
    (value,), bans = plan.having("value"), plan.having("conflict")
    for row, person, item in zip(records, down, across, strict=True):
        cells = plan.body.rows[row]
        if row in counted:
            answers.cells[person][item] = cells[value]
            if bans and any(folded(cells[column]) not in NO_ANSWER for column in bans):
                answers.conflicts.add((person, item))
        elif "time" not in plan.columns:
            same = (
                r for r, *pair in zip(records, down, across, strict=True) if pair == [person, item]
            )
            raise InputError(
                f"{plan.body.place(list(same)[1], 0)}: {answers.people.names[person]} values "
                f"{answers.items.names[item]} a second time."
            )
    return answers


def _in_order(plan: Plan, columns: list[int]) -> list[int]:
    """By the numbers in their headings if all have one, and otherwise as they stand."""
    numbers = {column: choice_in(plan.headings[column]) or 0 for column in columns}
    return sorted(columns, key=numbers.__getitem__) if all(numbers.values()) else columns


def _add_lists(plan: Plan, records: list[int], answers: Answers, notes: list[str]) -> None:
    """Choices become ranks, and what is wanted is worth 1."""
    spelled, items = Spellings(notes), answers.items.names
    item_at = {spelled[name]: place for place, name in enumerate(items)}

    def listed(role: str) -> list[list[str]]:
        columns = _in_order(plan, plan.having(role))
        separate = role != "choice" or (
            len(columns) == 1 and not choice_in(plan.headings[columns[0]])
        )
        lists = [split_lists(_cells(plan, records, column), separate) for column in columns]
        return [
            list(dict.fromkeys(spelled[name] for column in lists for name in column[person]))
            for person in range(len(records))
        ]

    bans = listed("conflict")
    if role := next((role for role in ("choice", "wanted") if role in plan.columns), None):
        lists = listed(role)
        items += dict.fromkeys(name for names in lists for name in names)
        if all(name.isdecimal() for name in items):
            items.sort(key=lambda name: (len(name), name))
        check_size(len(records), len(items))
        for person, names in enumerate(lists):
            places = {name: str(n if role == "choice" else 1) for n, name in enumerate(names, 1)}
            answers.cells[person] = [
                places.get(item, "" if role == "choice" else "0") for item in items
            ]
        if role == "choice":
            titles = [repr(plan.title(c)[:60]) for c in _in_order(plan, plan.having(role))]
            notes.append(f"Each person's choices, best first, are in {join_names(titles, 12)}.")
        notes.append("The items are those that someone named. Add any others afterwards.")
        item_at = {name: place for place, name in enumerate(items)}
    answers.conflicts = {
        (p, item_at[n]) for p, names in enumerate(bans) for n in names if n in item_at
    }
    if unknown := {name for names in bans for name in names} - item_at.keys():
        notes.append(
            f"Conflicts with {join_names(sorted(unknown))} were ignored: there is no such item."
        )

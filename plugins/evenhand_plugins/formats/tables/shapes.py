"""Proposing a table's shape: whether it has headings, and which columns name people and items."""

from itertools import pairwise

from evenhand import Doubt, ReadOptions
from evenhand_plugins.formats.tables import labels
from evenhand_plugins.formats.tables.framing import holds_names
from evenhand_plugins.formats.tables.numbers import is_blank, is_number
from evenhand_plugins.formats.tables.plan import Plan
from evenhand_plugins.formats.tables.vocabulary import (
    OWN_NAME,
    QUESTION,
    SOME_THING,
    WEAK,
    hint,
    is_known_answer,
)

Roles = dict[int, str]
_NAMES = ("person", "given", "family")
_CORNERS = (*_NAMES, "serial", "id", "email", "time", "weight")
_OF_AN_INVENTORY = ("appraisal", "copies")


def is_answer(cell: str) -> bool:
    return is_number(cell) or is_known_answer(cell)


def is_text(cells: list[str]) -> bool:
    """Some are filled, and none holds a number."""
    return not any(map(is_number, cells)) and any(cells)


def hinted(headings: list[str], *hints: str) -> list[int]:
    return [column for column, heading in enumerate(headings) if hint(heading) in hints]


def surely(headings: list[str], *hints: str) -> list[int]:
    return [column for column in hinted(headings, *hints) if not WEAK.fullmatch(headings[column])]


def is_form(headings: list[str]) -> bool:
    stamps = [headings[column].lower() for column in hinted(headings[:40], "time")]
    return bool(
        [stamp for stamp in stamps if stamp not in ("date", "time")]
        or hinted(headings[:1], "time")
        or hinted(headings[:40], "id")
        or any(heading.replace(" ", "").lower() == "responseid" for heading in headings[:40])
    )


def named_people(plan: Plan, top: list[str], start: int) -> list[int]:
    """The columns that a heading says hold people's names: one, or a first and a last name."""
    found: dict[str, list[int]] = {name: [] for name in _NAMES}
    for column in hinted(top, *_NAMES):
        cells = plan.body.column(column, start)
        if (is_text(cells) and 2 * cells.count("") <= len(cells)) or (
            column == 0
            and not any(map(str.isalpha, "".join(cells[:50])))
            and (any(cells) or not cells)
        ):
            found[hint(top[column])].append(column)
    if found["given"] and found["family"]:
        return [found["given"][0], found["family"][0]]
    every = [column for columns in found.values() for column in columns]
    return sorted(every, key=lambda column: not is_text(plan.body.column(column, start)))[:1] or [
        column for column in hinted(top[:1], *_NAMES) if any(plan.body.column(column, start))
    ]


def long_roles(plan: Plan, chosen: Roles, options: ReadOptions) -> tuple[Roles, bool] | None:
    """The person, item and value, and whether there are headings; None if the table is wide."""
    top = plan.body.rows[0]

    def pick(role: str, guessed: list[int]) -> list[int]:
        given = [column for column in chosen if chosen[column] == role]
        return given or [column for column in guessed if column not in chosen]

    people = named_people(plan, top, 1) or hinted(top, "person", "email", "id")[:1]
    found = {
        "person": pick("person", people),
        "item": pick("item", (hinted(top, "item") or hinted(top, "item number"))[-1:]),
        "value": pick("value", (hinted(top, "rank") or hinted(top, "value"))[-1:]),
    }
    if found["person"] and found["item"]:
        keys = (plan.body.column(found[role][0], 1) for role in ("person", "item"))
        repeats = any(len(set(cells)) < len(cells) for cells in keys)
        asks = any(map(QUESTION.fullmatch, top)) and is_form(top)
        insists = {"person", "item"} <= set(chosen.values())
        if insists or (found["value"] and not asks) or (repeats and _is_all_text(plan, found)):
            roles = {column: role for role, columns in found.items() for column in columns}
            return roles, options.header is not False
    return None if chosen else _three_columns(plan, options)


def _is_all_text(plan: Plan, found: dict[str, list[int]]) -> bool:
    """Whether it cannot be wide, having at most one other column of answers."""
    others = set(range(len(plan.headings))) - {*found["person"], *found["item"]}
    answers = [c for c in others if any(map(is_answer, plan.body.column(c, 1)))]
    return len(answers) <= 1 and is_text(plan.body.column(found["item"][0], 1))


def _three_columns(plan: Plan, options: ReadOptions) -> tuple[Roles, bool] | None:
    """Without labels, only a name that comes back shows that this is not a wide table."""
    grid, top = plan.body, plan.body.rows[0]
    if len(top) != 3 or len(grid.rows) < 2 or hinted(top, "weight") or is_form(top):
        return None
    texts = [all(cell and not is_number(cell) for cell in grid.column(c, 1)) for c in (0, 1)]
    texts += [not any(map(is_answer, grid.column(2, 1)))]
    texts[1] &= not all(map(is_known_answer, grid.column(1, 1)))
    repeats = [len(set(grid.column(column))) < len(grid.rows) for column in (0, 1)]
    by_number = repeats[0] and hint(top[2]) in ("value", "rank")
    if (
        not (by_number or (texts == [True, True, False] and any(repeats)))
        or not any(map(is_answer, grid.column(2)))
        or any(map(labels.DATE.fullmatch, grid.column(0)))
        or (hint(top[1]) in ("attribute", "remark") and (hint(top[0]) == "item" or not repeats[0]))
    ):
        return None
    person = int(hint(top[1]) == "person" or hint(top[0]) == "item")
    header = (not is_answer(top[2]) or not top[0]) if options.header is None else options.header
    return {person: "person", 1 - person: "item", 2: "value"}, header


def item_column(plan: Plan) -> int | None:
    """The column that a heading, or an inventory's other columns, show to name the items."""
    grid, top = plan.body, plan.body.rows[0]

    def names(column: int) -> bool:
        cells = grid.column(column, 1)
        return is_text(cells) or (column == 0 and not all(map(is_number, filter(None, cells))))

    labelled = hinted(top, "item") or [0] * bool(SOME_THING.fullmatch(top[0]) and not hint(top[0]))
    people = named_people(plan, top, 1)
    if labelled and names(labelled[0]) and not (people and people[0] < labelled[0]):
        return labelled[0]
    is_numbered = hint(top[0]) in ("item", "item number")
    is_described = hinted(top[:3], "remark") and hint(top[0]) in ("remark", "serial")
    is_inventory = surely(top, *_OF_AN_INVENTORY) and not is_form(top)
    if is_inventory or ((is_numbered or is_described) and not people):
        texts = [
            c for c in range(len(top)) if hint(top[c]) in ("", "remark", "person") and names(c)
        ]
        if texts and (not people or top[people[0]].lower() == "name"):
            return texts[0]
    cells = grid.column(0, 1)
    if is_numbered and not people and len(cells) > 2 and all(cell.isdecimal() for cell in cells):
        counts = all(int(a[:30]) + 1 == int(b[:30]) for a, b in pairwise(cells))
        return 0 if counts or hint(top[0]) == "item number" else None
    return None


def is_by_item(plan: Plan, items: int | None) -> bool:
    """Whether the labels say that each row is an item, and people are in the columns."""
    top = plan.body.rows[0]
    corner, down = top[items or 0], plan.body.column(items or 0, 1)
    across = [heading for column, heading in enumerate(top) if column != (items or 0)]
    weighed = any(map(labels.WEIGHT.fullmatch, across))
    for_people = (items is None and labels.PERSON.fullmatch(corner)) or weighed
    for_items = items is not None or any(map(labels.WEIGHT.fullmatch, down))
    if for_people and for_items:
        if (corner.lower().startswith("name") and not weighed) or surely(top, *_OF_AN_INVENTORY):
            return True
        raise Doubt(
            "Its labels disagree on whether people are in the rows or the columns. "
            "Choose the orientation (--transpose or --no-transpose).",
            {"People are in rows": {"transpose": False}, "In columns": {"transpose": True}},
        ).refusal()
    if for_people or for_items:
        return for_items
    return bool(across and down) and (
        all(map(labels.NUMBERED_PERSON.fullmatch, across))
        or all(map(labels.NUMBERED_ITEM.fullmatch, down))
    )


def _is_corner(cell: str, by_item: bool) -> bool:
    return not cell or hint(cell) in (*_CORNERS, *(("item", "item number") if by_item else ()))


def has_header(top: list[str], by_item: bool) -> bool:
    if by_item and hint(top[0]) == "weight":
        return False
    rest = top[1:] or top
    vouched = (
        _is_corner(top[0], by_item) or is_form(top) or bool(hinted(rest, "weight", "item", *_NAMES))
    )
    if not vouched and any(rest) and all(is_blank(cell) or is_known_answer(cell) for cell in rest):
        return any(
            cell[:1].isdigit() or "choice" in cell.lower() or len(cell) == 1 for cell in rest
        )
    return holds_names(rest, vouched and any(rest), True)


def name_columns(plan: Plan, usable: list[int], said: bool | None) -> list[int]:
    """In a wide table, the columns that name its rows, if any do."""
    headings = plan.headings
    if said is False or not usable:
        return []
    if not plan.by_item:
        if named := [c for c in named_people(plan, headings, 0) if c in usable]:
            return named
        asked = (c for c in usable if plan.is_form and OWN_NAME.search(headings[c]))
        for column in (*asked, *(hinted(headings, "email") if plan.is_form else ())):
            cells = plan.body.column(column)
            if column in usable and is_text(cells) and 2 * len(set(cells)) > len(cells):
                return [column]
    first = usable[0]
    vouched = bool(said) or (plan.header and _is_corner(headings[first], plan.by_item))
    cells = [cell for cell in plan.body.column(first) if not labels.TOTAL.fullmatch(cell)]
    vouched |= plan.by_item and any(map(labels.WEIGHT.fullmatch, cells))
    return [first] if holds_names(cells, vouched, False) else []

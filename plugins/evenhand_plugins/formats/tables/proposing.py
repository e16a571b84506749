"""From a grid to a plan: the guesses, with the user's choices laid over them."""

from evenhand import ReadOptions, join_names
from evenhand_plugins.formats.tables import columns, labels, shapes
from evenhand_plugins.formats.tables.framing import without_second_headings
from evenhand_plugins.formats.tables.grid import Grid
from evenhand_plugins.formats.tables.numbers import is_blank
from evenhand_plugins.formats.tables.plan import Choices, Plan
from evenhand_plugins.formats.tables.rows import propose_rows, row_labels
from evenhand_plugins.formats.tables.shapes import Roles
from evenhand_plugins.formats.tables.vocabulary import hint

_MEANINGS = {
    "ignore": "Left out: {}.",
    "time": "Used only to find someone's latest answer: {}.",
    "id": "Used only to tell people apart: {}.",
    "weight": "{} was read as the weights.",
    "least": "{} was read as the fewest that each person gets.",
    "most": "{} was read as the most that each person gets.",
    "copies": "{} was read as how many there are of each item. A value is for one of them.",
    "appraisal": "{} was kept as each item's appraised value.",
    "detail": "Kept as details of the items: {}.",
    "section": "Kept as headings over the items below them: {}.",
    "wanted": "{} gave the items that each person wants, each worth 1.",
    "conflict": "{} gave what people may not have.",
}


def propose(grid: Grid, options: ReadOptions, choices: Choices, notes: list[str]) -> Plan:
    grid, aliases = without_second_headings(grid)
    top = grid.rows[0]
    plan = Plan(grid, [""] * len(top), False, aliases)
    plan.standard = top[:2] in (["Person", "Weight"], ["Person (chores)", "Weight"]) and not (
        options.transpose or _is_long(top)
    )
    chosen = _as_meant(plan, choices.of_columns(plan, top))
    if not (plan.standard and not chosen) and (long := shapes.long_roles(plan, chosen, options)):
        keys = _long(plan, *long, options, notes)
    else:
        keys = _wide(plan, chosen, options, notes)
    plan.columns = [(keys | chosen).get(column, "") for column in range(len(top))]
    free, plan.settled = plan.having(""), set(chosen)
    guess = columns.of_an_inventory if plan.by_item else columns.of_people
    for column, role in (columns.of_a_long_table if plan.is_long else guess)(plan, free).items():
        # With the people named, nothing in the file is taken for one.
        is_spare = role == "value" and plan.by_item and options.people
        plan.columns[column] = "detail" if is_spare else role
    plan.rows = propose_rows(plan)
    for row, role in (chosen_rows := choices.of_rows(plan)).items():
        plan.rows[row] = "value" if role in ("person", "item") else role
    _note_roles(plan, chosen, chosen_rows, notes)
    return plan


def _is_long(top: list[str]) -> bool:
    return all(any(map(label.fullmatch, top[:10])) for label in (labels.ITEM, labels.VALUE))


def _as_meant(plan: Plan, chosen: Roles) -> Roles:
    """ "Ann=person" on a column of numbers means that it is a person, not a list of them."""
    grid, top = plan.body, plan.body.rows[0]
    if not {"person", "item"} & set(chosen.values()):
        return chosen
    items = shapes.item_column(plan)
    names = {
        "person": [c for c in chosen if chosen[c] == "item"]
        or [c for c in [items] if c is not None],
        "item": [c for c in chosen if chosen[c] == "person"] or shapes.named_people(plan, top, 1),
    }

    def is_one(column: int, role: str) -> bool:
        if not (keys := names.get(role)) or hint(top[column]) in (role, "id", "item number"):
            return False
        rows, cells = plan.names_of_rows(keys)[1:], grid.column(column, 1)
        named = [name for name in rows if name and hint(name) != "total"]
        answers = all(is_blank(cell) or shapes.is_answer(cell) for cell in cells)
        return answers and len(set(named)) == len(named) and shapes.is_text(named)

    return {column: "value" if is_one(column, role) else role for column, role in chosen.items()}


def _take_header(plan: Plan) -> None:
    plan.header, plan.headings, plan.header_line = True, plan.body.rows[0], plan.body.lines[0]
    plan.body = plan.body.keep_rows(range(1, len(plan.body.rows)))
    plan.is_form = not (plan.standard or plan.by_item) and shapes.is_form(plan.headings)


def _long(plan: Plan, roles: Roles, header: bool, options: ReadOptions, notes: list[str]) -> Roles:
    plan.standard = False
    if header:
        _take_header(plan)
    if options.transpose:
        roles = {c: {"person": "item", "item": "person"}.get(r, r) for c, r in roles.items()}
    people = plan.letter(next(column for column in roles if roles[column] == "person"))
    notes.append(f"It was read as a list of person, item and value; people are in {people}.")
    return roles


def _wide(plan: Plan, chosen: Roles, options: ReadOptions, notes: list[str]) -> Roles:
    given = {role for role in chosen.values() if role in ("person", "item")}
    items = None if plan.standard or given else shapes.item_column(plan)
    items = None if items in chosen else items
    if given or options.transpose is not None:
        plan.by_item = "item" in given if given else bool(options.transpose)
    elif not plan.standard and shapes.is_by_item(plan, items):
        plan.by_item = True
        if not options.people:
            notes.append("People were found in the columns. If not, use --no-transpose.")
    plan.standard &= not plan.by_item
    top, (across, down) = plan.body.rows[0], ("items", "people")[:: -1 if plan.by_item else 1]
    is_headed = any(top[column] for column in chosen if hint(top[column])) or (
        plan.by_item and items is not None
    )
    if (
        (is_headed or shapes.has_header(top, plan.by_item))
        if options.header is None
        else options.header
    ):
        _take_header(plan)
    elif options.header is None:
        notes.append(_numbered("row", across, "--header"))
    roles = columns.bookkeeping(plan)
    usable = [column for column in range(len(top)) if column not in roles | chosen]
    if given:
        halves = shapes.hinted(plan.headings, "given", "family")
        keys = (
            [c for c in halves if c in usable]
            if any(chosen.get(c) == "person" for c in halves)
            else []
        )
    elif plan.by_item and items is not None and options.names is not False:
        keys = [items]
    elif not (keys := shapes.name_columns(plan, usable, options.names)) and options.names is None:
        notes.append(_numbered("column", down, "--names"))
    elif keys and options.transpose is None and _is_unlabelled(plan, keys[0], roles):
        notes.append("No label says so, but the rows were read as people. If not, use --transpose.")
    return roles | dict.fromkeys(keys, "item" if plan.by_item else "person")


def _numbered(line: str, what: str, option: str) -> str:
    return (
        f"The first {line} holds no names, so the {what} were numbered. If it does, use {option}."
    )


def _is_unlabelled(plan: Plan, key: int, roles: Roles) -> bool:
    if plan.by_item or plan.is_form or not plan.header or "weight" in roles.values():
        return False
    numbered = any(map(labels.NUMBERED_PERSON.fullmatch, plan.body.column(key)[-1:]))
    return not numbered and hint(plan.headings[key]) not in ("person", "given", "family", "email")


def _note_roles(plan: Plan, chosen: Roles, chosen_rows: Roles, notes: list[str]) -> None:
    """Every guess but the plain ones is said."""
    guessed: dict[str, list[str]] = {}

    def add(role: str, label: str, place: str, is_first: bool) -> None:
        is_ours = plan.standard and role != "ignore"
        is_plain = role == "weight" and is_first and labels.PLAIN_WEIGHT.fullmatch(label)
        if role in _MEANINGS and not (
            is_plain or is_ours or (plan.standard and label == labels.CASH)
        ):
            guessed.setdefault(_MEANINGS[role], []).append(repr(label[:60]) if label else place)

    for column, role in enumerate(plan.columns):
        if role != "value" and column not in chosen:
            add(role, plan.headings[column], plan.letter(column), column <= 1 or plan.is_long)
    if set(plan.rows) - {"value"}:
        for row, (role, label) in enumerate(zip(plan.rows, row_labels(plan), strict=True)):
            if role != "value" and row not in chosen_rows:
                add(role, label, plan.line(row), row == 0)
    notes += [
        meaning.format(join_names(list(dict.fromkeys(names)), 8))
        for meaning, names in guessed.items()
    ]

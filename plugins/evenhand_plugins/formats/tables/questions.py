"""Telling the columns that hold a form's answers from its other questions."""

import re
from collections import Counter

from evenhand_plugins.formats.tables.lists import list_role
from evenhand_plugins.formats.tables.numbers import is_blank, is_number
from evenhand_plugins.formats.tables.plan import Plan
from evenhand_plugins.formats.tables.shapes import Roles, is_answer, is_text
from evenhand_plugins.formats.tables.vocabulary import (
    NO_ANSWER,
    QUESTION,
    SAYS_RANKS,
    choice_in,
    folded,
)

_MOST_CHOICES = 500


def answer_roles(plan: Plan, free: list[int]) -> Roles:
    first = (plan.body.rows or [[""] * len(plan.headings)])[0]
    # In a form, even one cell of text marks a question of another sort.
    prose = [
        c
        for c in free
        if not is_number(first[c]) and is_prose(plan.body.column(c) * (1 + plan.is_form))
    ]
    lists = {c: role for c in prose if (role := list_role(plan.headings[c], plan.body.column(c)))}
    bans = {column: role for column, role in lists.items() if role == "conflict"}
    rest = [column for column in free if column not in bans]
    grid = in_a_grid(plan, rest)
    roles = dict.fromkeys(rest, "ignore") | bans
    if choices := _choices(plan, rest, [column for column in prose if column not in bans]):
        return roles | dict.fromkeys(choices, "choice")
    if plan.having("choice", "wanted"):
        return roles
    ordered, ticked = ([c for c in lists if lists[c] == role][:1] for role in ("choice", "wanted"))
    if grid or ordered:
        return roles | (dict.fromkeys(grid, "value") or {ordered[0]: "choice"})
    values = _values(plan, rest, prose, set(lists))
    return roles | (
        dict.fromkeys(ticked, "wanted")
        if ticked and not values
        else dict.fromkeys(values or rest, "value")
    )


def _values(plan: Plan, columns: list[int], prose: list[int], lists: set[int]) -> list[int]:
    if prose:
        worded = [c for c in columns if c not in lists and is_text(plan.body.column(c))]
        unread = set(prose) - sharing_words(plan, worded)
        unread |= {c for c in columns if plan.is_form and lists and not any(plan.body.column(c))}
        columns = [column for column in columns if column not in unread]
    asides = {column for column in columns if plan.is_form and "?" in plan.headings[column]}
    return [c for c in columns if c not in asides] if 2 * len(asides) < len(columns) else columns


def _choices(plan: Plan, columns: list[int], prose: list[int]) -> list[int]:
    """Those that their headings call choices, and any others that name the same things."""
    said = [column for column in columns[:_MOST_CHOICES] if _holds_choices(plan, column)]
    numbers = Counter(choice_in(plan.headings[column]) for column in said)
    if max(numbers.values(), default=0) > 1:
        alike = sharing_words(plan, said)
        said = [c for c in said if c in alike or numbers[choice_in(plan.headings[c])] == 1] or said
    if not (known := [*said, *plan.having("choice")]):
        return prose if prose == columns and _are_numbered_choices(plan, prose) else []
    named = {word for column in known for word in _words(plan, column)}
    alike = {c for c in prose if 2 * len((own := _words(plan, c)) & named) >= len(own) > 0}
    return sorted({*said, *alike})


def _words(plan: Plan, column: int) -> set[str]:
    return {folded(cell) for cell in set(plan.body.column(column)) if not is_blank(cell)}


def sharing_words(plan: Plan, columns: list[int]) -> set[int]:
    """Answers on one scale come back from column to column, as free text does not."""
    words = {column: _words(plan, column) for column in columns}
    uses = Counter(word for own in words.values() for word in own)
    return {c for c, own in words.items() if own and 2 * sum(uses[w] > 1 for w in own) >= len(own)}


def is_prose(cells: list[str]) -> bool:
    """One odd cell is more likely a slip, which is refused by its place."""
    return not any(map(is_answer, cells)) and sum(not is_blank(cell) for cell in cells) > 1


def in_a_grid(plan: Plan, columns: list[int]) -> list[int]:
    """The columns of a form's grid questions, headed as in "Rank these [Bridge]".

    A short stem, as in "Mon - AM", may be part of a name, so it sets no other column aside.
    """
    found = {c: m for c in columns if (m := QUESTION.fullmatch(plan.headings[c]))}
    counts = Counter(match[1] or match[3] for match in found.values())

    def is_asked(stem: str | None) -> bool:
        is_long = len((stem or "").split()) > 2 or (stem or "").endswith("?")
        return counts[stem] > 1 and (
            is_long or any(plan.aliases) or bool(SAYS_RANKS.match(stem or ""))
        )

    if plan.is_form and len(found) == len(columns) and all(match[2] for match in found.values()):
        return columns
    return [column for column, match in found.items() if is_asked(match[1] or match[3])]


def _holds_choices(plan: Plan, column: int) -> bool:
    heading = plan.headings[column]
    if choice_in(heading) is None and heading.lower() != "choice":
        return False
    cells = [cell for cell in plan.body.column(column) if folded(cell) not in NO_ANSWER]
    if not any(map(is_number, cells)):
        return not (cells and all(map(is_answer, cells)))
    says_so = re.search("choice|pref|wish|pick", heading, re.I) is not None
    return says_so and all(cell.isdecimal() or not is_number(cell) for cell in cells)


def _are_numbered_choices(plan: Plan, columns: list[int]) -> bool:
    """Headings such as P1, P2 and P3, over names that nobody gives twice."""
    numbers = [re.sub(r"\D", "", plan.headings[column]) for column in columns]
    in_order = not plan.header or numbers == [str(n) for n in range(1, len(columns) + 1)]
    given = ([row[c] for c in columns if row[c]] for row in plan.body.rows)
    return len(columns) > 1 and in_order and all(len(set(row)) == len(row) for row in given)

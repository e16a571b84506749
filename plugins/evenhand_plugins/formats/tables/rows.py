"""Proposing a role for each row. Most are a person's or an item's values."""

import re

from evenhand import APPRAISAL
from evenhand_plugins.formats.tables import labels
from evenhand_plugins.formats.tables.columns import is_weights
from evenhand_plugins.formats.tables.numbers import is_number, read_as
from evenhand_plugins.formats.tables.plan import Plan
from evenhand_plugins.formats.tables.shapes import is_answer
from evenhand_plugins.formats.tables.vocabulary import (
    FIRST_NAMES,
    ROOMS,
    SOME_TOTAL,
    TRIAL_RESPONSES,
    WEAK,
    hint,
)

_OF_ITEMS = {"copies": "copies", "places": "copies", "appraisal": "appraisal"}
_SHORTEST_SHOUT = 4


def row_labels(plan: Plan) -> list[str]:
    """Each row's name; or, where it has none, the text that stands before its numbers."""
    names = plan.names_of_rows(plan.having("person", "item") or [0])
    edge = min(plan.having("value") or [len(plan.columns)])
    return [
        name or next((cell for cell in row[:edge] if cell and not is_number(cell)), "")
        for name, row in zip(names, plan.body.rows, strict=True)
    ]


def propose_rows(plan: Plan) -> list[str]:
    if plan.is_long:
        keys = plan.having("person", "item")
        totals = {c for k in keys for c in set(plan.body.column(k)) if labels.TOTAL.fullmatch(c)}
        return [
            "ignore" if any(row[k] in totals for k in keys) else "value" for row in plan.body.rows
        ]
    roles: list[str] = []
    names, records = row_labels(plan), list[int]()
    for row, label in enumerate(names):
        roles.append(role := _role(plan, row, label, records))
        records += [row] * (role == "value")
    if plan.by_item:
        for row in _sections(plan, names, records):
            roles[row] = "section"
    return roles


def _role(plan: Plan, row: int, label: str, above: list[int]) -> str:
    cells, kind = plan.body.rows[row], hint(label)
    if plan.is_form and not TRIAL_RESPONSES.isdisjoint(cells[:10]):
        return "ignore"
    if not plan.standard and above and _is_tally(plan, row, label.lower(), above):
        return "ignore"
    if labels.GIVEN_TO.fullmatch(label) and not plan.by_item:
        return "holder"
    if plan.standard and not above and cells[1] in ("", labels.DETAIL):
        if cells[1]:
            return "appraisal" if label == APPRAISAL else "detail"
        if kind in _OF_ITEMS:
            return _OF_ITEMS[kind]
    if labels.TOTAL.fullmatch(label) or (kind == "total" and not plan.standard):
        return "ignore"
    if plan.header and row and cells == plan.headings:
        return "ignore"
    is_aside = labels.REMARK.fullmatch(label) or (plan.by_item and kind in ("time", "email"))
    if is_aside and not any(map(is_number, cells)):
        return "ignore"
    is_named = bool(plan.having("person", "item")) if not label else False
    if is_named or (SOME_TOTAL.fullmatch(label) and not plan.standard):
        is_units = (
            not above
            and not label
            and not any(map(is_answer, cells))
            and cells.count("") < len(cells) - 1
        )
        return "ignore" if is_units or _is_sum(plan, row, above) else "value"
    if not kind or plan.standard or FIRST_NAMES.fullmatch(label) or WEAK.fullmatch(label):
        return "value"
    if not plan.by_item:
        return _OF_ITEMS.get(kind, "value")
    if is_weights(label, [cells[column] for column in plan.having("value")], not above):
        return "weight"
    return kind if kind in ("least", "most") and " " in label else "value"


def _is_tally(plan: Plan, row: int, label: str, above: list[int]) -> bool:
    """A count under answers in words, or the one budget that everyone has."""
    if label not in ("count", "budget", "allowance", "points"):
        return False
    first, own = ([plan.body.rows[r][c] for c in plan.having("value")] for r in (above[0], row))
    if not any(map(is_number, first)):
        return any(cell[:1].isdigit() for cell in own)
    return plan.by_item and len(set(own)) == 1 < len(own) and own[0] in ("10", "100", "1000")


def _is_sum(plan: Plan, last: int, above: list[int]) -> bool:
    """Of everything above it, or of the last few rows."""
    rows, columns = plan.body.rows, plan.having("value") or plan.having("appraisal")

    def matches(mark: str) -> bool:
        try:
            left = [float(read_as(rows[last][c], mark) or 0) for c in columns]
            slack = 1e-9 * max(left, default=0)
            for count, row in enumerate(reversed(above) if slack > 0 else (), 1):
                left = [
                    rest - float(read_as(rows[row][c], mark) or 0)
                    for rest, c in zip(left, columns, strict=True)
                ]
                if max(map(abs, left)) <= slack and (count > 1 or any(rows[last][:1])):
                    return True
        except ValueError:
            pass
        return False

    return any(map(matches, ".,"))


def _sections(plan: Plan, names: list[str], records: list[int]) -> list[int]:
    """A name alone may be an item that nobody values, so a heading needs some other sign."""
    rows, keys = plan.body.rows, plan.having("item")
    lone = [
        r
        for r in records[:-1]
        if len(rows[r]) - rows[r].count("") == 1 and names[r] and not is_number(names[r])
    ]
    if not lone or not keys:
        return []
    others = [names[row] for row in set(records) - set(lone)]
    shouts = not all(name.isupper() for name in others)
    marked = [
        row
        for row in lone
        if not rows[row][keys[0]]
        or re.fullmatch(r".*:|[-=*]{2}.*", names[row])
        or (
            shouts
            and names[row].isupper()
            and len(names[row]) >= _SHORTEST_SHOUT
            and (lone[0] == records[0] or ROOMS.fullmatch(names[row]))
        )
    ]
    if marked:
        return sorted(
            {
                *marked,
                *(row for row in lone if names[row].isupper() and ROOMS.fullmatch(names[row])),
            }
        )
    if 2 * len(lone) > len(records):
        return []
    subtotals = any("total" in name.lower() for name in names[: records[-1]])
    leads = lone[0] == records[0] and (len(lone) > 1 or ROOMS.fullmatch(names[lone[0]]))
    valued = {*records} - {*lone}
    return [row for row in lone if row + 1 in valued] if subtotals or leads else []

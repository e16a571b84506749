"""Proposing a role for each column but those of the names."""

from evenhand_plugins.formats.tables import labels
from evenhand_plugins.formats.tables.numbers import amounts, is_number
from evenhand_plugins.formats.tables.plan import Plan
from evenhand_plugins.formats.tables.questions import answer_roles, is_prose, sharing_words
from evenhand_plugins.formats.tables.shapes import Roles, hinted, is_answer, is_text
from evenhand_plugins.formats.tables.vocabulary import (
    ADDENDUM,
    FIRST_NAMES,
    WEAK,
    hint,
)

_LARGEST_LIKELY_SHARE = 1000
_LONG = {
    "weight": "weight",
    "conflict": "conflict",
    "copies": "copies",
    "places": "copies",
    "appraisal": "appraisal",
    "most": "most",
    "least": "least",
}
_OF_AN_ITEM = {
    "total": "ignore",
    "copies": "copies",
    "places": "copies",
    "most": "copies",
    "appraisal": "appraisal",
    "value": "appraisal",
}
_OF_A_PERSON = {"most": "most", "places": "most", "least": "least"}


def is_weights(label: str, cells: list[str], is_first: bool) -> bool:
    """An estate can well have an item called "Shares", with sums of money under it."""
    if hint(label) == "part":
        return any(abs(sum(amounts(cells)) - whole) <= whole / 50 for whole in (1, 100))
    if not labels.WEIGHT.fullmatch(label):
        return False
    may_be_stock = label.lower().startswith("shares") and not (is_first and len(label) == 6)
    return not (may_be_stock and max(amounts(cells), default=0) >= _LARGEST_LIKELY_SHARE)


def bookkeeping(plan: Plan) -> Roles:
    """The columns that cannot be names: totals, and what a form adds of its own accord."""
    roles: Roles = {}
    start = plan.headings[:40]
    is_export = (
        hinted(start, "id")
        or len(hinted(start, "form")) > 2
        or "ResponseId" in (*start, *plan.aliases)
    )
    for column in hinted(
        plan.headings, "total", "time", "remark", "weight", "form", "attribute", "person"
    ):
        heading, cells = plan.headings[column], plan.body.column(column)
        kind, words = hint(heading), not any(map(is_number, cells))
        if plan.standard and kind != "weight":
            is_aside = labels.REMARK.fullmatch(heading) or labels.TIMESTAMP.fullmatch(heading)
            if labels.TOTAL.fullmatch(heading) or (words and is_aside):
                roles[column] = "ignore"
        elif kind == "weight":
            if not plan.by_item and is_weights(heading, cells, column <= 1):
                roles[column] = "weight"
        elif kind == "total" or (kind == "person" and plan.is_form and not any(cells)):
            roles[column] = "ignore"
        elif plan.by_item:
            continue
        elif kind == "time" and (column == 0 or words or plan.is_form):
            roles[column] = "ignore" if "time" in roles.values() else "time"
        elif WEAK.fullmatch(heading) and not (is_export or is_text(cells)):
            continue
        elif (kind == "remark" and words) or (kind in ("form", "attribute") and plan.is_form):
            roles[column] = "ignore"
    first = plan.body.column(0)
    if (
        first
        and not hint(plan.headings[0])
        and not plan.by_item
        and all(map(labels.DATE.fullmatch, first))
    ):
        roles[0] = "time"
    return roles


def _identifier(plan: Plan, free: list[int]) -> Roles:
    """What tells two people of one name apart. A form's own serial numbers do not."""
    for kind in ("id", "email", *(() if plan.is_form or plan.is_long else ("serial",))):
        for column in hinted(plan.headings, kind):
            if column in free and set(plan.body.column(column)) - {"", "anonymous"}:
                return {column: "id"}
    return {}


def of_a_long_table(plan: Plan, free: list[int]) -> Roles:
    roles = dict.fromkeys(free, "ignore") | _identifier(plan, free)
    for column in free:
        heading = plan.headings[column]
        if heading.lower() in ("title", "description"):
            roles[column] = "detail"
        elif hint(heading) == "time" and heading.lower() not in ("date", "time"):
            roles[column] = "time"
        elif hint(heading) in _LONG:
            roles[column] = _LONG[hint(heading)]
    if "value" not in plan.columns:
        others = (column for column in free if roles[column] == "ignore")
        answers = [c for c in others if any(map(is_answer, plan.body.column(c)))]
        roles |= dict.fromkeys(answers if len(answers) == 1 else (), "value")
    return roles


def of_an_inventory(plan: Plan, free: list[int]) -> Roles:
    roles: Roles = {}
    worded = [c for c in free if not hint(plan.headings[c]) and is_text(plan.body.column(c))]
    answers = sharing_words(plan, worded)
    for column in free:
        heading, cells = plan.headings[column], plan.body.column(column)
        kind = "" if FIRST_NAMES.fullmatch(heading) else hint(heading)
        if labels.GIVEN_TO.fullmatch(heading):
            role = "holder"
        elif plan.header and not heading and (column == 0 or is_text(cells)):
            role = "ignore"
        elif kind in _OF_AN_ITEM and (not is_text(cells) or kind == "total"):
            role = _OF_AN_ITEM[kind]
        else:
            role = "detail" if kind or (column not in answers and is_prose(cells)) else "value"
        is_second = role in ("copies", "appraisal") and role in (*roles.values(), *plan.columns)
        roles[column] = "detail" if is_second else role
    return roles


def of_people(plan: Plan, free: list[int]) -> Roles:
    """Each row is a person, so most columns are items."""
    headings, is_named = plan.headings, bool(hinted(plan.headings[:200], "person", "given"))
    if plan.standard:
        paid = any(row[0] == labels.WITH_PAYMENTS for row in plan.body.rows[-1:])
        serials = [c for c in hinted(headings, "serial") if labels.SERIAL.fullmatch(headings[c])]
        emails = [c for c in hinted(headings, "email") if is_text(plan.body.column(c))]
        unused = {*serials, *emails, *free[-1:] * paid}
        return {column: "ignore" if column in unused else "value" for column in free}
    roles, present = _identifier(plan, free), set(headings)
    for column in free:
        heading, kind = headings[column], hint(headings[column])
        added = ADDENDUM.fullmatch(heading)
        is_unused = heading.lower() == "allocation" and not any(plan.body.column(column))
        if kind in ("id", "serial", "email") or (added and added[1] in present) or is_unused:
            roles.setdefault(column, "ignore")
        elif (
            plan.header
            and not heading
            and ((column == 0 and is_named) or is_text(plan.body.column(column)))
        ):
            roles[column] = "ignore"
        elif (
            kind == "part"
            and "weight" not in plan.columns
            and is_weights(heading, plan.body.column(column), True)
        ):
            roles[column] = "weight"
        elif (
            kind in _OF_A_PERSON
            and (is_named or plan.is_form)
            and heading.lower() != "seats"
            and _are_counts(plan, column)
        ):
            roles[column] = _OF_A_PERSON[kind]
    return roles | answer_roles(plan, [column for column in free if column not in roles])


def _are_counts(plan: Plan, column: int) -> bool:
    return all(cell.isdecimal() or not cell for cell in plan.body.column(column))

"""Refusing a plan whose roles cannot go together."""

from evenhand import Doubt, InputError, ReadOptions
from evenhand_plugins.formats.tables.plan import LISTS, OF_ITEMS, OF_PEOPLE, Plan
from evenhand_plugins.formats.tables.rows import row_labels

_SINGLE = (*OF_PEOPLE, "copies", "appraisal", "holder")


def require_sound(plan: Plan, options: ReadOptions) -> None:
    _require_fitting_roles(plan)
    values = plan.having("value")
    if plan.is_long and len(values) != 1:
        raise InputError(
            "It lists people and items, but has no values. A table needs a column that says what "
            "each item is worth to the person (--column HEADING=value)."
            if not values
            else "A list of people and items has one value in each row, but it has both "
            f"{plan.title(values[0])!r} and {plan.title(values[1])!r}. Leave one out (--column)."
        )
    lists = {"choice", "wanted"} & set(plan.columns)
    if len(lists) + bool(values) > 1:
        mixed = [
            repr(plan.title(plan.having(role)[0]))
            for role in (*sorted(lists), *["value"] * bool(values))
        ]
        raise InputError(
            f"{mixed[0]} and {mixed[1]} hold answers of different sorts. Leave one sort out "
            f"(--column)."
        )
    has_items = "value" in plan.rows if plan.by_item else values or lists
    if not (has_items or plan.standard):
        raise InputError("It has no items, so there is nothing to divide.")
    if plan.by_item and not (values or options.people):
        raise InputError("It lists items, but no people yet. Say who takes part (--people Ann,Bo).")
    if options.people and (values or not plan.by_item):
        raise InputError("It names its people already, so none can be added (--people).")


def _require_fitting_roles(plan: Plan) -> None:
    rows_are = "an item" if plan.by_item else "a person"
    across: tuple[str, ...]
    down: tuple[str, ...]
    across, down = (
        (OF_ITEMS, (*OF_PEOPLE, "section"))
        if plan.by_item
        else ((*OF_PEOPLE, *LISTS, "detail"), OF_ITEMS)
    )
    if plan.is_long:
        rows_are, across, down = "one answer", (*OF_PEOPLE, *OF_ITEMS, "conflict"), ()
    anywhere = ("person", "item", "value", "ignore", "id", "time")
    for roles, fitting, is_row in (
        (plan.columns, (*across, *anywhere), False),
        (plan.rows, (*down, "value", "ignore"), True),
    ):
        for role in dict.fromkeys(roles):
            if role in fitting and (role not in _SINGLE or roles.count(role) == 1):
                continue
            at = [place for place, each in enumerate(roles) if each == role][:2]
            places = [plan.line(p) if is_row else plan.letter(p) for p in at]
            names = [
                (row_labels(plan) if is_row else plan.headings)[p] or place
                for p, place in zip(at, places, strict=True)
            ]
            if role not in fitting:
                raise InputError(
                    f"Each row is {rows_are}, so {names[0]!r} cannot have the role {role}."
                )
            what = "weights" if role == "weight" else role
            raise Doubt(
                f"Both {names[0]!r} and {names[1]!r} could hold the {what}. "
                "Say what the other is (--column HEADING=ROLE).",
                {
                    f"{name} holds values": {"columns": {place: "value"}}
                    for name, place in zip(names, places, strict=True)
                },
            ).refusal()

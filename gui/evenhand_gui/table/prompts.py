"""What the table still needs before it is worth dividing."""

import re
from fractions import Fraction

from evenhand.model import APPRAISAL
from evenhand.wording import join_names
from evenhand_gui.state.draft import Draft

_CASH = re.compile(r"(?:.*\s)?(?:savings|cash|(?:bank|savings|current|checking) accounts?)", re.I)
_MOST_PEOPLE, _MOST_ITEMS = 50, 2000


def _is_a_household(draft: Draft) -> bool:
    return len(draft.people) <= _MOST_PEOPLE and 0 < len(draft.items) <= _MOST_ITEMS


def cash_item(draft: Draft) -> tuple[int, Fraction] | None:
    """An item that is named like money, and that has an appraised or an agreed sum."""
    for item, entry in enumerate(
        draft.items if _is_a_household(draft) and draft.kind == "goods" else ()
    ):
        if _CASH.fullmatch(entry.name) and entry.id not in draft.pinned:
            texts = {draft.text(person, item) for person in range(len(draft.people))} - {""}
            appraisal = draft.details(item).get(APPRAISAL)
            sums = {draft.value(text) for text in ([appraisal] if appraisal else texts)}
            if len(sums) == 1 and isinstance(amount := sums.pop(), Fraction) and amount > 0:
                return item, amount * int(draft.copies[item])
    return None


def awaited(draft: Draft) -> list[str]:
    people = enumerate(draft.people if _is_a_household(draft) else ())
    return [person.name for place, person in people if not draft.has_answered(place)]


def describe_awaited(draft: Draft) -> str:
    if len(names := awaited(draft)) == len(draft.people):
        return "Nobody has given values yet. Type them in below, or ask each person for theirs."
    return f"Still missing: values from {join_names(names)}." if names else ""


def unvalued(draft: Draft) -> dict[int, list[int]]:
    """For each person who has answered, the items with neither their value nor an appraised one."""
    if not _is_a_household(draft):
        return {}
    items = [item for item in range(len(draft.items)) if not draft.appraisal(item)]
    empty = {
        person: [item for item in items if not draft.text(person, item).strip()]
        for person in range(len(draft.people))
        if draft.has_answered(person)
    }
    return {person: items for person, items in empty.items() if items}


def describe_unvalued(draft: Draft) -> str:
    if draft.kind != "goods" or not (empty := unvalued(draft)):
        return ""
    names = join_names([draft.people[person].name for person in empty])
    items = join_names([draft.items[i].name for i in sorted(set().union(*empty.values()))], 4)
    return f"{names} gave no value for {items}, so that counts as 0."

"""Signs that a table's numbers are not the values that they were read as."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from typing import Any

import numpy as np

from evenhand import Doubt, Instance, join_names
from evenhand_plugins.arithmetic import Array
from evenhand_plugins.formats.tables.plan import Plan, short_name
from evenhand_plugins.formats.tables.questions import in_a_grid
from evenhand_plugins.formats.tables.vocabulary import (
    ADDENDUM,
    FIRST_NAMES,
    FORBIDDEN,
    SAYS_MORE_IS_BETTER,
    SAYS_RANKS,
    hint,
)

_NOT_A_NAME = re.compile(
    r"\b(?:id|no\.|number|score|grade|year|age|max(?:imum)? \w+|minimum|limit|capacity|count|total"
    r"|price|appraised|estimated?|votes|seats|hours|rank|priority|how many)\b|#$",
    re.I,
)
_BUDGETS = (10, 100, 1000)
_FAR = 10
_FAR_FOR_A_PERSON = 4


def may_be_ranks(plan: Plan, instance: Instance, had_blanks: bool) -> bool:
    """Not for chores, where a rank and a cost both mean that less is better."""
    headings = plan.headings[:30]
    is_explained = (
        SAYS_MORE_IS_BETTER.search(" ".join((plan.titles, *headings)))
        or any(map(ADDENDUM.fullmatch, headings))
        or set(plan.scale.values()) - {FORBIDDEN, "0"}
    )
    if instance.kind != "goods" or is_explained:
        return False
    return SAYS_RANKS.search(plan.titles) is not None or _looks_like_ranks(instance, had_blanks)


def _looks_like_ranks(instance: Instance, had_blanks: bool) -> bool:
    """Most people's numbers run 1, 2, 3 without a gap, and the rest are empty or one filler."""
    size = len(instance.items)
    if instance.scale != 1 or size < 2 or instance.scaled.dtype == object:
        return False
    rows = np.sort(instance.scaled[instance.scaled.any(axis=1)][:500], axis=1)
    # Typed out from 0, they are the points that ranks are turned into.
    if not len(rows) or (not had_blanks and (rows == np.arange(size)).all()):
        return False

    def is_ranking(row: Array) -> bool:
        given = row[row > 0]
        last = np.count_nonzero(given == given[-1]) if len(given) else 0
        if (len(given) > 2 and given[-1] in (99, 999)) or (last > 1 and len(given) > last + 1):
            given = given[:-last]
        # Tied items share a rank, and the ranks after them are skipped.
        skipping = np.searchsorted(given, given) + 1
        return len(np.unique(given)) > max(1, len(given) // 2) and bool((given == skipping).all())

    return 5 * sum(map(is_ranking, rows)) >= 3 * len(rows)


RANKS_OR_VALUES = Doubt(
    "The numbers look like ranks, but were read as values, where more is better. That is upside "
    "down if 1 is a first choice. Are they ranks (--ranks or --no-ranks)?",
    {"They are ranks: 1 is best": {"ranks": True}, "They are values": {"ranks": False}},
)


def mixed_questions(plan: Plan) -> Iterator[str]:
    """Two grids about different things may not both be about the items."""
    grids: dict[str, dict[int, str]] = {}
    for column in in_a_grid(plan, plan.having("value")) if plan.is_form else ():
        heading = plan.headings[column]
        stem = heading.rpartition(short_name(heading))[0].strip(" -[")
        grids.setdefault(stem, {})[column] = short_name(heading)
    asked = [name for grid in grids.values() for name in grid.values()]
    every = [column for grid in grids.values() for column in grid]
    if len(grids) > 1 and len(set(asked)) == len(asked) and plan.settled.isdisjoint(every):

        def keeping(kept: Collection[int]) -> dict[str, Any]:
            return {"columns": {plan.letter(c): "value" if c in kept else "ignore" for c in every}}

        answers = {f"Only {stem[:24]}": keeping(grid) for stem, grid in list(grids.items())[:3]}
        yield Doubt(
            f"The items were taken from several questions: {join_names(list(map(repr, grids)))}. "
            "Leave out any that is about something else (--column).",
            answers | {"Keep them all": keeping(every)},
        )


def unlike_columns(plan: Plan, instance: Instance, settled: set[int]) -> Iterator[str]:
    """`settled` are the columns whose role the user gave."""
    columns = plan.having("value")
    names, role = (instance.agents, "a person") if plan.by_item else (instance.items, "an item")
    if plan.is_long or len(columns) != len(names) or len(names) < 2:
        return
    numbers = instance.scaled if plan.by_item else instance.scaled.T
    is_sized = numbers.dtype != object and numbers.size and not (plan.ranks or plan.scale)
    by_size = _odd_people if plan.by_item else _odd_items
    reasons = {
        "the heading is unlike the others": _odd_headings(names, plan.by_item)
        if plan.header
        else [],
        "the numbers are unlike the others": by_size(numbers, instance) if is_sized else [],
    }
    for reason, odd in reasons.items():
        if odd := [place for place in odd if columns[place] not in settled]:
            settled = settled | {columns[place] for place in odd}
            listed = join_names([repr(names[place]) for place in odd])
            yield (
                f"{listed} {'was' if len(odd) == 1 else 'were each'} read as {role}, though "
                f"{reason}. If it is not one, change its role (--column HEADING=ignore)."
            )


def _odd_headings(names: tuple[str, ...], people: bool) -> list[int]:
    if len(names) > 5000:
        return []
    forms = [
        (re.sub(r"\d+", "0", name) if re.search(r"\d", name) else "?" in name) for name in names
    ]
    usual, count = Counter(forms).most_common(1)[0]
    patterned = count >= 3 and 3 * count >= 2 * len(names)
    odd = [
        place
        for place, name in enumerate(names)
        if (
            hint(name) not in ("", "item", "person", "weight", "part")
            and not (people and FIRST_NAMES.fullmatch(name))
        )
        or _NOT_A_NAME.search(name)
        or (patterned and forms[place] != usual and (usual is not False or forms[place] is True))
    ]
    return odd if len(odd) < len(names) else []


def _odd_people(numbers: Array, instance: Instance) -> list[int]:
    totals = abs(numbers).sum(axis=1).astype(float)
    odd = []
    for place in np.argsort(totals)[[0, -1] if len(totals) > 2 else [-1]].tolist():
        others = np.delete(totals, place)
        if not totals[place] or not (others := others[others > 0]).size:
            continue
        ratio = max(totals[place] / others.max(), others.min() / totals[place])
        alike = len(others) > 1 and others.min() == others.max()
        if ratio >= (1.5 if alike else _FAR_FOR_A_PERSON if len(others) > 1 else _FAR):
            odd.append(place)
    return odd


def _odd_items(numbers: Array, instance: Instance) -> list[int]:
    """Far larger or smaller than all the rest, or outside a budget that the rest add up to."""
    if len(numbers) < 3 or numbers.shape[1] < 2 or instance.money:
        return []
    rest = numbers.sum(axis=0) - numbers
    budgets = [budget * instance.scale for budget in _BUDGETS if budget * instance.scale < 2**62]
    beyond = (rest == rest[:, :1]).all(axis=1) & np.isin(rest[:, 0], budgets) & numbers.any(axis=1)
    highs = numbers.max(axis=1)
    (least, second), runner_up = np.sort(highs)[:2], np.sort(highs)[-2]
    far = (numbers.min(axis=1) // _FAR >= max(runner_up, 1)) | (
        (highs == least) & (0 < least < second // _FAR)
    )
    return list(np.flatnonzero(beyond | far).tolist())

"""The row of a table that records its division."""

import re

import evenhand
from evenhand import Allocation, InputError, Instance
from evenhand_plugins.formats.tables.labels import LEFT_OVER, SOLD, mark, unmark

RESTS_ON_TERMS = "Its division rests on terms that a table cannot hold, and was left out."
_SEVERAL = re.compile(r"(.*) × ([0-9]{1,8})", re.DOTALL)


def holder_cells(instance: Instance, allocation: Allocation, formulas: bool) -> list[str]:
    """For each item, who has it: "Ann", or of several copies "Ann × 2; Bo"."""
    holders: list[list[str]] = [[] for _ in instance.items]
    names = [*(mark(agent, formulas) for agent in instance.agents), SOLD, LEFT_OVER]
    for item, owner in zip(instance.item_of.tolist(), allocation.owners.tolist(), strict=True):
        holders[item].append(names[owner])
    return ["; ".join(evenhand.grouped(each)) for each in holders]


def read_division(instance: Instance, cells: list[str], notes: list[str]) -> Allocation | None:
    bundles: dict[str, list[str]] = {}
    known = set(instance.agents)
    for item, cell in zip(instance.items, cells, strict=True):
        for part in [cell] if unmark(cell) in known else cell.split("; "):
            several = None if unmark(part) in known else _SEVERAL.fullmatch(part)
            name, count = (several[1], int(several[2])) if several else (part, 1)
            bundles.setdefault(unmark(name), []).extend(
                [item] * min(count, len(instance.item_of) + 1)
            )
    if (bundles.keys() - known) & {SOLD, LEFT_OVER}:
        notes.append(RESTS_ON_TERMS)
        return None
    try:
        return evenhand.allocate(instance, bundles)
    except InputError as error:
        if "copies" not in instance.features:
            raise
        notes.append(f"Its division was left out. {error}")
        return None

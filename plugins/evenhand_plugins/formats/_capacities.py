"""fairpyx's capacities, conflicts and categories, as copies and quotas."""

from collections.abc import Iterator
from typing import Any

from evenhand import InputError, Kind, Quota, join_names, to_exact

Names = tuple[str, ...]
_CATEGORY_CAPACITIES = ("agent_category_capacities", "category_capacities")
_KEYS = ("agent_capacities", "item_capacities", "item_conflicts", "item_categories")


def named(key: str, names: tuple[str, ...]) -> str:
    """Where values are plain lists, fairpyx refers to people and items by position, from 0."""
    unnamed = names[:1] in (("Agent 1",), ("Item 1",))
    is_position = key.isascii() and key.isdigit() and len(key) < 9 and str(int(key)) == key
    return names[int(key)] if unnamed and is_position and int(key) < len(names) else key


def read_capacities(
    fields: dict[str, Any], agents: Names, items: Names, kind: Kind, notes: list[str]
) -> dict[str, Any]:
    """The terms that the fields mean. Those that it reads are taken out of `fields`."""
    given = {key: fields.pop(key) for key in (*_KEYS, *_CATEGORY_CAPACITIES) if key in fields}
    if not (given := {key: value for key, value in given.items() if value not in (None, {}, [])}):
        return {}
    seats = _counts(given.get("item_capacities"), items, "item_capacities")
    quotas = [
        *_by_count(_counts(given.get("agent_capacities"), agents, "agent_capacities"), agents),
        *_clashes(given.get("item_conflicts"), items, notes),
        *_categories(given, agents, items),
    ]
    if kind == "chores" and 0 in seats.values():
        raise InputError('"item_capacities" has a 0, but a chore cannot be left undone.')
    if "item_weights" in fields:
        notes.append("The capacities count items here, not credits, as item_weights are not read.")
    leaves = ", and items may be left over" * (kind == "goods")
    notes.append(f"{join_names(list(given))} were read as limits. Nobody gets two alike{leaves}.")
    return {
        "copies": {item: max(1, count) for item, count in seats.items()},
        "forbidden": [(a, item) for item, count in seats.items() if not count for a in agents],
        "quotas": quotas,
        "one_copy_each": True,
        "leftovers": kind == "goods",
    }


def _count(given: Any, place: str) -> int:
    try:
        count = to_exact(given)
    except InputError as error:
        raise InputError(f"{place}: {error}.") from None
    if count < 0 or count.denominator != 1:
        raise InputError(f"{place} must be a whole number from 0, not {given}.")
    return int(count)


def _by_name(given: Any, names: Names, key: str) -> dict[str, Any]:
    """An object by name, a list in order, or one entry for all."""
    if isinstance(given, list):
        if len(given) != len(names):
            raise InputError(f'"{key}" lists {len(given)} entries, and {len(names)} are needed.')
        return dict(zip(names, given, strict=True))
    if not isinstance(given, dict):
        return {} if given is None else dict.fromkeys(names, given)
    found = {named(name, names): entry for name, entry in given.items() if entry is not None}
    if strangers := found.keys() - set(names):
        raise InputError(f'"{key}" names {min(strangers)!r}, which is not in the valuations.')
    return found


def _counts(given: Any, names: Names, key: str) -> dict[str, int]:
    entries = _by_name(given, names, key).items()
    return {name: _count(entry, f'The entry of {name} in "{key}"') for name, entry in entries}


def _by_count(
    counts: dict[str, int], agents: Names, items: list[str] | None = None
) -> Iterator[Quota]:
    groups: dict[int, list[str]] = {}
    for agent, count in counts.items():
        groups.setdefault(count, []).append(agent)
    for count, group in sorted(groups.items()):
        yield Quota(most=count, agents=None if len(group) == len(agents) else group, items=items)


def _lists(given: Any, key: str) -> dict[str, list[str]]:
    if not isinstance(given, dict) or not all(isinstance(v, list) for v in given.values()):
        raise InputError(f'"{key}" must be an object that holds lists of items.')
    return {name: list(map(str, listed)) for name, listed in given.items()}


def _clashes(given: Any, items: Names, notes: list[str]) -> Iterator[Quota]:
    """Items that all clash with each other are gathered into one quota."""
    clashing: dict[str, set[str]] = {item: set() for item in items}
    unknown = set()
    for first, others in _lists(given or {}, "item_conflicts").items():
        for pair in ({named(first, items), named(other, items)} for other in others):
            unknown |= pair - clashing.keys()
            for item in pair if pair <= clashing.keys() else ():
                clashing[item] |= pair - {item}
    if unknown:
        notes.append(
            f"Clashes with {join_names(sorted(unknown))} were ignored: there is no such item."
        )
    place = {item: number for number, item in enumerate(items)}
    uncovered = {item: set(others) for item, others in clashing.items()}
    for item in items:
        while uncovered[item]:
            group = [item]
            for other in sorted(clashing[item], key=lambda o: (o not in uncovered[item], place[o])):
                if clashing[other].issuperset(group):
                    group.append(other)
            for member in group:
                uncovered[member].difference_update(group)
            yield Quota(most=1, items=sorted(group, key=place.__getitem__))


def _categories(given: dict[str, Any], agents: Names, items: Names) -> Iterator[Quota]:
    key = next((key for key in _CATEGORY_CAPACITIES if key in given), None)
    if (key is None) != ("item_categories" not in given):
        raise InputError('"item_categories" and "category_capacities" are needed together.')
    if key is None:
        return
    categories, capacities = given["item_categories"], given[key]
    if isinstance(categories, dict) and all(isinstance(c, str) for c in categories.values()):
        by_item, categories = categories, {}
        for item, category in by_item.items():
            categories.setdefault(category, []).append(item)
    categories = _lists(categories, "item_categories")
    if not isinstance(capacities, dict):
        raise InputError(f'"{key}" must be an object.')
    if not all(isinstance(entry, dict) for entry in capacities.values()):
        capacities = dict.fromkeys(agents, capacities)
    by_agent = _by_name(capacities, agents, key)
    if strangers := {name for own in by_agent.values() for name in own} - categories.keys():
        raise InputError(f'"{key}" names the category {min(strangers)!r}, which has no items.')
    for category, members in categories.items():
        place = f'The capacity for {category} in "{key}"'
        counts = {a: _count(own[category], place) for a, own in by_agent.items() if category in own}
        if members:
            yield from _by_count(counts, agents, [named(item, items) for item in members])

"""Reading a filled-in workbook, and matching it to today's list by the items' names."""

import difflib
import unicodedata
from collections import Counter
from collections.abc import Mapping
from datetime import datetime
from pathlib import Path

import attrs

from evenhand.errors import InputError
from evenhand.extending import Description, ReadOptions
from evenhand.files.asking import ANSWER, ITEM, Inventory
from evenhand.files.by_format import read_data
from evenhand.files.disk import read_bytes
from evenhand.model import APPRAISAL, split_amount

_MOST_SUGGESTED = 200
_MOST_NAMELESS = 20


@attrs.frozen
class Reply:
    """`values` has each listed item's cell as typed, which may be empty."""

    file: str
    person: str
    is_money: bool
    is_cost: bool
    values: Mapping[str, str]
    details: Mapping[str, Mapping[str, str]]
    notes: tuple[str, ...] = ()
    # When the file was last written, to the second.
    saved: datetime = datetime.min


@attrs.frozen
class Match:
    """What a reply says of today's items, by position.

    `strays` are its filled rows that fit no item for sure, each with a suggestion or None.
    `unasked` are the items that it lacks, and `misfit` says why none of it may be usable.
    """

    person: int | None
    values: Mapping[int, str]
    strays: Mapping[str, int | None]
    unasked: tuple[int, ...]
    misfit: str


def _key(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().lstrip("'").split())


def _description(data: bytes, name: str) -> Description | None:
    try:
        return read_data(data, name, ReadOptions(header=True, transpose=True)).description
    except InputError as error:
        if error.description is None and name.startswith("Values from"):
            raise
        found: Description | None = error.description
        return found


def read_reply(path: Path) -> Reply | None:
    """None if the file is not a reply."""
    data = read_bytes(path)
    if (seen := _description(data, path.name)) is None:
        return None
    places = dict(zip(seen.headings, seen.columns, strict=True))
    if (asked := next(filter(None, map(ANSWER.fullmatch, places)), None)) is None:
        return None
    if ITEM not in places:
        raise InputError(f"{path.name}: its column {ITEM!r} is missing, so nothing can be matched.")
    # Read as details, the answers stay as they were typed, and an empty one stays empty.
    roles = dict.fromkeys(seen.columns, "detail") | {places[ITEM]: "item", "every row": "value"}
    notes: list[str] = []
    while True:
        try:
            options = ReadOptions(header=True, kind="goods", columns=roles, people=("Anyone",))
            instance = read_data(data, path.name, options).instance
            break
        except InputError as error:
            if len(error.answers) != 1 or len(notes) == _MOST_NAMELESS:
                raise
            (changes,) = error.answers.values()
            roles |= changes["columns"]
            notes += [
                f"{path.name}: {row} names no item, and was left out." for row in changes["columns"]
            ]
    details = {heading: dict(texts) for heading, texts in instance.details.items()}
    typed = details.pop(asked[0], {})
    values = {item: split_amount(typed.get(item, ""))[0] for item in instance.items}
    saved = datetime.fromtimestamp(int(path.stat().st_mtime))
    return Reply(
        path.name,
        asked[2],
        asked[3] == "money",
        asked[1] == "Cost",
        values,
        details,
        tuple(notes),
        saved,
    )


def match_reply(reply: Reply, inventory: Inventory) -> Match:
    exact = {name: place for place, name in enumerate(inventory.items)}
    keys = [_key(name) for name in inventory.items]
    counts = Counter(keys)
    loose = {key: place for place, key in enumerate(keys) if counts[key] == 1}
    values: dict[int, str] = {}
    strays: dict[str, int | None] = {}
    for name, text in reply.values.items():
        place = exact.get(name, loose.get(_key(name)))
        if (
            place is not None
            and place not in values
            and not (text and _differs(reply, name, inventory, place))
        ):
            values[place] = text
        elif text:
            strays[name] = None if place in values else place
    unasked = tuple(place for place in range(len(keys)) if place not in values)
    for name in [name for name in strays if strays[name] is None][:_MOST_SUGGESTED]:
        free = {keys[place]: place for place in unasked if place not in strays.values()}
        strays[name] = next(map(free.get, difflib.get_close_matches(_key(name), free, 1)), None)
    people = [p for p, name in enumerate(inventory.people) if name == reply.person] or [
        p for p, name in enumerate(inventory.people) if _key(name) == _key(reply.person)
    ]
    return Match(
        people[0] if len(people) == 1 else None, values, strays, unasked, _misfit(reply, inventory)
    )


def _differs(reply: Reply, name: str, inventory: Inventory, place: int) -> bool:
    """Other details under one name mean another thing, or columns that were sorted apart."""
    shared = (reply.details.keys() & inventory.details.keys()) - {APPRAISAL}
    pairs = (
        (reply.details[h].get(name), inventory.details[h].get(inventory.items[place]))
        for h in shared
    )
    return any(then and now and _key(then) != _key(now) for then, now in pairs)


def _misfit(reply: Reply, inventory: Inventory) -> str:
    if reply.is_cost != (inventory.kind == "chores"):
        asked = "chores" if reply.is_cost else "goods"
        return f"It was asked about {asked}, and these are {inventory.kind}."
    if inventory.money and not reply.is_money:
        return "It was asked for points, and the values are now sums of money."
    return ""

"""JSON in fairpyx's shape: a `valuations` mapping, or the bare mapping."""

from typing import Any

import evenhand
from evenhand import Document, FileFormat, InputError, Kind, ReadOptions, join_names, parse_json
from evenhand_plugins.formats._decoding import decode

_WEIGHT_KEYS = ("agent_entitlements", "weights")


def _read(data: bytes, options: ReadOptions) -> Document:
    notes: list[str] = []
    parsed = parse_json(decode(data, options.encoding, notes))
    if isinstance(parsed, dict) and (parsed.get("format") == "evenhand" or "verdicts" in parsed):
        what = "a result, not a table" if "verdicts" in parsed else "a document; name it .evenhand"
        raise InputError(f"This is {what}.")
    wrapped = isinstance(parsed, dict) and "valuations" in parsed
    fields: dict[str, Any] = dict(parsed) if wrapped else {"valuations": parsed}
    valuations, kind = fields.pop("valuations"), options.kind or "goods"
    nulls = _fill_nulls(valuations, kind)
    weights = next((fields.pop(key) for key in _WEIGHT_KEYS if key in fields), None)
    conflicts = _conflicts(fields.pop("agent_conflicts", None))
    make = getattr(evenhand, kind)
    instance = make(valuations, weights)
    # A conflict over an item that nobody values has nothing to forbid.
    items = set(instance.items)
    if forbidden := [(agent, item) for agent, item in conflicts if item in items]:
        instance = make(valuations, weights, forbidden=forbidden)
        notes.append(f"{len(forbidden):,} agent_conflicts became forbidden pairs.")
    if len(forbidden) < len(conflicts):
        unknown = sorted({item for _, item in conflicts} - items)
        notes.append(f"Conflicts over {join_names(unknown)} were ignored: nobody values them.")
    rows = valuations.values() if isinstance(valuations, dict) else valuations
    if missing := nulls + instance.scaled.size - sum(map(len, rows)):
        notes.append(
            f"{missing:,} missing {'value was' if missing == 1 else 'values were'} read as 0."
        )
    if fields:
        notes.append(
            f"Ignored, as Evenhand has no such thing: {join_names(list(fields), len(fields))}."
        )
    return Document(instance, notes=tuple(notes), understood=ReadOptions(kind=kind))


def _fill_nulls(valuations: Any, kind: Kind) -> int:
    """Check the shape, put 0 for each null good, and count those."""
    count = 0
    if not isinstance(valuations, dict | list):
        raise InputError('It must map each person to their values, at the top or in "valuations".')
    rows = valuations.items() if isinstance(valuations, dict) else enumerate(valuations, 1)
    for name, row in rows:
        if not isinstance(row, dict | list):
            raise InputError(f"The values of {name!r} must be an object or a list.")
        for item, cell in list(row.items() if isinstance(row, dict) else enumerate(row, 1)):
            if cell in (None, "") and kind == "goods":
                row[item if isinstance(row, dict) else item - 1] = "0"
                count += 1
            elif not isinstance(cell, str):
                raise InputError(f"The value of {item!r} for {name!r} is not a number.")
    return count


def _conflicts(given: Any) -> list[tuple[str, str]]:
    if not given:
        return []
    if not isinstance(given, dict) or not all(isinstance(v, list) for v in given.values()):
        raise InputError('"agent_conflicts" must map each person to a list of items.')
    return [(agent, str(item)) for agent, items in given.items() for item in items]


VALUATIONS = FileFormat("fairpyx", "JSON valuations", (".json",), read=_read)

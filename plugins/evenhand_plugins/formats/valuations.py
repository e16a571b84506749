"""JSON in fairpyx's shape: a `valuations` mapping, or the bare mapping."""

from functools import partial
from typing import Any

import evenhand
from evenhand import (
    Document,
    InputError,
    Instance,
    Kind,
    Money,
    ReadOptions,
    check_size,
    join_names,
    parse_json,
)
from evenhand_plugins.formats._capacities import named, read_capacities
from evenhand_plugins.formats._decoding import decode
from evenhand_plugins.formats._doubts import doubts

_WEIGHT_KEYS = ("agent_entitlements", "entitlements", "weights")


def _fields(data: bytes, options: ReadOptions, notes: list[str]) -> dict[str, Any]:
    parsed = parse_json(decode(data, options.encoding, notes))
    if not isinstance(parsed, dict):
        return {"valuations": parsed}
    if parsed.get("format") == "evenhand" or "verdicts" in parsed:
        what = "a result, not a table" if "verdicts" in parsed else "a document; name it .evenhand"
        raise InputError(f"This is {what}.")
    if "valuations" in parsed:
        return parsed
    return {key: parsed.pop(key) for key in _WEIGHT_KEYS if key in parsed} | {"valuations": parsed}


def read_valuations(data: bytes, options: ReadOptions) -> Document:
    notes: list[str] = []
    fields = _fields(data, options, notes)
    stated: Kind = fields.pop("kind") if fields.get("kind") in ("goods", "chores") else "goods"
    valuations, kind = fields.pop("valuations"), options.kind or stated
    nulls = _fill_nulls(valuations, kind)
    make = partial(getattr(evenhand, kind), money=Money() if options.money else None)
    plain: Instance = make(valuations)
    rows = valuations.values() if isinstance(valuations, dict) else valuations
    if missing := nulls + plain.scaled.size - sum(map(len, rows)):
        notes.append(
            f"{missing:,} missing {'value was' if missing == 1 else 'values were'} read as 0."
        )
    agents, items, values = plain.agents, plain.items, valuations
    if options.transpose:
        agents, items, values = items, agents, list(zip(*plain.values, strict=True))
    weights = next((fields.pop(key) for key in _WEIGHT_KEYS if key in fields), None)
    if isinstance(weights, dict):
        weights = {named(agent, agents): weight for agent, weight in weights.items()}
    forbidden = _conflicts(fields.pop("agent_conflicts", None), agents, items, notes)
    terms = read_capacities(fields, agents, items, kind, notes)
    forbidden += terms.pop("forbidden", [])
    instance = make(values, weights, agents=agents, items=items, forbidden=forbidden, **terms)
    if fields:
        notes.append(f"These fields were ignored: {join_names(list(fields), len(fields))}.")
    notes += doubts(instance, weights is not None)
    understood = ReadOptions(kind=kind, transpose=bool(options.transpose))
    return Document(instance, notes=tuple(notes), understood=understood)


def _fill_nulls(valuations: Any, kind: Kind) -> int:
    """Check the shape, put 0 for each null good, and count those."""
    if not isinstance(valuations, dict | list):
        raise InputError('It must map each person to their values, at the top or in "valuations".')
    lists = valuations.values() if isinstance(valuations, dict) else valuations
    widest = max((len(row) for row in lists if isinstance(row, dict | list)), default=0)
    check_size(len(valuations), widest)
    count = 0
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


def _conflicts(
    given: Any, agents: tuple[str, ...], items: tuple[str, ...], notes: list[str]
) -> list[tuple[str, str]]:
    if not given:
        return []
    if not isinstance(given, dict) or not all(isinstance(v, list) for v in given.values()):
        raise InputError('"agent_conflicts" must map each person to a list of items.')
    pairs = [
        (named(a, agents), named(str(i), items)) for a, listed in given.items() for i in listed
    ]
    if unknown := {item for _, item in pairs} - set(items):
        notes.append(
            f"Conflicts over {join_names(sorted(unknown))} were ignored: there is no such item."
        )
    if forbidden := [pair for pair in pairs if pair[1] not in unknown]:
        notes.append(f"{len(forbidden):,} agent_conflicts became forbidden pairs.")
    return forbidden

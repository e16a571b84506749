"""The saved document: UTF-8 JSON that only ever holds data."""

import json
from fractions import Fraction
from typing import Any

from evenhand.errors import InputError
from evenhand.extending import Document, FileFormat, ReadOptions
from evenhand.files.document_terms import (
    LATER_SHAPES,
    Fields,
    read_division,
    read_terms,
    write_division,
    write_terms,
)
from evenhand.files.strict_json import parse_json
from evenhand.model import (
    APPRAISAL,
    FEATURES,
    KINDS,
    Instance,
    build,
    check_size,
    exact_text,
    terms_of,
    to_count,
)
from evenhand.wording import quoted

SUFFIX = ".evenhand"
VERSION = 2

_SHAPES: dict[str, tuple[type, str]] = {
    "agents": (list, "a list"),
    "items": (list, "a list"),
    "values": (list, "a list of rows"),
    "title": (str, "text"),
    "forbidden": (list, "a list of [person, item] pairs"),
    "pinned": (dict, "an object that maps items to people"),
    "allocation": (dict, "an object that maps people to lists of items"),
    "algorithm": (str, "text"),
    "parameters": (dict, "an object"),
    **LATER_SHAPES,
}


def read_fields(data: bytes) -> Fields:
    """The document's keys, with their shapes checked but their content not yet."""
    parsed = parse_json(data)
    if not isinstance(parsed, dict) or parsed.get("format") != "evenhand":
        raise InputError('It is not an Evenhand document: "format": "evenhand" is missing.')
    fields = {key: value for key, value in parsed.items() if value is not None}
    version = _checked_version(str(fields.get("version", "")).removesuffix(".0"))
    if version < _version_for(fields):
        raise InputError(f'"{min(LATER_SHAPES.keys() & fields)}" needs "version": {VERSION}.')
    if fields.get("kind") not in KINDS:
        raise InputError('"kind" must be "goods" or "chores".')
    for key in ("agents", "items", "values"):
        if key not in fields:
            raise InputError(f'"{key}" is missing.')
    for key, (shape, description) in _SHAPES.items():
        if key in fields and not isinstance(fields[key], shape):
            raise InputError(f'"{key}" must be {description}.')
    check_size(len(fields["agents"]), len(fields["items"]))
    for number, agent in enumerate(fields["agents"], 1):
        if not isinstance(agent, dict) or not isinstance(agent.get("name"), str):
            raise InputError(f'Entry {number} of "agents" must be an object with a "name".')
    for number, item in enumerate(fields["items"], 1):
        if not isinstance(item, str):
            raise InputError(f'Entry {number} of "items" must be a name.')
    _check_rows(fields)
    return fields


def _checked_version(version: str) -> int:
    if not (version.isascii() and version.isdigit() and len(version) < 10 and int(version) > 0):
        raise InputError(f'"version" must be a whole number from 1, not {quoted(version)}.')
    if int(version) > VERSION:
        raise InputError(
            f"It is a version {version} document, and this Evenhand reads up to version {VERSION}. "
            "Upgrade Evenhand to open it."
        )
    return int(version)


def _version_for(fields: Fields) -> int:
    """The oldest that holds it all, so an older release opens what it can, and refuses the rest."""
    return VERSION if LATER_SHAPES.keys() & fields else 1


def _check_rows(fields: Fields) -> None:
    agents, items, rows = fields["agents"], fields["items"], fields["values"]
    if len(rows) != len(agents):
        raise InputError(f'"values" has {len(rows)} rows, but there are {len(agents)} people.')
    for agent, row in zip(agents, rows, strict=True):
        if not isinstance(row, list) or len(row) != len(items):
            raise InputError(f"The row of {agent['name']} must list {len(items)} values.")
        if set(map(type, row)) - {str}:
            item = next(
                item for item, cell in zip(items, row, strict=True) if type(cell) is not str
            )
            raise InputError(f"The value of {item} for {agent['name']} is not a number.")


def from_fields(fields: Fields) -> Document:
    instance = build(
        fields["kind"],
        _filled(fields),
        [agent.get("weight", 1) for agent in fields["agents"]],
        agents=[agent["name"] for agent in fields["agents"]],
        items=fields["items"],
        title=fields.get("title", ""),
        **read_terms(fields),
    )
    return Document(
        instance,
        read_division(instance, fields),
        algorithm=fields.get("algorithm"),
        parameters={key: str(value) for key, value in fields.get("parameters", {}).items()},
        lots=read_lots(fields),
    )


def read_lots(fields: Fields) -> int | None:
    return to_count(fields["lots"], '"lots"') if "lots" in fields else None


def _filled(fields: Fields) -> list[list[str]]:
    """The cell of an appraised good may be empty. With money it is that value, and otherwise 0."""
    appraisals, rows = fields.get("details", {}).get(APPRAISAL), fields["values"]
    if not isinstance(appraisals, dict):
        return list(rows)
    usual = [appraisals.get(item, "") for item in fields["items"]]
    if "money" not in fields:
        usual = ["0" * (bool(text) and fields["kind"] == "goods") for text in usual]
    return [[cell or text for cell, text in zip(row, usual, strict=True)] for row in rows]


def value_texts(instance: Instance) -> list[list[str]]:
    """Every value as exact text, row by row."""
    known: dict[int, str] = {}

    def text(scaled: int) -> str:
        if scaled not in known:
            known[scaled] = exact_text(Fraction(scaled, instance.scale))
        return known[scaled]

    return [list(map(text, row.tolist())) for row in instance.scaled]


def to_fields(document: Document) -> Fields:
    instance = document.instance
    optional = {
        "title": instance.title,
        **write_terms(terms_of(instance)),
        **(write_division(instance, document.allocation) if document.allocation else {}),
        "algorithm": document.algorithm,
        "lots": None if document.lots is None else str(document.lots),
        "parameters": {key: str(value) for key, value in document.parameters.items()},
    }
    return {
        "kind": instance.kind,
        "agents": [
            {"name": name, "weight": exact_text(weight)}
            for name, weight in zip(instance.agents, instance.weights, strict=True)
        ],
        "items": instance.items,
        "values": value_texts(instance),
        **{key: value for key, value in optional.items() if value},
    }


def write_fields(fields: Fields) -> bytes:
    """A line for each key, person and row, so that the file reads and compares well."""

    def line(key: str, value: Any) -> str:
        if key in ("agents", "values", "quotas") and value:
            rows = ",\n".join(f"  {json.dumps(row, ensure_ascii=False)}" for row in value)
            return f' "{key}": [\n{rows}\n ]'
        return f' "{key}": {json.dumps(value, ensure_ascii=False)}'

    everything = {"format": "evenhand", "version": _version_for(fields), **fields}
    return ("{\n" + ",\n".join(line(*pair) for pair in everything.items()) + "\n}\n").encode()


def read_document(data: bytes, _options: ReadOptions | None = None) -> Document:
    return from_fields(read_fields(data))


DOCUMENT_FORMAT = FileFormat(
    "evenhand",
    "Evenhand document",
    (SUFFIX,),
    read=read_document,
    write=lambda document: write_fields(to_fields(document)),
    keeps=("kind", "title", "allocation", "details", *FEATURES),
    heeds=(),
)

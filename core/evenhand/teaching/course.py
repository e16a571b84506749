"""A course is a TOML file of parts. Opening one never runs code."""

import tomllib
from importlib.resources import files
from typing import Any

import attrs

from evenhand.errors import InputError
from evenhand.files import example
from evenhand.model import KINDS, Instance, Quota, build
from evenhand.teaching.moments import PANELS
from evenhand.wording import quoted

ACTIVITIES = ("step", "browse", "plot", "map")
_TABLE_KEYS = {"kind", "values", "weights", "agents", "items", "most"}
_TEXT_KEYS = {"id", "title", "text", "activity", "example", "algorithm", "beside", "notion", "eyes"}
_LIST_KEYS = {"columns", "rows", "notions", "hide"}
_KEYS = _TEXT_KEYS | _TABLE_KEYS | _LIST_KEYS | {"parameters"}


@attrs.frozen
class MapCell:
    text: str
    part: str | None = None


@attrs.frozen(kw_only=True)
class Part:
    id: str
    title: str
    text: str
    activity: str
    instance: Instance | None
    algorithm: str | None
    parameters: dict[str, str]
    beside: str | None
    notions: tuple[str, ...]
    hidden: frozenset[str]
    viewer: int | None
    columns: tuple[str, ...]
    rows: tuple[tuple[MapCell, ...], ...]


@attrs.frozen
class Course:
    title: str
    parts: tuple[Part, ...]


def bundled_course() -> Course:
    return read_course((files("evenhand_resources") / "lessons" / "course.toml").read_bytes())


def read_course(data: bytes) -> Course:
    try:
        fields = tomllib.loads(
            data.decode("utf-8-sig"), parse_float=lambda text: text.replace("_", "")
        )
    except (ValueError, RecursionError) as error:
        raise InputError(f"It is not a TOML file in UTF-8: {error}.") from None
    listed = fields.get("part")
    if not isinstance(listed, list) or not listed or not all(isinstance(p, dict) for p in listed):
        raise InputError("A course needs at least one [[part]].")
    parts = []
    for number, part in enumerate(listed, 1):
        try:
            parts.append(_read_part(part, number))
        except InputError as error:
            raise InputError(f"Part {number}: {error}") from None
    known = {part.id for part in parts}
    for number, part in enumerate(parts, 1):
        for cell in (cell for row in part.rows for cell in row):
            if cell.part is not None and cell.part not in known:
                raise InputError(f"Part {number}: no part has the id {quoted(cell.part)}.")
        if any(len(row) > len(part.columns) for row in part.rows):
            raise InputError(f"{part.title}: a row has more cells than there are columns.")
    return Course(str(fields.get("title", "Lessons")), tuple(parts))


def _read_part(fields: dict[str, Any], number: int) -> Part:
    if unknown := sorted(fields.keys() - _KEYS):
        raise InputError(
            f"{quoted(unknown[0])} is not a key. The keys are {', '.join(sorted(_KEYS))}."
        )
    shapes = (
        dict.fromkeys(_TEXT_KEYS, str)
        | dict.fromkeys(_LIST_KEYS | {"most"}, list)
        | {"parameters": dict}
    )
    for key, shape in shapes.items():
        if key in fields and not isinstance(fields[key], shape):
            wanted = {str: "text", dict: "a table", list: "a list"}[shape]
            raise InputError(f"{key} must be {wanted}.")
    activity = fields.get("activity", "step")
    if activity not in ACTIVITIES:
        raise InputError(f"The activity must be one of {', '.join(ACTIVITIES)}.")
    if unknown := sorted(set(map(str, fields.get("hide", ()))) - PANELS.keys()):
        raise InputError(f"{quoted(unknown[0])} is not a panel. They are {', '.join(PANELS)}.")
    instance = None if activity == "map" else _read_instance(fields)
    people = instance.agents if instance else ()
    if "eyes" in fields and fields["eyes"] not in people:
        raise InputError(f"eyes must name one of the people, not {quoted(fields['eyes'])}.")
    ranked_by = [fields.get("notion", "wefx")] * (activity == "browse")
    return Part(
        id=fields.get("id", str(number)),
        title=fields.get("title", f"Part {number}"),
        text=fields.get("text", ""),
        activity=activity,
        instance=instance,
        algorithm=fields.get("algorithm"),
        parameters={key: str(value) for key, value in fields.get("parameters", {}).items()},
        beside=fields.get("beside"),
        notions=tuple(dict.fromkeys([*ranked_by, *map(str, fields.get("notions", ()))])),
        hidden=frozenset(fields.get("hide", ())),
        viewer=people.index(fields["eyes"]) if "eyes" in fields else None,
        columns=tuple(map(str, fields.get("columns", ()))),
        rows=tuple(map(_read_row, fields.get("rows", ()))),
    )


def _read_instance(fields: dict[str, Any]) -> Instance:
    if ("example" in fields) == ("values" in fields):
        raise InputError("It needs either an example or values.")
    if "example" in fields:
        if extra := sorted(fields.keys() & _TABLE_KEYS):
            raise InputError(f"{extra[0]} goes with values, not with an example.")
        return example(fields["example"])
    if (kind := fields.get("kind", "goods")) not in KINDS:
        raise InputError("The kind must be goods or chores.")
    table = build(
        kind,
        fields["values"],
        fields.get("weights"),
        agents=fields.get("agents"),
        items=fields.get("items"),
    )
    if "most" not in fields:
        return table
    if len(fields["most"]) != len(table.agents):
        raise InputError("most needs one number for each person.")
    quotas = [
        Quota(most=most, agents=[name])
        for name, most in zip(table.agents, fields["most"], strict=True)
    ]
    return build(
        kind, table.values, table.weights, agents=table.agents, items=table.items, quotas=quotas
    )


def _read_row(row: object) -> tuple[MapCell, ...]:
    if not isinstance(row, list):
        raise InputError("Each of the rows must be a list.")
    cells = [cell if isinstance(cell, list) else [cell] for cell in row]
    if not all(len(cell) in (1, 2) for cell in cells):
        raise InputError('A cell is "text", or ["text", "id of a part"].')
    return tuple(MapCell(*map(str, cell)) for cell in cells)

"""Work as a document. Cells are stored as typed, so even a table with mistakes loses nothing."""

from collections import Counter
from contextlib import suppress
from pathlib import Path

import attrs
import numpy as np

from evenhand.errors import InputError
from evenhand.files import (
    Fields,
    from_fields,
    read_bytes,
    read_division,
    read_fields,
    read_lots,
    read_terms,
    value_texts,
    write_atomically,
    write_division,
    write_fields,
    write_terms,
)
from evenhand.model import APPRAISAL, POOL, SOLD, allocate, exact_text, undivided
from evenhand_gui.state import edits
from evenhand_gui.state.division import Division
from evenhand_gui.state.draft import Draft, Problem
from evenhand_gui.state.entries import SHARE
from evenhand_gui.state.work import Work

# A key of recovery files only: the document that the unsaved work belongs to.
ORIGIN_KEY = "recovered_from"
CONCEALED_KEY = "concealed"
_COLOURS_KEY = "colours"
_UNMOVED_KEY = "moved_from"
_MOST_SPARE_COLOURS = 100


def save_work(work: Work, path: Path, extra: Fields | None = None) -> None:
    write_atomically(path, write_fields(fields_of(work) | (extra or {})))


def fields_of(work: Work) -> Fields:
    draft, division = work.draft, work.division
    optional: Fields = {"title": work.title, **write_terms(draft.named_terms())}
    if division is not None and work.is_out_of_date:
        optional |= _carried_fields(division, draft)
    elif division is not None:
        optional |= write_division(division.instance, division.allocation)
        optional |= {"algorithm": division.algorithm, "parameters": division.parameters}
        if division.unmoved is not None:
            optional[_UNMOVED_KEY] = write_division(division.instance, division.unmoved.allocation)
    elif work.to_step_through is not None:
        optional["algorithm"], optional["parameters"] = work.to_step_through
    colours = [person.id for person in draft.people]
    optional[_COLOURS_KEY] = colours * (colours != list(range(len(colours))))
    optional["lots"] = None if work.lots is None else str(work.lots)
    return {
        "kind": draft.kind,
        "agents": [{"name": person.name, "weight": person.share} for person in draft.people],
        "items": [item.name for item in draft.items],
        "values": _value_texts(draft),
        **{key: value for key, value in optional.items() if value},
    }


def _carried_fields(division: Division, draft: Draft) -> Fields:
    """A division of an earlier draft. It may lack some items."""
    with suppress(InputError):
        allocation = division.carried_to(draft)
        assert not isinstance(draft.built, Problem)
        return write_division(draft.built, allocation)
    if draft.name_problem():
        return {}
    holders: dict[int, list[str]] = {}
    items = np.repeat(np.arange(len(draft.items)), draft.copies).tolist()
    for item, owner in zip(items, division.owners_in(draft), strict=True):
        holders.setdefault(owner, []).append(draft.items[item].name)
    bundles = {person.name: holders.get(place, []) for place, person in enumerate(draft.people)}
    if not (draft.money and division.draft.money):
        return {"allocation": bundles}
    paid = dict(
        zip(
            (p.id for p in division.draft.people),
            division.allocation.payments.values(),
            strict=True,
        )
    )
    payments = {
        person.name: exact_text(paid[person.id]) for person in draft.people if person.id in paid
    }
    is_whole = len(items) == sum(len(names) for owner, names in holders.items() if owner != POOL)
    return {
        "allocation": bundles,
        "sold": holders.get(SOLD),
        "payments": None if is_whole else payments,
    }


def _value_texts(draft: Draft) -> list[list[str]]:
    people, items = range(len(draft.people)), range(len(draft.items))
    if isinstance(draft.built, Problem):
        rows = [[draft.text(person, item) for item in items] for person in people]
        if draft.kind == "goods" and not draft.money:
            rows = [[cell or "0" for cell in row] for row in rows]
    else:
        rows = value_texts(draft.built)
    appraised = draft.all_details.get(APPRAISAL, {})
    for item in (i for i in items if str(draft.items[i].id) in appraised) if appraised else ():
        for person in people:
            rows[person][item] = rows[person][item] * bool(draft.text(person, item))
    return rows


def open_work(path: Path) -> tuple[Work, Fields]:
    """A saved document, and the app's own keys. One with bad cells opens for mending."""
    data = read_bytes(path)
    try:
        fields = read_fields(data)
        try:
            work = Work.of(from_fields(fields))
        except InputError:
            work = Work(_draft_as_typed(fields), fields.get("title", ""), lots=read_lots(fields))
            if not isinstance(work.draft.built, Problem):
                raise
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None
    draft = _as_it_was_typed(work.draft, fields)
    division = work.division and _with_its_moves(attrs.evolve(work.division, draft=draft), fields)
    work = attrs.evolve(work, draft=draft, division=division or _earlier_division(draft, fields))
    return work, {key: fields.get(key) for key in (ORIGIN_KEY, CONCEALED_KEY)}


def _with_its_moves(division: Division, fields: Fields) -> Division:
    """The moves are only told, so a record that no longer fits the table is passed over."""
    if isinstance(record := fields.get(_UNMOVED_KEY), dict):
        with suppress(InputError):
            instance = division.instance
            if (earlier := read_division(instance, record)) and not undivided(
                instance, earlier.owners
            ):
                return Division(division.draft, earlier).changed_to(division.allocation)
    return division


def _shares(fields: Fields) -> list[str]:
    return [str(agent.get("weight", 1)) for agent in fields["agents"]]


def _as_it_was_typed(draft: Draft, fields: Fields) -> Draft:
    """With 25% and not 0.25, with empty cells empty, and with each person's colour."""
    cells = {(person, SHARE): share for person, share in enumerate(_shares(fields))}
    for person, row in enumerate(fields["values"]):
        cells |= (
            {(person, item): "" for item, cell in enumerate(row) if not cell} if "" in row else {}
        )
    draft, people = edits.set_cells(draft, cells), len(draft.people)
    colours = fields.get(_COLOURS_KEY)
    usable = set(map(str, range(people + _MOST_SPARE_COLOURS)))
    if (
        isinstance(colours, list)
        and len(colours) == len(usable.intersection(map(str, colours))) == people
    ):
        return edits.renumber_people(draft, list(map(int, colours)))
    return draft


def _earlier_division(draft: Draft, fields: Fields) -> Division | None:
    """One that lacks some items was made before they were added."""
    if not isinstance(bundles := fields.get("allocation"), dict):
        return None
    lists = [each for each in (*bundles.values(), fields.get("sold", [])) if isinstance(each, list)]
    given = Counter(str(name) for names in lists for name in names)
    counts = {place: given[item.name] for place, item in enumerate(draft.items)}
    earlier = edits.remove(
        edits.set_copies(draft, counts), items=[i for i in counts if not counts[i]]
    )
    # People who were added since have nothing, and perhaps no values yet.
    unknown = {p for p, person in enumerate(draft.people) if not bundles.get(person.name)}
    for attempt in (earlier, edits.remove(earlier, people=unknown)):
        if not isinstance(instance := attempt.built, Problem) and attempt.items:
            held = {name: bundles.get(name, []) for name in instance.agents}
            for payments in (fields.get("payments"), None):
                with suppress(InputError):
                    return Division(
                        attempt,
                        allocate(instance, held, payments=payments, sold=fields.get("sold")),
                    )
    return None


def _draft_as_typed(fields: Fields) -> Draft:
    names = [agent["name"] for agent in fields["agents"]]
    if not names:
        raise InputError("The table has no people. At least one is needed.")
    draft = edits.new_draft(
        fields["kind"], list(zip(names, _shares(fields), strict=True)), fields["items"]
    )
    rows = enumerate(fields["values"])
    draft = edits.set_cells(draft, {(p, i): cell for p, row in rows for i, cell in enumerate(row)})
    terms = read_terms(fields)
    try:
        draft = draft.under(terms)
        lost = _count_names(write_terms(draft.named_terms())) < _count_names(write_terms(terms))
    except (TypeError, ValueError, AttributeError):
        lost = True
    if lost:
        raise InputError("Its terms name a person or an item that is not in the table.")
    return draft


def _count_names(fields: object) -> int:
    if isinstance(fields, dict):
        return len(fields) + _count_names(list(fields.values()))
    return len(fields) + sum(map(_count_names, fields)) if isinstance(fields, list) else 0

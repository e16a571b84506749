"""Everything that undo restores and a document stores: a draft, and perhaps its division."""

from collections.abc import Mapping
from contextlib import suppress
from itertools import islice
from pathlib import Path

import attrs
import numpy as np

from evenhand.engine import Result
from evenhand.errors import InputError
from evenhand.extending import Document
from evenhand.files import (
    Fields,
    from_fields,
    read_bytes,
    read_fields,
    read_terms,
    value_texts,
    write_atomically,
    write_division,
    write_fields,
    write_terms,
)
from evenhand.model import (
    POOL,
    AdditiveInstance,
    Allocation,
    Instance,
    allocate,
    broken_quotas,
    undivided,
)
from evenhand_gui.state import edits
from evenhand_gui.state.draft import Draft, Item, Problem

# A key of recovery files only: the document that the unsaved work belongs to.
ORIGIN_KEY = "recovered_from"
CONCEALED_KEY = "concealed"


@attrs.frozen(eq=False)
class Division:
    """An allocation of the `draft` that it was made for. A reopened one has no `result`."""

    draft: Draft
    allocation: Allocation
    result: Result | None = None
    algorithm: str | None = None
    parameters: Mapping[str, str] = attrs.field(factory=dict)
    # Whether an algorithm offered it as an alternative to its own result.
    offered: bool = False

    @classmethod
    def of(cls, draft: Draft, result: Result) -> "Division":
        parameters = {name: str(value) for name, value in result.parameters.items()}
        return cls(draft, result.allocation, result, result.algorithm, parameters)

    @property
    def instance(self) -> AdditiveInstance:
        assert not isinstance(self.draft.built, Problem)
        return self.draft.built

    def moved(self, moves: Mapping[int, int]) -> "Division":
        """With new owners for some copies, and with money, the payments worked out afresh.

        Raises InputError if that breaks a quota, or if no payments would do.
        """
        owners = self.allocation.owners.copy()
        owners[list(moves)] = list(moves.values())
        allocation = allocate(self.instance, owners, partial=True)
        before = broken_quotas(self.instance, self.allocation)
        gaps = {(agent, counted): gap for agent, counted, gap in before}
        for (agent, counted, gap), text in broken_quotas(self.instance, allocation).items():
            if gap > gaps.get((agent, counted), 0):
                name = self.instance.agents[agent]
                raise InputError(f"{name} would have{text.removeprefix(f'{name} has')}")
        return Division(self.draft, allocate(self.instance, owners))

    def copies_held(self, owner: int) -> list[int]:
        """One copy of each item that an owner has."""
        held = np.flatnonzero(self.allocation.owners == owner)
        return list(held[np.unique(self.instance.item_of[held], return_index=True)[1]].tolist())

    def owners_in(self, draft: Draft) -> list[int]:
        """Who has each copy in a later draft: POOL for new ones, and for those of people gone."""
        person_at = {person.id: position for position, person in enumerate(draft.people)}
        prices = draft.money.sale_prices if draft.money else {}

        def holder(item: Item, owner: int) -> int:
            if owner >= 0:
                return person_at.get(self.draft.people[owner].id, POOL)
            return owner if str(item.id) in prices else POOL

        owners = iter(self.allocation.owners.tolist())
        holders = {
            item.id: [holder(item, owner) for owner in islice(owners, count)]
            for item, count in zip(self.draft.items, self.draft.copies.tolist(), strict=True)
        }
        return [
            owner
            for item, count in zip(draft.items, draft.copies.tolist(), strict=True)
            for owner in sorted(holders.get(item.id, []) + [POOL] * count, key=POOL.__eq__)[:count]
        ]

    def carried_to(self, draft: Draft, partial: bool = False) -> Allocation:
        """As an allocation of a later draft. Its payments stay if they still add up."""
        if isinstance(draft.built, Problem):
            raise InputError(draft.built.text)
        owners, paid = self.owners_in(draft), self.allocation.payments.values()
        by_id = {person.id: amount for person, amount in zip(self.draft.people, paid, strict=True)}
        if self.draft.money and draft.money:
            with suppress(InputError):
                return allocate(
                    draft.built, owners, payments=[by_id.get(p.id, 0) for p in draft.people]
                )
        return allocate(draft.built, owners, partial=partial and POOL in owners)


@attrs.frozen(eq=False)
class Work:
    """`to_step_through` is the algorithm and parameters of a document that has no division."""

    draft: Draft
    title: str = ""
    division: Division | None = None
    to_step_through: tuple[str, Mapping[str, str]] | None = None

    @classmethod
    def of(cls, opened: Document) -> "Work":
        draft, allocation = Draft.of(opened.instance), opened.allocation
        division = None
        if allocation is not None and not undivided(opened.instance, allocation.owners):
            division = Division(draft, allocation, None, opened.algorithm, opened.parameters)
        if opened.algorithm and allocation is None:
            return cls(draft, opened.instance.title, None, (opened.algorithm, opened.parameters))
        return cls(draft, opened.instance.title, division)

    @classmethod
    def imported(cls, read: Document) -> "Work":
        """A cell that an appraised value could stand in for stays empty."""
        work, empty = cls.of(read), read.description.appraised if read.description else ()
        if not empty or work.division or read.instance.kind != "goods":
            return work
        return attrs.evolve(work, draft=edits.set_cells(work.draft, dict.fromkeys(empty, "")))

    @property
    def is_out_of_date(self) -> bool:
        return self.division is not None and self.division.draft is not self.draft

    @property
    def instance(self) -> Instance | Problem:
        built = self.draft.built
        return (
            attrs.evolve(built, title=self.title) if isinstance(built, AdditiveInstance) else built
        )

    def to_fields(self) -> Fields:
        """Cells are stored as typed, so that even a table with mistakes loses nothing."""
        draft, division = self.draft, self.division
        optional: Fields = {"title": self.title, **write_terms(draft.named_terms())}
        if division is not None:
            optional |= self._division_fields(division)
        if division is None and self.to_step_through is not None:
            optional["algorithm"], optional["parameters"] = self.to_step_through
        return {
            "kind": draft.kind,
            "agents": [{"name": person.name, "weight": person.share} for person in draft.people],
            "items": [item.name for item in draft.items],
            "values": self._value_texts(),
            **{key: value for key, value in optional.items() if value},
        }

    def _division_fields(self, division: Division) -> Fields:
        draft = self.draft
        if not self.is_out_of_date:
            method = {"algorithm": division.algorithm, "parameters": division.parameters}
            return write_division(division.instance, division.allocation) | method
        with suppress(InputError):
            allocation = division.carried_to(draft, partial=True)
            assert not isinstance(draft.built, Problem)
            return write_division(draft.built, allocation)
        if draft.terms.get("money") or draft.name_problem():
            return {}
        bundles: dict[str, list[str]] = {person.name: [] for person in draft.people}
        items = np.repeat(np.arange(len(draft.items)), draft.copies).tolist()
        for item, owner in zip(items, division.owners_in(draft), strict=True):
            if owner >= 0:
                bundles[draft.people[owner].name].append(draft.items[item].name)
        return {"allocation": bundles}

    def _value_texts(self) -> list[list[str]]:
        draft = self.draft
        if not isinstance(draft.built, Problem):
            return value_texts(draft.built)
        blank, items = "0" if draft.kind == "goods" else "", range(len(draft.items))
        return [[draft.text(p, item) or blank for item in items] for p in range(len(draft.people))]


def save_work(work: Work, path: Path, extra: Fields | None = None) -> None:
    write_atomically(path, write_fields(work.to_fields() | (extra or {})))


def open_work(path: Path) -> tuple[Work, Fields]:
    """A saved document, and the app's own keys. One with bad cells opens for mending."""
    data = read_bytes(path)
    try:
        fields = read_fields(data)
        try:
            work = _with_typed_shares(Work.of(from_fields(fields)), fields)
        except InputError:
            work = Work(_draft_as_typed(fields), fields.get("title", ""))
            if not isinstance(work.draft.built, Problem):
                raise
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None
    return work, {key: fields.get(key) for key in (ORIGIN_KEY, CONCEALED_KEY)}


def _shares(fields: Fields) -> list[str]:
    return [str(agent.get("weight", 1)) for agent in fields["agents"]]


def _with_typed_shares(work: Work, fields: Fields) -> Work:
    """Show 25% as it was typed, and not as 0.25."""
    pairs = zip(work.draft.people, _shares(fields), strict=True)
    people = tuple(attrs.evolve(person, share=share) for person, share in pairs)
    draft = attrs.evolve(work.draft, people=people)
    division = work.division and attrs.evolve(work.division, draft=draft)
    return attrs.evolve(work, draft=draft, division=division)


def _draft_as_typed(fields: Fields) -> Draft:
    names = [agent["name"] for agent in fields["agents"]]
    if not names:
        raise InputError("The table has no people. At least one is needed.")
    draft = edits.new_draft(
        fields["kind"], list(zip(names, _shares(fields), strict=True)), fields["items"]
    )
    draft = edits.paste(draft, 0, 0, fields["values"])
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

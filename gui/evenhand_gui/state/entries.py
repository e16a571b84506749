"""A table while it is being edited: immutable, cheap to change, and allowed to be wrong."""

import functools
from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property
from typing import Self

import attrs
import numpy as np

from evenhand.errors import InputError
from evenhand.files import Inventory
from evenhand.model import (
    APPRAISAL,
    Array,
    Kind,
    Money,
    Quota,
    Terms,
    exact_text,
    renamed,
    split_quotas,
    to_value,
    to_weight,
)
from evenhand.wording import without_flags

# Where a problem with a share is, in place of an item's position.
SHARE = -1


@attrs.frozen
class Person:
    id: int
    name: str
    share: str = "1"


@attrs.frozen
class Item:
    id: int
    name: str


@functools.lru_cache(maxsize=200_000)
def _read(text: str, is_share: bool, signed: bool = False) -> Fraction | str:
    """The number, or what is wrong with it."""
    try:
        return to_weight(text) if is_share else to_value(text, signed)
    except InputError as error:
        hint = " Use a point for decimals." * ("," in text)
        return without_flags(f"{error}.{hint}")


@attrs.frozen(slots=False, eq=False)
class Entries:
    """What was typed lies over `base`, so an edit never copies a large table.

    An id outlasts renaming and reordering, and is a row or column of `base` if it fits there.
    """

    kind: Kind = "goods"
    people: tuple[Person, ...] = ()
    items: tuple[Item, ...] = ()
    base: Array = attrs.field(factory=lambda: np.zeros((0, 0), np.int64))
    scale: int = 1
    typed: Mapping[int, Mapping[int, str]] = attrs.field(factory=dict)
    forbidden: frozenset[tuple[int, int]] = frozenset()
    pinned: Mapping[int, int] = attrs.field(factory=dict)
    next_person: int = 0
    next_item: int = 0
    # The terms beyond rules, with each id as text in place of the name.
    terms: Terms = attrs.field(factory=Terms)

    def under(self, changes: Terms) -> Self:
        """With some terms, given by name, in place of its own."""
        people = {person.name: str(person.id) for person in self.people}
        items = {item.name: str(item.id) for item in self.items}
        terms = self.terms | renamed(changes, people, items)
        bans, pins = terms.pop("forbidden", None), terms.pop("pinned", None)
        return attrs.evolve(
            self,
            terms=terms,
            forbidden=self.forbidden
            if bans is None
            else frozenset((int(p), int(i)) for p, i in bans),
            pinned=self.pinned if pins is None else {int(i): int(p) for i, p in pins.items()},
        )

    def named_terms(self) -> Terms:
        rules = Terms(
            forbidden=[(str(person), str(item)) for person, item in sorted(self.forbidden)],
            pinned={str(item): str(person) for item, person in self.pinned.items()},
        )
        people = {str(person.id): person.name for person in self.people}
        return renamed(self.terms | rules, people, {str(item.id): item.name for item in self.items})

    @property
    def money(self) -> Money | None:
        return self.terms.get("money")

    @cached_property
    def copies(self) -> Array:
        """How many there are of each item."""
        counts = self.terms.get("copies")
        if not counts or not isinstance(counts, Mapping):
            return np.ones(len(self.items), np.int64)
        return np.array([counts.get(str(item.id), 1) for item in self.items], np.int64)

    def label(self, item: int, pattern: str = "{} × {:,}") -> str:
        """An item's name, with its quantity if there are several."""
        name, count = self.items[item].name, self.copies[item]
        return pattern.format(name, count) if count > 1 else name

    def further_promise(self, person: int, item: int) -> Quota:
        """An item has one pin, so the promise of another copy is a quota."""
        return Quota(least=1, agents=str(self.people[person].id), items=str(self.items[item].id))

    def is_promised(self, person: int, item: int) -> bool:
        if (holder := self.pinned.get(self.items[item].id)) == self.people[person].id:
            return True
        is_shared = holder is not None or self.copies[item] > 1
        return bool(is_shared) and self.further_promise(person, item) in self.quotas

    @property
    def quotas(self) -> tuple[Quota, ...]:
        return tuple(self.terms.get("quotas", ()))

    @property
    def general_quota(self) -> Quota:
        return split_quotas(self.quotas)[0]

    def text(self, person: int, item: int) -> str:
        row, column = self.people[person].id, self.items[item].id
        if (typed := self.typed.get(row, {}).get(column)) is not None:
            return typed
        if row < self.base.shape[0] and column < self.base.shape[1]:
            return exact_text(Fraction(int(self.base[row, column]), self.scale))
        return ""

    def value(self, text: str) -> Fraction | str:
        """A cell's number, or what is wrong with it."""
        if text.strip():
            return _read(text, False, self.money is not None)
        return Fraction(0) if self.kind == "goods" else "it is empty, which would make it free."

    def reading(self, person: int, item: int) -> Fraction | str:
        text = self.text(person, item)
        if not text.strip() and (appraisal := self.appraisal(item)):
            return self.value(appraisal)
        if not text.strip() and item in self.debts:
            return "it is empty, which would make a debt free. Enter a sum, or 0."
        return self.value(text)

    @cached_property
    def all_details(self) -> Mapping[str, Mapping[str, str]]:
        """By heading, and then by id."""
        return self.terms.get("details") or {}

    def details(self, item: int) -> dict[str, str]:
        key, every = str(self.items[item].id), self.all_details
        return {heading: texts[key] for heading, texts in every.items() if texts.get(key)}

    @cached_property
    def headings(self) -> list[str]:
        return list(self.all_details)

    def has_answered(self, person: int) -> bool:
        """Whether they have any value but 0, of their own."""
        values, cells = self.split_row(person)
        own = (self.text(person, item).strip() for item in cells)
        return bool(values.any()) or any(text not in ("", "0") for text in own)

    def inventory(self, title: str) -> Inventory:
        people, items = ([each.name for each in names] for names in (self.people, self.items))
        details = {
            h: t for h, t in (self.named_terms().get("details") or {}).items() if any(t.values())
        }
        return Inventory(title, self.kind, people, items, self.copies.tolist(), details, self.money)

    def appraisal(self, item: int) -> str:
        """What stands in for an empty cell, if anything does."""
        return self._appraisals.get(str(self.items[item].id), "")

    @cached_property
    def _appraisals(self) -> Mapping[str, str]:
        return self.all_details.get(APPRAISAL, {}) if self.money else {}

    @cached_property
    def debts(self) -> frozenset[int]:
        """The items that someone values below 0."""
        if self.money is None:
            return frozenset()
        debts: set[int] = set()
        for values, cells in map(self.split_row, range(len(self.people))):
            debts.update(np.flatnonzero(values < 0).tolist())
            debts.update(item for item, text in cells.items() if text.startswith("-"))
        return frozenset(debts)

    def weight(self, person: int) -> Fraction | str:
        return _read(self.people[person].share, True)

    @cached_property
    def total_weight(self) -> Fraction:
        weights = map(self.weight, range(len(self.people)))
        return sum((weight for weight in weights if isinstance(weight, Fraction)), Fraction(0))

    @cached_property
    def _item_ids(self) -> Array:
        return np.array([item.id for item in self.items], dtype=np.int64)

    @cached_property
    def _item_at(self) -> dict[int, int]:
        return {item.id: position for position, item in enumerate(self.items)}

    @cached_property
    def _row_summaries(self) -> dict[int, tuple[Fraction, Fraction]]:
        return {}

    def split_row(self, person: int) -> tuple[Array, dict[int, str]]:
        """The row's scaled base values, with 0 under typed cells; and those cells by position."""
        row = self.people[person].id
        values = np.zeros(len(self.items), self.base.dtype)
        if row < self.base.shape[0]:
            in_base = self._item_ids < self.base.shape[1]
            values[in_base] = self.base[row, self._item_ids[in_base]]
        typed = self.typed.get(row, {})
        cells = {self._item_at[item]: text for item, text in typed.items() if item in self._item_at}
        values[list(cells)] = 0
        for key, appraisal in self._appraisals.items():
            item = self._item_at.get(int(key))
            if item is not None and not self.text(person, item).strip():
                cells[item] = appraisal
        return values, cells

    def total_and_largest(self, person: int) -> tuple[Fraction, Fraction]:
        if person not in self._row_summaries:
            values, cells = self.split_row(person)
            read = {item: self.value(text) for item, text in cells.items()}
            good = {item: value for item, value in read.items() if not isinstance(value, str)}
            in_all = (
                values.astype(object) @ self.copies if self.terms.get("copies") else values.sum()
            )
            self._row_summaries[person] = (
                Fraction(int(in_all), self.scale)
                + sum(value * int(self.copies[item]) for item, value in good.items()),
                max([Fraction(int(values.max(initial=0)), self.scale), *good.values()]),
            )
        return self._row_summaries[person]

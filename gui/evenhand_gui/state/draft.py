"""What a table that is being edited amounts to: an instance, or the first thing in its way."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property

import attrs
import numpy as np

from evenhand.errors import InputError
from evenhand.model import (
    AdditiveInstance,
    Instance,
    common_denominator,
    exact_text,
    in_lowest_terms,
    positions,
    terms_of,
    with_terms,
)
from evenhand.wording import quoted, without_flags
from evenhand_gui.state.entries import SHARE, Entries, Item, Person


@attrs.frozen
class Problem:
    text: str
    person: int | None = None
    item: int | None = None


@attrs.frozen(slots=False, eq=False)
class Draft(Entries):
    @classmethod
    def of(cls, instance: Instance) -> "Draft":
        agent_at, item_at = positions(instance.agents), positions(instance.items)
        shares = map(exact_text, instance.weights)
        return cls(
            instance.kind,
            tuple(map(Person, agent_at.values(), instance.agents, shares)),
            tuple(map(Item, item_at.values(), instance.items)),
            instance.scaled,
            instance.scale,
            next_person=len(agent_at),
            next_item=len(item_at),
        ).under(terms_of(instance))

    def check_terms(self) -> None:
        """Raise InputError if the terms cannot stand, whatever the values turn out to be."""
        names = tuple(each.name for each in self.people), tuple(each.name for each in self.items)
        zeros = np.zeros(tuple(map(len, names)), np.int64)
        blank = AdditiveInstance(self.kind, *names, (Fraction(1),) * len(self.people), zeros, 1)
        with_terms(blank, **self.named_terms())

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return Draft, attrs.astuple(self, recurse=False)

    def cell_problem(self, person: int, item: int) -> Problem | None:
        name = self.people[person].name
        if item == SHARE:
            reading, what = self.weight(person), f"{name}'s share"
        else:
            reading = self.reading(person, item)
            measure = "value" if self.kind == "goods" else "cost"
            what = f"{name}'s {measure} for {self.items[item].name}"
        return Problem(f"{what}: {reading}", person, item) if isinstance(reading, str) else None

    def name_problem(self) -> Problem | None:
        for plural, names in (
            ("people", [person.name for person in self.people]),
            ("items", [item.name for item in self.items]),
        ):
            seen: set[str] = set()
            for position, name in enumerate(names):
                if name in seen or not name.strip():
                    text = f"Two {plural} are named {quoted(name)}. Rename one of them."
                    if not name.strip():
                        text = f"One of the {plural} has no name."
                    where = (position, None) if plural == "people" else (None, position)
                    return Problem(text, *where)
                seen.add(name)
        return None

    def _problems(self) -> Iterator[Problem | None]:
        if not self.people:
            yield Problem("Add at least one person.")
        yield self.name_problem()
        for position, person in enumerate(self.people):
            yield self.cell_problem(position, SHARE)
            values, cells = self.split_row(position)
            suspects = {*cells, *self.debts, *np.flatnonzero(values < 0).tolist()}
            if self.kind == "chores":
                based = self.base.shape[1] if person.id < self.base.shape[0] else 0
                suspects.update(np.flatnonzero(self._item_ids >= based).tolist())
            yield from (self.cell_problem(position, item) for item in sorted(suspects))

    @cached_property
    def built(self) -> AdditiveInstance | Problem:
        """The instance, or the first thing that stands in its way."""
        if (problem := next(filter(None, self._problems()), None)) is not None:
            return problem
        try:
            return self._build()
        except InputError as error:
            return Problem(without_flags(str(error)))

    def _build(self) -> AdditiveInstance:
        rows = [self.split_row(person) for person in range(len(self.people))]
        typed = {
            (person, item): Fraction(self.value(text))
            for person, (_, cells) in enumerate(rows)
            for item, text in cells.items()
        }
        scaled = np.array([values for values, _ in rows])
        denominators = {self.scale, *(value.denominator for value in typed.values())}
        scale = common_denominator(denominators, max(1, scaled.size))
        largest = Fraction(max(1, int(abs(scaled).max(initial=0))), self.scale)
        largest = max([largest, *map(abs, typed.values())])
        scaled = scaled.astype(np.int64 if largest * scale < 2**62 else object)
        scaled *= scale // self.scale
        for cell, value in typed.items():
            scaled[cell] = int(value * scale)
        instance = AdditiveInstance(
            self.kind,
            tuple(person.name for person in self.people),
            tuple(item.name for item in self.items),
            tuple(Fraction(self.weight(person)) for person in range(len(self.people))),
            *in_lowest_terms(scaled, scale),
        )
        return with_terms(instance, **self.named_terms())

"""Everything that undo restores and a document stores: a draft, and perhaps its division."""

from collections.abc import Mapping

import attrs

from evenhand.extending import Document
from evenhand.model import (
    AdditiveInstance,
    Instance,
    undivided,
)
from evenhand_gui.state import edits
from evenhand_gui.state.division import Division
from evenhand_gui.state.draft import Draft, Problem


@attrs.frozen(eq=False)
class Work:
    """`to_step_through` is the algorithm and parameters of a document that has no division."""

    draft: Draft
    title: str = ""
    division: Division | None = None
    to_step_through: tuple[str, Mapping[str, str]] | None = None
    # The seed of the lots that were drawn for the order of the people.
    lots: int | None = None

    @classmethod
    def of(cls, opened: Document) -> "Work":
        draft, allocation = Draft.of(opened.instance), opened.allocation
        division = None
        if allocation is not None and not undivided(opened.instance, allocation.owners):
            division = Division(draft, allocation, None, opened.algorithm, opened.parameters)
        if opened.algorithm and allocation is None:
            steps = opened.algorithm, opened.parameters
            return cls(draft, opened.instance.title, None, steps, opened.lots)
        return cls(draft, opened.instance.title, division, lots=opened.lots)

    @classmethod
    def imported(cls, read: Document) -> "Work":
        """A cell that an appraised value could stand in for stays empty."""
        work, empty = cls.of(read), read.description.appraised if read.description else ()
        if read.description and not work.title:
            work = attrs.evolve(work, title=read.description.title)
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

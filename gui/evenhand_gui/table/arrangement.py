"""Which cell of a draft is where: items across or down, and which of them in what order."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import attrs

from evenhand_gui.state.draft import Draft
from evenhand_gui.state.entries import SHARE

# In place of an item's position.
TOTAL = -2
# A person's position, or the heading of a detail.
Lane = int | str


class Cell(NamedTuple):
    lane: Lane
    item: int


@attrs.frozen
class Sieve:
    """`order` is a detail's heading, a person's position, "" for the name, or None as entered."""

    text: str = ""
    detail: tuple[str, str] | None = None
    order: Lane | None = None

    def apply(self, draft: Draft) -> list[int]:
        """The ids of the items to show, in order."""
        items, sought = list(range(len(draft.items))), self.text.casefold()
        if self.detail is not None:
            items = [i for i in items if draft.details(i).get(self.detail[0]) == self.detail[1]]
        if sought:
            texts = (" ".join((draft.items[i].name, *draft.details(i).values())) for i in items)
            items = [i for i, text in zip(items, texts, strict=True) if sought in text.casefold()]
        if self.order is not None:
            items.sort(key=lambda item: self._key(draft, item))
        return [draft.items[item].id for item in items]

    def _key(self, draft: Draft, item: int) -> tuple[int, Fraction | str]:
        """Numbers come first with the largest on top, then words, and then what is empty."""
        if isinstance(self.order, int):
            text = draft.text(self.order, item) or draft.appraisal(item)
        else:
            text = draft.details(item).get(self.order, "") if self.order else draft.items[item].name
        if text and self.order != "" and isinstance(number := draft.value(text), Fraction):
            return 0, -number
        return 1 + (not text), text.casefold()


@attrs.frozen(slots=False)
class Arrangement:
    """Lanes run one way and lines the other. Details and totals show where there is room."""

    down: bool
    details: tuple[str, ...]
    people: int
    items: Sequence[int]

    @classmethod
    def of(cls, draft: Draft, down: bool, ids: Sequence[int] | None) -> "Arrangement":
        items: Sequence[int] = range(len(draft.items))
        if ids is not None:
            position = {item.id: place for place, item in enumerate(draft.items)}
            items = [position[each] for each in ids if each in position]
        return cls(down, tuple(draft.headings) * down, len(draft.people), items)

    @property
    def is_whole(self) -> bool:
        return isinstance(self.items, range)

    @property
    def lanes(self) -> int:
        return len(self.details) + self.people

    @property
    def lines(self) -> int:
        return 1 + len(self.items) + (not self.down)

    def lane_at(self, place: int) -> Lane:
        return self.details[place] if place < len(self.details) else place - len(self.details)

    def item_at(self, line: int) -> int:
        return SHARE if line == 0 else self.items[line - 1] if line <= len(self.items) else TOTAL

    def place_of(self, lane: Lane) -> int:
        return self.details.index(lane) if isinstance(lane, str) else len(self.details) + lane

    @cached_property
    def _lines(self) -> dict[int, int]:
        return {item: line for line, item in enumerate(self.items, 1)}

    def line_of(self, item: int) -> int | None:
        """None if the item is filtered out."""
        return item + 1 if self.is_whole or item == SHARE else self._lines.get(item)

    def turned(self, first: int, second: int) -> tuple[int, int]:
        """From (row, column) to (lane, line), or back."""
        return (second, first) if self.down else (first, second)

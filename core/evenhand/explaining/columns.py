"""The picture of fairness: each person's items as a column, through one person's eyes.

A column is as wide as its owner's share, and a block's area is its worth to the viewer. So height
is worth per share. What is paid or owed sinks a column below the ground by its own area. This
module places the marks, in lines of text; the app paints them, and a report makes SVG of them.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from typing import Literal

import attrs

from evenhand.explaining.viewpoints import Envy, eyes_of
from evenhand.model import Allocation, Instance, bounds
from evenhand.wording import format_number, format_percent

Shape = Literal["block", "cash", "owed", "ground", "level", "inside", "name", "quiet", "envy"]
MOST_COLUMNS = 8
CASH_COLOUR = "#556070"
_GAP, _ABOVE, _BELOW = 0.5, 1.3, 2.3
_THINNEST = 0.3


@attrs.frozen
class Mark:
    """Text is centred in its box. `person` gives the colour."""

    shape: Shape
    x: float
    y: float
    width: float
    height: float
    text: str = ""
    person: int = 0


@attrs.frozen
class Block:
    name: str
    worth: Fraction
    is_cash: bool = False


@attrs.frozen
class Column:
    """`blocks` run upwards, so that the largest item is the one to take off."""

    person: int
    blocks: list[Block]
    owed: Block
    envy: Envy

    @property
    def net(self) -> Fraction:
        return sum((block.worth for block in self.blocks), -self.owed.worth)


class Columns:
    def __init__(self, instance: Instance, allocation: Allocation, viewer: int) -> None:
        self._instance, self._allocation, self._viewer = instance, allocation, viewer
        self._goods, self._cash = instance.kind == "goods", list(allocation.payments.values())
        self._shown = instance.money.format if instance.money else format_number
        self._is_capped = self._goods and not instance.money and "quotas" in instance.features
        eyes = eyes_of(instance, allocation, viewer)
        people = sorted([viewer, *eyes.most_enviable(MOST_COLUMNS - 1)])
        self.columns = [self._column(person, eyes.envy(person)) for person in people]

    @property
    def title(self) -> str:
        return f"As {self._instance.agents[self._viewer]} sees it"

    @property
    def caption(self) -> str:
        name, sign = self._instance.agents[self._viewer], "above" if self._goods else "below"
        measure = f"worth to {name}" if self._goods else f"cost to {name}"
        text = (
            f"A column is as wide as its owner's share, and a block's area is its {measure}. "
            f"A top {sign} the dashed line means envy."
        )
        text += f" Only what {name} could hold is drawn." * self._is_capped
        return text + " Only some people are shown." * (
            len(self.columns) < len(self._instance.agents)
        )

    @property
    def description(self) -> str:
        names = self._instance.agents
        parts = (
            f"{names[c.person]}: {self._shown(c.net)}, {c.envy.label.lower()}" for c in self.columns
        )
        return f"{self.title}. {'; '.join(parts)}."

    def _column(self, person: int, envy: Envy) -> Column:
        instance, viewer, held = self._instance, self._viewer, self._allocation.bundle(person)
        if self._is_capped and person != viewer:
            held = tuple(bounds(instance).best_part(viewer, held))
        blocks = []
        for item, count in Counter(held).items():
            one = Block(
                instance.items[item], Fraction(int(instance.scaled[viewer, item]), instance.scale)
            )
            # One of many copies stands apart, as the one that could be taken off.
            blocks += (
                [one] * count
                if count <= MOST_COLUMNS
                else [Block(f"{one.name} × {count - 1:,}", one.worth * (count - 1)), one]
            )
        cash = Block("Cash", self._cash[person] * (1 if self._goods else -1), True)
        debts = [block for block in (cash, *blocks) if block.worth < 0]
        paid = "Pays" if self._goods else "Is paid"
        owed = (
            " and ".join(paid if b.is_cash else b.name for b in debts) if len(debts) < 3 else "Owes"
        )
        rising = sorted(
            (b for b in (cash, *blocks) if b.worth > 0), key=lambda b: (not b.is_cash, b.worth)
        )
        return Column(
            person, rising, Block(owed, -sum((b.worth for b in debts), Fraction(0))), envy
        )

    def marks(self, width: float, height: float) -> list[Mark]:
        weights = {column.person: self._instance.weights[column.person] for column in self.columns}
        top = max(Fraction(0), *(c.net / weights[c.person] for c in self.columns))
        depth = max(c.owed.worth / weights[c.person] for c in self.columns)
        room, span = max(1.0, height - _ABOVE - _BELOW), top + depth or Fraction(1)

        def level(worth: Fraction, person: int) -> float:
            return _ABOVE + room * float(
                (top - worth / weights[person]) / span if top + depth else 1
            )

        own = next(column for column in self.columns if column.person == self._viewer)
        own_top = level(own.net, own.person)
        marks, left, whole = list[Mark](), 0.0, sum(weights.values())
        for column in self.columns:
            wide = (width - _GAP * (len(weights) - 1)) * float(weights[column.person] / whole)
            marks += self._marks_of(
                column, left, wide, height, own_top, partial(level, person=column.person)
            )
            left += wide + _GAP
        lines = [
            Mark("ground", 0, level(Fraction(0), own.person), width, 0),
            Mark("level", 0, own_top, width, 0),
        ]
        return [*(m for m in marks if not m.text), *lines, *(m for m in marks if m.text)]

    def _marks_of(
        self,
        column: Column,
        left: float,
        wide: float,
        height: float,
        own_top: float,
        level: Callable[[Fraction], float],
    ) -> Iterator[Mark]:
        person, reached, ground = column.person, -column.owed.worth, level(Fraction(0))
        start = bottom = level(reached)
        for block in column.blocks:
            below, reached = level(reached), reached + block.worth
            # Slivers are drawn together, or their edges would hide them.
            if (thick := bottom - (y := level(reached))) >= _THINNEST or block is column.blocks[-1]:
                yield Mark(
                    "cash" if block.is_cash else "block", left, y, wide, thick, person=person
                )
                yield from self._label("inside", block, left, y, wide, min(below, ground) - y)
                bottom = y
        if column.owed.worth:
            yield Mark("owed", left, ground, wide, start - ground)
            yield from self._label("name", column.owed, left, ground, wide, start - ground, person)
        instance, around = self._instance, (left - _GAP / 2, wide + _GAP)
        share = format_percent(instance.weights[person] / sum(instance.weights))
        envied = column.envy is not Envy.NONE
        total = f"{self._shown(column.net)}{' · envied' * envied}"
        peak = min(level(column.net), ground)
        peak = (own_top if peak - 1.2 < own_top < peak else peak) - 1.1
        yield Mark("envy" if envied else "quiet", around[0], peak, around[1], 1, total)
        yield Mark("name", around[0], height - 2.1, around[1], 1, instance.agents[person], person)
        yield Mark("quiet", around[0], height - 1.1, around[1], 1, share)

    def _label(
        self,
        shape: Shape,
        block: Block,
        x: float,
        y: float,
        wide: float,
        thick: float,
        person: int = 0,
    ) -> Iterator[Mark]:
        lines = (
            [block.name, self._shown(block.worth)][: int(thick / 1.05)]
            if thick > 0 and wide > 2
            else []
        )
        for number, line in enumerate(lines):
            yield Mark(
                shape, x + 0.1, y + (thick - len(lines)) / 2 + number, wide - 0.2, 1, line, person
            )

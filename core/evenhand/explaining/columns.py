"""The picture of fairness: each person's items as a column, through one person's eyes.

A column is as wide as its owner's share, and a block's area is its worth to the viewer. So height
is worth per share. What is paid or owed sinks a column below the ground by its own area.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property, partial
from operator import mul

import attrs

from evenhand.explaining.marks import Box, Colour, Key, Line, Mark, Picture, Text, text_width
from evenhand.explaining.measuring import measure_of
from evenhand.explaining.money.settlement import roundings
from evenhand.explaining.viewpoints import Envy
from evenhand.model import Allocation, Instance, sign_of, value_format
from evenhand.wording import format_percent

MOST_COLUMNS = 8
_MOST_BLOCKS = 24
_GAP, _ABOVE, _BELOW = 0.5, 1.3, 2.3
_THINNEST, _ROOM_FOR_A_NAME = 0.3, 2.2
# The greatest height and depth of some columns, in worth per share.
Reach = tuple[Fraction, Fraction]


@attrs.frozen
class Block:
    """It is drawn exactly, but labelled with the `rounding` that the statement adds to its cash."""

    name: str
    worth: Fraction
    is_cash: bool = False
    key: Key | None = None
    rounding: Fraction = Fraction(0)


@attrs.frozen(slots=False)
class Column:
    """`blocks` run upwards, so that the largest item is the one to take off."""

    person: int
    blocks: list[Block]
    owed: Block
    envy: Envy
    rounding: Fraction

    @cached_property
    def net(self) -> Fraction:
        worths = [-self.owed.worth, *(block.worth for block in self.blocks)]
        unit = math.lcm(*(worth.denominator for worth in worths))
        return Fraction(sum(w.numerator * (unit // w.denominator) for w in worths), unit)

    @property
    def stated(self) -> Fraction:
        return self.net + self.rounding


def _widths(weights: Sequence[Fraction], width: float) -> list[tuple[float, float]]:
    """Each column's width, in proportion to its weight, and that of a slot that holds its name."""
    room = width - _GAP * (len(weights) - 1)
    least = min(_ROOM_FOR_A_NAME, room / len(weights))
    parts = [float(w / sum(weights)) for w in weights]
    rising = sorted(parts)
    unit = min((room - least * narrow) / sum(rising[narrow:]) for narrow in range(len(parts)))
    return [(part * unit, max(least, part * unit)) for part in parts]


class Columns:
    def __init__(self, instance: Instance, allocation: Allocation, viewer: int) -> None:
        self._instance, self._allocation, self._viewer = instance, allocation, viewer
        self._goods, self._cash = instance.kind == "goods", list(allocation.payments.values())
        self._shown = value_format(instance.money)
        self._measure = measure_of(instance)
        self._whole = sum(instance.weights)
        eyes = self._measure.eyes(allocation, viewer)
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
        if (depth := self.reach[1]) > 0:
            is_deep = depth > self.reach[0] > 0
            text += f" What is owed sinks a column{', on a smaller scale' * is_deep}."
        text += f" Only what {name} could hold is drawn." * self._measure.is_against_the_best
        return text + " Only some people are shown." * (
            len(self.columns) < len(self._instance.agents)
        )

    @property
    def description(self) -> str:
        names = self._instance.agents
        parts = (
            f"{names[c.person]}: {self._shown(c.stated)}, {c.envy.label.lower()}"
            for c in self.columns
        )
        return f"{self.title}. {'; '.join(parts)}."

    def _column(self, person: int, envy: Envy) -> Column:
        instance, viewer, held = self._instance, self._viewer, self._allocation.bundle(person)
        counting = held if person == viewer else self._measure.coveted(viewer, held)
        blocks = list(self._blocks(person, counting))
        sign = sign_of(instance)
        rounding = sign * roundings(self._allocation)[person]
        cash = Block("Cash", sign * self._cash[person], True, rounding=rounding)
        debts = [block for block in (cash, *blocks) if block.worth.numerator < 0]
        paid = "Pays" if self._goods else "Is paid"
        owed = (
            " and ".join(paid if b.is_cash else b.name for b in debts) if len(debts) < 3 else "Owes"
        )
        rising = sorted(
            (b for b in (cash, *blocks) if b.worth.numerator > 0),
            key=lambda b: (not b.is_cash, bool(b.key), b.worth),
        )
        depth = -sum((b.worth for b in debts), Fraction(0))
        sunk = Block(owed, depth, rounding=-rounding * (cash in debts))
        return Column(person, rising, sunk, envy, rounding)

    def _blocks(self, person: int, held: Sequence[int]) -> Iterator[Block]:
        instance, counts = self._instance, Counter(held)
        worths = dict(
            zip(counts, instance.scaled[self._viewer][list(counts)].tolist(), strict=True)
        )
        # Among very many, all but the largest few would be slivers.
        most = _MOST_BLOCKS if len(counts) <= 4 * _MOST_BLOCKS else 3
        lesser = sorted((i for i in counts if worths[i] > 0), key=worths.__getitem__)[:-most]
        if len(lesser) > 1:
            together = sum(map(mul, map(worths.get, lesser), map(counts.pop, lesser)))
            yield Block(f"{len(lesser):,} more", Fraction(together, instance.scale))
        for item, count in counts.items():
            name, worth = instance.items[item], Fraction(worths[item], instance.scale)
            if count > MOST_COLUMNS:
                # One of many copies stands apart, as the one that could be taken off.
                yield Block(f"{name} × {count - 1:,}", worth * (count - 1))
            for copy in range(count if count <= MOST_COLUMNS else 1):
                yield Block(name, worth, key=(item, person, copy))

    @cached_property
    def reach(self) -> Reach:
        weights = self._instance.weights
        return (
            max(Fraction(0), *(c.net / weights[c.person] for c in self.columns)),
            max(c.owed.worth / weights[c.person] for c in self.columns),
        )

    def picture(self, width: float, height: float) -> Picture:
        return Picture(
            self.title, self.description, self.marks(width, height), height, self.caption
        )

    def marks(self, width: float, height: float, reach: Reach | None = None) -> list[Mark]:
        """The scale leaves room for `reach` too, so that columns can be seen to grow."""
        weights = {column.person: self._instance.weights[column.person] for column in self.columns}
        top, depth = (max(pair) for pair in zip(self.reach, reach or self.reach, strict=True))
        # A large payment would otherwise leave no height for what is compared.
        squeeze = float(top / depth) / 2 if depth > top > 0 else 1
        depth = top / 2 if depth > top > 0 else depth
        room = max(1.0, height - _ABOVE - _BELOW)
        ground = _ABOVE + room * (float(top / (top + depth)) if top + depth else 1)
        spans = {person: weight * Fraction(top + depth or 1) for person, weight in weights.items()}

        def level(worth: Fraction, person: int) -> float:
            span = spans[person]
            part = worth.numerator * span.denominator / (worth.denominator * span.numerator)
            return ground - room * part * (squeeze if part < 0 else 1)

        own = next(column for column in self.columns if column.person == self._viewer)
        own_top = level(own.net, own.person)
        marks, left = list[Mark](), 0.0
        for column, (wide, slot) in zip(
            self.columns, _widths(list(weights.values()), width), strict=True
        ):
            marks += self._marks_of(
                column,
                (left - _GAP / 2, slot + _GAP),
                wide,
                height,
                own_top,
                partial(level, person=column.person),
            )
            left += slot + _GAP
        lines = [
            Line([(0, ground), (width, ground)]),
            Line([(0, own_top), (width, own_top)], dashes="dashed"),
        ]
        return [
            *(m for m in marks if isinstance(m, Box)),
            *lines,
            *(m for m in marks if isinstance(m, Text)),
        ]

    def _marks_of(
        self,
        column: Column,
        slot: tuple[float, float],
        wide: float,
        height: float,
        own_top: float,
        level: Callable[[Fraction], float],
    ) -> Iterator[Mark]:
        person, reached, ground = column.person, -column.owed.worth, level(Fraction(0))
        x, around = slot
        left = x + (around - wide) / 2
        start = bottom = y = level(reached)
        for block in column.blocks:
            below, y = y, level(reached := reached + block.worth)
            # Slivers are drawn together, or their edges would hide them.
            if bottom - y >= _THINNEST or block is column.blocks[-1]:
                yield Box(
                    left,
                    y,
                    wide,
                    bottom - y,
                    "cash" if block.is_cash else person,
                    "surface",
                    block.key,
                )
                yield from self._label(block, left, y, wide, min(below, ground) - y, "white")
                bottom = y
        if column.owed.worth:
            yield Box(left, ground, wide, start - ground, "veil", "quiet")
            yield from self._label(column.owed, left, ground, wide, start - ground, "text")
        instance, envied = self._instance, column.envy is not Envy.NONE
        total = self._amount(column.stated, around)
        total += " · envied" * (envied and text_width(total) + 4.5 < around)
        peak = min(y, ground)
        peak = (own_top if peak - 1.2 < own_top < peak else peak) - 1.1
        yield Text(x, peak, around, total, "bad" if envied else "quiet", envied)
        yield Text(x, height - 2.1, around, instance.agents[person], person, True)
        yield Text(
            x, height - 1.1, around, format_percent(instance.weights[person] / self._whole), "quiet"
        )

    def _amount(self, worth: Fraction, room: float) -> str:
        """In thousands if there is no room, since a number that is cut short misleads."""
        text = self._shown(worth)
        fits = text_width(text) <= room or abs(worth) < 10_000
        return text if fits else f"≈{round(worth / 1000):,}k"

    def _label(
        self, block: Block, x: float, y: float, wide: float, thick: float, colour: Colour
    ) -> Iterator[Mark]:
        if thick < 1.05 or wide <= 2:
            return
        lines = [block.name, self._amount(block.worth + block.rounding, wide - 0.2)]
        if thick < 2.1:
            both = f"{lines[0]} ({lines[1]})"
            lines = [both if text_width(both) < wide else block.name]
        for number, line in enumerate(lines):
            top = y + (thick - len(lines)) / 2 + number
            yield Text(x + 0.1, top, wide - 0.2, line, colour, colour != "white", key=block.key)

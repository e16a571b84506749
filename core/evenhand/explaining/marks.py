"""What pictures are made of. Lengths are in lines of text, so that any toolkit can paint them.

A colour is a person's position, or a role: text, quiet, accent, marked, raised, surface, good,
warning, bad, cash, white or veil.
"""

import unicodedata
from collections.abc import Sequence
from typing import Literal

import attrs

Colour = int | str
Point = tuple[float, float]
Dashes = Literal["solid", "dashed", "dotted"]
# An item, its holder, and which of their copies it is.
Key = tuple[int, int, int]

CASH_COLOUR = "#556070"
# Thin enough that a block is seen to go on below the ground.
VEIL_OPACITY = 0.55
_LETTER = 0.53


@attrs.frozen
class Box:
    x: float
    y: float
    width: float
    height: float
    fill: Colour
    edge: str = ""
    key: Key | None = None


@attrs.frozen
class Text:
    """One line, cut short to fit its width. It travels with the box that has its `key`."""

    x: float
    y: float
    width: float
    text: str
    colour: Colour = "text"
    bold: bool = False
    align: Literal["start", "middle", "end"] = "middle"
    key: Key | None = None


@attrs.frozen
class Line:
    points: Sequence[Point]
    colour: Colour = "text"
    thick: float = 0.07
    dashes: Dashes = "solid"
    filled: bool = False


Mark = Box | Text | Line


@attrs.frozen
class Picture:
    """`description` says in words what the marks show."""

    title: str
    description: str
    marks: Sequence[Mark]
    height: float
    caption: str = ""


def text_width(text: str) -> float:
    """Enough for most typefaces."""
    return _LETTER * sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in text[:100])


def shifted(mark: Mark, across: float, down: float) -> Mark:
    if isinstance(mark, Line):
        return attrs.evolve(mark, points=[(x + across, y + down) for x, y in mark.points])
    return attrs.evolve(mark, x=mark.x + across, y=mark.y + down)


def on_the_way(earlier: Sequence[Mark], marks: Sequence[Mark], progress: float) -> list[Mark]:
    """`marks`, with each item part of the way from where it was in `earlier`."""
    boxes = {mark.key: mark for mark in earlier if isinstance(mark, Box) and mark.key}
    kept = {mark.key for mark in marks if isinstance(mark, Box)}
    by_item = {key[0]: boxes[key] for key in sorted(boxes, key=lambda k: (k not in kept, -k[1]))}
    still: list[Mark] = []
    moving: list[Mark] = []
    shifts: dict[Key, Point] = {}
    for mark in marks:
        key = None if isinstance(mark, Line) else mark.key
        if key is None or (start := boxes.get(key) or by_item.get(key[0])) is None:
            still.append(mark)
            continue
        if isinstance(mark, Box):
            sides = zip(attrs.astuple(start)[:4], attrs.astuple(mark)[:4], strict=True)
            x, y, width, height = (old + (new - old) * progress for old, new in sides)
            shifts[key] = (
                x - mark.x + (width - mark.width) / 2,
                y - mark.y + (height - mark.height) / 2,
            )
            mark = attrs.evolve(mark, x=x, y=y, width=width, height=height)
        else:
            mark = shifted(mark, *shifts.get(key, (0, 0)))
        (still if key in boxes else moving).append(mark)
    return still + moving

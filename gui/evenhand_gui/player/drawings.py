"""Drawings of the general views that any plugin can show. Long ones show the part that matters."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache, partial

from PySide6.QtCore import QPointF, QRectF

from evenhand.engine import DEFAULT_NOTIONS, QUOTA_NOTIONS
from evenhand.model import Instance, Verdict
from evenhand.steps import BarsView, NetworkView, PilesView, SequenceView, TableView, View
from evenhand.teaching import partial_title, view_picture, window_on
from evenhand.wording import format_factor, format_number
from evenhand_gui.widgets.basics import MARKS
from evenhand_gui.widgets.canvas import CENTRE, Drawing, Pen, stacked
from evenhand_gui.widgets.marks import draw_picture

_MOST_ROWS, _MOST_COLUMNS, _MOST_ENTRIES, _MOST_PILES, _MOST_IN_PILE = 13, 9, 20, 10, 8
_MOST_VALUE_PEOPLE, _MOST_VALUE_ITEMS = 6, 12


def flow(pen: Pen, labels: Iterable[str], left: float, top: float, width: float) -> list[QRectF]:
    """A box for each label, in rows that wrap at `width`."""
    boxes, x, gap = [], left, 0.3 * pen.em
    for label in labels:
        size = min(pen.width(label, True) + 0.7 * pen.em, width - left)
        if x > left and x + size > width:
            x, top = left, top + 1.4 * pen.em + gap
        boxes.append(QRectF(x, top, size, 1.4 * pen.em))
        x += size + gap
    return boxes


def chip(pen: Pen, box: QRectF, label: str, marked: bool = False) -> None:
    """Marked by weight and outline as well as by colour."""
    theme = pen.theme
    pen.box(box, theme.marked if marked else theme.raised, theme.accent if marked else None, 2)
    pen.text(box.adjusted(2, 0, -2, 0), label, align=CENTRE, bold=marked)


def draw_table(view: TableView, pen: Pen, width: float) -> float:
    shown, em = window_on(len(view.rows), view.marked, _MOST_ROWS), pen.em
    top = pen.heading(partial_title(view.title, shown, len(view.rows)), width)
    rows = [
        list(map(str, row[:_MOST_COLUMNS]))
        for row in (view.columns, *view.rows[shown.start : shown.stop])
    ]
    needs = [
        min(12 * em, max(pen.width(row[c], True) for row in rows if c < len(row))) + 0.6 * em
        for c in range(max(map(len, rows)))
    ]
    stretch = (width - 1.2 * em) / max(sum(needs), 1)
    for number, row in enumerate(rows):
        marked = number > 0 and shown[number - 1] in view.marked
        if marked:
            pen.box(QRectF(0, top, width, 1.35 * em), pen.theme.marked)
            pen.text(QRectF(0, top, 1.1 * em, 1.35 * em), "▸", pen.theme.accent, CENTRE)
        left = 1.2 * em
        for cell, need in zip(row, needs, strict=False):
            colour = pen.theme.text if number else pen.theme.quiet
            pen.text(QRectF(left, top, need * stretch - 2, 1.35 * em), cell, colour, bold=marked)
            left += need * stretch
        top += 1.35 * em
        if number == 0:
            pen.line(QPointF(0, top), QPointF(width, top), pen.theme.border)
    return top


def draw_sequence(view: SequenceView, pen: Pen, width: float) -> float:
    focus = view.marked if view.cut is None else [view.cut]
    shown = window_on(len(view.entries), focus, _MOST_ENTRIES)
    top = pen.heading(partial_title(view.title, shown, len(view.entries)), width)
    labels = [str(view.entries[index]) for index in shown]
    boxes = flow(pen, labels, 4, top + 4, width - 4)
    for index, box, label in zip(shown, boxes, labels, strict=True):
        chip(pen, box, label, index in view.marked)
    if boxes and view.cut is not None and shown.start <= view.cut <= shown.stop:
        box = boxes[max(0, view.cut - shown.start - 1)]
        x = box.left() - 3 if view.cut == shown.start else box.right() + 0.15 * pen.em
        pen.line(QPointF(x, box.top() - 3), QPointF(x, box.bottom() + 3), pen.theme.bad, pen.em / 5)
    return boxes[-1].bottom() + 5 if boxes else top


def draw_piles(view: PilesView, pen: Pen, width: float) -> float:
    shown, em = window_on(len(view.piles), view.marked, _MOST_PILES), pen.em
    top = pen.heading(partial_title(view.title, shown, len(view.piles)), width)
    across = max(1, min(len(shown), int(width / (5.5 * em))))
    for first in range(0, len(shown), across):
        piles = shown[first : first + across]
        tallest = max(1, min(_MOST_IN_PILE, max(len(view.piles[pile]) for pile in piles)))
        floor = top + tallest * 1.55 * em + 6
        for place, pile in enumerate(piles):
            box = QRectF(
                place * width / across + 1, top, width / across - 6, floor - top + 1.5 * em
            )
            marked, things = pile in view.marked, list(map(str, view.piles[pile][-_MOST_IN_PILE:]))
            pen.box(
                box,
                pen.theme.marked if marked else pen.theme.window,
                pen.theme.accent if marked else None,
                2,
            )
            if (hidden := len(view.piles[pile]) - len(things)) > 0:
                things[0] = f"+{hidden + 1:,} more"
            for height, thing in enumerate(things, 1):
                slot = QRectF(box.left() + 4, floor - height * 1.55 * em, box.width() - 8, 1.4 * em)
                pen.box(slot, pen.theme.surface, pen.theme.border)
                pen.text(slot.adjusted(2, 0, -2, 0), thing, align=CENTRE)
            label = str(view.labels[pile]) if pile < len(view.labels) else ""
            pen.text(
                QRectF(box.left(), floor, box.width(), 1.4 * em), label, align=CENTRE, bold=marked
            )
        top = floor + 1.9 * em
    return top


def view_drawing(
    view: View, agents: Sequence[str], identities: Sequence[int]
) -> tuple[Drawing, str]:
    """The drawing, and its content in words."""
    if isinstance(view, BarsView | NetworkView):
        make = cache(partial(view_picture, view, agents))
        return partial(draw_picture, make, identities), make(20).description
    lines: Iterable[Iterable[object]]
    if isinstance(view, TableView):
        shown = window_on(len(view.rows), view.marked, _MOST_ROWS)
        drawing = partial(draw_table, view)
        lines = (view.columns, *view.rows[shown.start : shown.stop])
    elif isinstance(view, SequenceView):
        shown = window_on(len(view.entries), view.marked, _MOST_ENTRIES)
        drawing, lines = partial(draw_sequence, view), [view.entries[shown.start : shown.stop]]
    else:
        assert isinstance(view, PilesView)
        piles = zip(view.labels[:_MOST_PILES], view.piles, strict=False)
        drawing = partial(draw_piles, view)
        lines = ((label, *pile[-_MOST_IN_PILE:]) for label, pile in piles)
    return drawing, f"{view.title}: {'; '.join(', '.join(map(str, line)) for line in lines)}."


def values_drawing(instance: Instance, marked: Sequence[int] = ()) -> tuple[Drawing, str]:
    """Nothing, for a table too large to take in."""
    if len(instance.agents) > _MOST_VALUE_PEOPLE or len(instance.items) > _MOST_VALUE_ITEMS:
        return stacked(), ""
    rows = [("Weight", *map(format_number, instance.weights))]
    rows += [
        (name, *(format_number(row[item]) for row in instance.values))
        for item, name in enumerate(instance.items)
    ]
    title = "Values" if instance.kind == "goods" else "Costs"
    return view_drawing(
        TableView(title, ("", *instance.agents), rows, [item + 1 for item in marked]), (), ()
    )


def draw_variables(
    variables: Mapping[str, str], changed: Collection[str], pen: Pen, width: float
) -> float:
    if not variables:
        return 0
    top = pen.heading("Variables", width)
    labels = [f"{name} = {value}".replace("= ≈", "≈ ") for name, value in variables.items()]
    boxes = flow(pen, labels, 1, top, width)
    for name, label, box in zip(variables, labels, boxes, strict=True):
        chip(pen, box, label, name in changed)
    return boxes[-1].bottom() + 1


def draw_verdicts(
    labels: Mapping[str, str],
    verdicts: Mapping[str, Verdict],
    pen: Pen,
    width: float,
    title: str = "Fair so far?",
) -> float:
    top = pen.heading(title, width)
    texts = []
    for name, label in labels.items():
        verdict = verdicts.get(name)
        text = f"{'…' if verdict is None else MARKS[verdict.holds]} {label}"
        if verdict is not None and verdict.factor not in (None, 1):
            factor = format_factor(verdict.factor).replace("unbounded", "∞")
            text += f" ({factor.split(' ')[0] if '/' in factor else factor})"
        texts.append(text)
    boxes = flow(pen, texts, 0, top, width)
    for name, text, box in zip(labels, texts, boxes, strict=True):
        pen.box(box, pen.theme.window)
        pen.text(
            box,
            text,
            pen.theme.answer(verdicts[name].holds if name in verdicts else None),
            CENTRE,
            True,
        )
    top = boxes[-1].bottom() if boxes else top
    leading = QUOTA_NOTIONS if verdicts.keys() & QUOTA_NOTIONS else DEFAULT_NOTIONS
    failing = [n for n in labels if n in verdicts and verdicts[n].holds is False]
    if failing := [n for n in leading if n in failing] or failing:
        text = f"{labels[failing[-1]]}: {verdicts[failing[-1]].text}"
        top += 6 + pen.paragraph(QPointF(0, top + 6), width, text, pen.theme.quiet)
    return top


def room_for_verdicts(labels: Mapping[str, str], pen: Pen, width: float) -> float:
    """Verdicts come later than the picture, which must not move when they do."""
    boxes = flow(pen, [f"✗ {label} (0/0)" for label in labels.values()], 0, 1.35 * pen.em, width)
    return max((box.bottom() for box in boxes), default=0) + pen.em * math.ceil(55 * pen.em / width)


class Pseudocode:
    """Draws the lines, and remembers where, so that a click can be traced to one."""

    def __init__(self, lines: Sequence[str], current: int | None) -> None:
        self._lines, self._current = lines, current
        self.boxes: list[QRectF] = []

    def __call__(self, pen: Pen, width: float) -> float:
        if not self._lines:
            return 0
        top, em, self.boxes = pen.heading("Pseudocode", width), pen.em, []
        for number, line in enumerate(self._lines, 1):
            left = min(1.9 * em + (len(line) - len(line.lstrip())) * em / 5, width / 2)
            box = QRectF(
                0, top, width, pen.paragraph_height(line.strip(), width - left - 4) + 0.3 * em
            )
            if number == self._current:
                pen.box(box, pen.theme.marked, pen.theme.accent)
            sign = "▸" if number == self._current else str(number)
            pen.text(QRectF(0, top, 1.6 * em, 1.3 * em), sign, pen.theme.quiet, CENTRE)
            pen.paragraph(QPointF(left, top + 0.15 * em), width - left - 4, line.strip())
            self.boxes.append(box)
            top = box.bottom()
        return top

"""Who has what, with each item's worth to its holder."""

from collections.abc import Collection, Sequence

import numpy as np
from PySide6.QtCore import QRectF

from evenhand.explaining import cash_labels
from evenhand.model import SOLD, Allocation, Instance, value_format
from evenhand.wording import join_names
from evenhand_gui.player.drawings import chip, flow
from evenhand_gui.widgets.canvas import CENTRE, Pen

_MOST_CHIPS = 30


class Board:
    """The `moved` copies are marked, and are never the ones left out."""

    def __init__(
        self,
        instance: Instance,
        allocation: Allocation,
        moved: Collection[int],
        people: Sequence[int],
        identities: Sequence[int],
    ) -> None:
        self._instance, self._identities = instance, identities
        everyone, owners = len(instance.agents), allocation.owners
        some = "" if len(people) == everyone else f" ({len(people)} of {everyone:,} people)"
        self._title = f"Who has what{some}"
        cash, most = cash_labels(instance, allocation), max(2, _MOST_CHIPS // (len(people) + 1))
        is_moved = np.zeros(len(owners), bool)
        is_moved[list(moved)] = True
        self._rows: list[tuple[int, str, list[tuple[str, bool]], list[str]]] = []
        for holder in (*people, *[SOLD] * (SOLD in owners)):
            held = np.flatnonzero(owners == holder)
            shown = np.sort(held[np.argsort(~is_moved[held], kind="stable")[:most]]).tolist()
            rest = [f"+{len(held) - most:,} more"] if len(held) > most else []
            rest += [cash[holder]] if holder >= 0 and cash[holder] else []
            chips = [(self._label(copy, holder), bool(is_moved[copy])) for copy in shown]
            self._rows.append(
                (holder, instance.agents[holder] if holder >= 0 else "Sold", chips, rest)
            )

    def _label(self, copy: int, holder: int) -> str:
        item = int(self._instance.item_of[copy])
        name = self._instance.items[item]
        shown = value_format(self._instance.money)
        return name if holder < 0 else f"{name} ({shown(self._instance.value(holder, [item]))})"

    @property
    def description(self) -> str:
        return " ".join(
            f"{name}: {join_names([*(label for label, _ in chips), *rest], _MOST_CHIPS)}."
            for _, name, chips, rest in self._rows
        )

    def __call__(self, pen: Pen, width: float) -> float:
        top, em = pen.heading(self._title, width), pen.em
        left = min(max(pen.width(name, True) for _, name, _, _ in self._rows) + em, width / 3)
        for holder, name, chips, rest in self._rows:
            box = QRectF(0, top, left, 1.4 * em)
            if holder >= 0:
                pen.box(box, pen.theme.person(self._identities[holder]))
            pen.text(
                box.adjusted(2, 0, -2, 0),
                name,
                "white" if holder >= 0 else pen.theme.quiet,
                CENTRE,
                True,
            )
            boxes = flow(
                pen, [*(label for label, _ in chips), *rest], left + 0.4 * em, top, width - 1
            )
            for place, (label, marked) in zip(boxes, chips, strict=False):
                chip(pen, place, label, marked)
            for place, text in zip(boxes[len(chips) :], rest, strict=True):
                pen.text(place, text, pen.theme.quiet, CENTRE)
            top = (boxes[-1] if boxes else box).bottom() + 0.3 * em
        return top - 0.2 * em

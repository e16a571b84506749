"""The pool and the bundles, with items gliding from where they were."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QRectF

from evenhand.model import POOL, SOLD, Array, Instance
from evenhand.wording import format_number
from evenhand_gui.player.drawings import chip, flow
from evenhand_gui.widgets.canvas import CENTRE, Pen

_MOST_CHIPS = 66


class Board:
    """`glide` runs from 0 to 1 as the items that changed hands since `before` travel."""

    def __init__(
        self,
        instance: Instance,
        owners: Array,
        before: Array,
        people: Sequence[int],
        identities: Sequence[int],
        cash: Sequence[str],
    ) -> None:
        self._cash = cash
        self._instance, self._owners, self._before = instance, owners, before
        self._people, self._identities = people, identities
        self._moved = owners != before
        self._layouts: dict[tuple[bool, float, float], _Layout] = {}
        self.glide = 1.0

    def _label(self, copy: int, holder: int) -> str:
        item = int(self._instance.item_of[copy])
        name = self._instance.items[item]
        shown = self._instance.money.format if self._instance.money else format_number
        return name if holder < 0 else f"{name} · {shown(self._instance.value(holder, [item]))}"

    def _layout(self, pen: Pen, width: float, earlier: bool) -> "_Layout":
        key = earlier, width, pen.em
        if key not in self._layouts:
            self._layouts[key] = self._lay_out(
                pen, width, self._before if earlier else self._owners
            )
        return self._layouts[key]

    def _lay_out(self, pen: Pen, width: float, owners: Array) -> "_Layout":
        layout, em = _Layout(), pen.em
        names = [self._instance.agents[person] for person in self._people]
        left = min(max(pen.width(name, True) for name in ("Pool", *names)) + em, width / 3)
        most = max(4, _MOST_CHIPS // (len(names) + 1))
        top = 1.35 * em
        for holder in (POOL, *self._people, *[SOLD] * (SOLD in owners)):
            held = np.flatnonzero(owners == holder)
            # Items on the move are never the ones left out.
            shown = np.sort(held[np.argsort(~self._moved[held], kind="stable")[:most]]).tolist()
            labels = [self._label(item, holder) for item in shown]
            rest = [f"+{len(held) - most:,} more"] if len(held) > most else []
            rest += [self._cash[holder]] if holder >= 0 and self._cash[holder] else []
            boxes = flow(pen, labels + rest, left + 0.5 * em, top, width - 1)
            layout.holders.append((holder, QRectF(0, top, left, 1.4 * em)))
            layout.items |= {
                item: (box, label) for item, box, label in zip(shown, boxes, labels, strict=False)
            }
            layout.rests += zip(boxes[len(labels) :], rest, strict=True)
            top = (boxes[-1].bottom() if boxes else top + 1.4 * em) + 0.55 * em
        layout.height = top - 0.4 * em
        return layout

    def __call__(self, pen: Pen, width: float) -> float:
        everyone = len(self._instance.agents)
        some = (
            ""
            if len(self._people) == everyone
            else f" ({len(self._people)} of {everyone:,} people)"
        )
        pen.heading(f"Who has what{some}", width)
        layout = self._layout(pen, width, earlier=False)
        for holder, box in layout.holders:
            if holder < 0:
                pen.text(
                    box, "Pool" if holder == POOL else "Sold", pen.theme.quiet, CENTRE, bold=True
                )
            else:
                pen.box(box, pen.theme.person(self._identities[holder]))
                pen.text(
                    box.adjusted(2, 0, -2, 0), self._instance.agents[holder], "white", CENTRE, True
                )
        for box, text in layout.rests:
            pen.text(box, text, pen.theme.quiet, CENTRE)
        starts = self._layout(pen, width, earlier=True).items if self.glide < 1 else {}
        for item in sorted(layout.items, key=self._moved.__getitem__):
            box, label = layout.items[item]
            if item in starts:
                box = box.translated((starts[item][0].topLeft() - box.topLeft()) * (1 - self.glide))
            chip(pen, box, label, bool(self._moved[item]))
        return layout.height


class _Layout:
    def __init__(self) -> None:
        self.holders: list[tuple[int, QRectF]] = []
        self.items: dict[int, tuple[QRectF, str]] = {}
        self.rests: list[tuple[QRectF, str]] = []
        self.height = 0.0

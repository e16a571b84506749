"""The envy graph and the envy matrix."""

from collections.abc import Sequence

import attrs
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor

from evenhand.explaining import ENVY_COLOURS, Envy, EnvyGraph
from evenhand_gui.widgets.canvas import CENTRE, RIGHT, Pen
from evenhand_gui.widgets.marks import draw_picture
from evenhand_gui.widgets.theme import Theme, blend

SIGNS = {Envy.NONE: "✓", Envy.ANY_ITEM: "~", Envy.ONE_ITEM: "!", Envy.STRONG: "!!"}


def envy_colour(theme: Theme, envy: Envy) -> QColor:
    return QColor(getattr(theme, ENVY_COLOURS[envy]))


@attrs.frozen
class EnvyPicture:
    """`identities` choose everyone's colours."""

    envy: EnvyGraph
    identities: Sequence[int]

    def graph(self, pen: Pen, width: float) -> float:
        return draw_picture(self.envy.picture, self.identities, pen, width)

    def matrix(self, pen: Pen, width: float) -> float:
        count, em, theme = len(self.envy.people), pen.em, pen.theme
        top = pen.paragraph(
            QPointF(0, 0), width, "Each row is one person, looking at the others.", theme.quiet
        )
        left = min(max(pen.width(name, True) for name in self.envy.names) + 1.5 * em, width / 3.5)
        cell, tall = min((width - left) / count, 6 * em), em * (2 if count <= 8 else 1.2)
        numbered = cell < 3 * em
        top += 0.4 * em
        for i, (name, person) in enumerate(zip(self.envy.names, self.envy.people, strict=True)):
            identity = self.identities[person]
            heading, y = str(i + 1) if numbered else name, top + (i + 1) * tall
            pen.text(
                QRectF(left + i * cell, top, cell, tall),
                heading,
                theme.ink(identity),
                CENTRE,
                not numbered,
            )
            label = f"{i + 1} {name}" if numbered else name
            pen.text(
                QRectF(0, y, left - 6, tall), label, theme.ink(identity), RIGHT, bold=not numbered
            )
            for j, envy in enumerate(self.envy.envy[i]):
                box = QRectF(left + j * cell + 1, y + 1, cell - 2, tall - 2)
                if i == j:
                    pen.box(box, theme.window)
                else:
                    _matrix_cell(pen, box, envy)
        top += (count + 1) * tall + 0.6 * em
        for envy in Envy:
            _matrix_cell(pen, QRectF(0, top, 1.6 * em, 1.2 * em), envy)
            pen.text(QRectF(2 * em, top, width - 2 * em, 1.2 * em), envy.label, theme.quiet)
            top += 1.4 * em
        return top


def _matrix_cell(pen: Pen, box: QRectF, envy: Envy) -> None:
    colour = envy_colour(pen.theme, envy)
    pen.box(box, blend(QColor(pen.theme.surface), colour, 0.2 if envy else 0.1))
    pen.text(box, SIGNS[envy], colour, CENTRE, bold=True)

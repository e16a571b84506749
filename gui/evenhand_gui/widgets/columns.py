"""Painting the picture of fairness."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPen

from evenhand.explaining import CASH_COLOUR, Columns, Mark
from evenhand_gui.widgets.canvas import CENTRE, Pen

_SHORTEST = 9


def draw_columns(
    columns: Columns, identities: Sequence[int], height: float, pen: Pen, width: float
) -> float:
    """It takes about `height`, with its title and caption."""
    top, em = pen.heading(columns.title, width), pen.em
    caption = pen.paragraph_height(columns.caption, width)
    room = max(_SHORTEST * em, height - top - caption - 6)
    for mark in columns.marks(width / em, room / em):
        box = QRectF(mark.x * em, top + mark.y * em, mark.width * em, mark.height * em)
        _paint(pen, mark, box, identities[mark.person])
    return (
        top
        + room
        + 4
        + pen.paragraph(QPointF(0, top + room + 4), width, columns.caption, pen.theme.quiet)
    )


def _paint(pen: Pen, mark: Mark, box: QRectF, identity: int) -> None:
    theme, painter = pen.theme, pen.painter
    if mark.text:
        colours = {
            "inside": QColor("white"),
            "name": theme.ink(identity),
            "envy": QColor(theme.bad),
        }
        colour = colours.get(mark.shape, QColor(theme.quiet))
        pen.text(box, mark.text, colour, CENTRE, mark.shape in ("name", "envy"))
    elif mark.shape in ("ground", "level"):
        style = Qt.PenStyle.DashLine if mark.shape == "level" else Qt.PenStyle.SolidLine
        painter.setPen(QPen(QColor(theme.text), 1.2, style))
        painter.drawLine(box.topLeft(), box.topRight())
    elif mark.shape == "owed":
        veil = QColor(theme.surface)
        veil.setAlphaF(0.8)
        painter.setPen(QPen(QColor(theme.quiet), 1, Qt.PenStyle.DotLine))
        painter.setBrush(veil)
        painter.drawRect(box)
    else:
        painter.setPen(QPen(QColor(theme.surface), 0.8))
        painter.setBrush(theme.person(identity) if mark.shape == "block" else QColor(CASH_COLOUR))
        painter.drawRect(box)

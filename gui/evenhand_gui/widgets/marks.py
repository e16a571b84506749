"""Painting the core's pictures."""

from collections.abc import Callable, Iterable, Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from evenhand.explaining import CASH_COLOUR, VEIL_OPACITY, Box, Colour, Columns, Line, Mark, Picture
from evenhand_gui.widgets.canvas import CENTRE, HEADING, LEFT, RIGHT, Pen, is_measuring

_SHORTEST = 9
_ALIGN = {"start": LEFT, "middle": CENTRE, "end": RIGHT}
_DASHES = {
    "solid": Qt.PenStyle.SolidLine,
    "dashed": Qt.PenStyle.DashLine,
    "dotted": Qt.PenStyle.DotLine,
}


def draw_picture(
    make: Callable[[float], Picture], identities: Sequence[int], pen: Pen, width: float
) -> float:
    return paint_picture(make(width / pen.em), identities, pen, width)


def paint_picture(picture: Picture, identities: Sequence[int], pen: Pen, width: float) -> float:
    top = pen.heading(picture.title, width) if picture.title else 0
    if not is_measuring(pen):
        paint_marks(picture.marks, identities, pen, top)
    top += picture.height * pen.em
    if picture.caption:
        top += 2 + pen.paragraph(QPointF(0, top + 2), width, picture.caption, pen.theme.quiet)
    return top


def draw_columns(
    columns: Columns, identities: Sequence[int], height: float, pen: Pen, width: float
) -> float:
    """It takes about `height`, with its title and caption."""
    wide, tall = room_for_marks(pen, width, height, columns.caption, _SHORTEST)
    if is_measuring(pen):
        return paint_picture(Picture(columns.title, "", (), tall, columns.caption), (), pen, width)
    return paint_picture(columns.picture(wide, tall), identities, pen, width)


def room_for_marks(
    pen: Pen, width: float, height: float, caption: str, least: float
) -> tuple[float, float]:
    """In lines of text, between a picture's title and its caption."""
    below = pen.paragraph_height(caption, width) + 4 if caption else 0
    return width / pen.em, max(least, (height - below) / pen.em - HEADING)


def paint_marks(marks: Iterable[Mark], identities: Sequence[int], pen: Pen, top: float) -> None:
    theme, painter, em = pen.theme, pen.painter, pen.em
    veil = QColor(theme.surface)
    veil.setAlphaF(VEIL_OPACITY)
    fixed = {"white": QColor("white"), "cash": QColor(CASH_COLOUR), "veil": veil}

    def paint(colour: Colour, person: Callable[[int], QColor] = theme.ink) -> QColor:
        if isinstance(colour, int):
            return person(identities[colour])
        return fixed[colour] if colour in fixed else QColor(getattr(theme, colour))

    for mark in marks:
        if isinstance(mark, Box):
            thick = 1 if mark.edge in ("surface", "quiet") else 2
            painter.setPen(QPen(paint(mark.edge), thick) if mark.edge else QPen(Qt.PenStyle.NoPen))
            painter.setBrush(paint(mark.fill, theme.person))
            # Upright edges are crisper unsmoothed, and several times as quick.
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            painter.drawRect(
                QRectF(mark.x * em, top + mark.y * em, mark.width * em, mark.height * em)
            )
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        elif isinstance(mark, Line):
            points = QPolygonF([QPointF(x * em, top + y * em) for x, y in mark.points])
            painter.setPen(QPen(paint(mark.colour), mark.thick * em, _DASHES[mark.dashes]))
            painter.setBrush(paint(mark.colour))
            painter.drawPolygon(points) if mark.filled else painter.drawPolyline(points)
        else:
            box = QRectF(mark.x * em, top + mark.y * em, mark.width * em, em)
            pen.text(box, mark.text, paint(mark.colour), _ALIGN[mark.align], mark.bold)

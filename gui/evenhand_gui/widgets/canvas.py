"""Pictures that draw themselves alike on a screen, in a PNG, an SVG or a PDF."""

import math
from collections.abc import Callable

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QImage,
    QPainter,
    QPaintEvent,
    QPen,
    QResizeEvent,
)
from PySide6.QtWidgets import QWidget

from evenhand.wording import displayable
from evenhand_gui.widgets import theme as themes
from evenhand_gui.widgets.theme import Theme

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
CENTRE = Qt.AlignmentFlag.AlignCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
# The height of a heading, in lines.
HEADING = 1.35


class Pen:
    """A painter with a theme. `em` is the height of a line of text, the unit of every drawing."""

    def __init__(self, painter: QPainter, theme: Theme, font: QFont) -> None:
        self.painter, self.theme = painter, theme
        bold = QFont(font)
        bold.setBold(True)
        self._fonts = {False: font, True: bold}
        device = painter.device()
        self._metrics = {key: QFontMetricsF(font, device) for key, font in self._fonts.items()}
        self.em = self._metrics[False].height()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def width(self, text: str, bold: bool = False) -> float:
        return math.ceil(self._metrics[bold].horizontalAdvance(text[:200])) + 1

    def text(
        self,
        box: QRectF,
        text: str,
        colour: QColor | str | None = None,
        align: Qt.AlignmentFlag = LEFT,
        bold: bool = False,
    ) -> None:
        """One line, cut short to fit."""
        line = displayable(" ".join(text[:200].split()))
        self.painter.setFont(self._fonts[bold])
        self.painter.setPen(QColor(colour or self.theme.text))
        fitted = self._metrics[bold].elidedText(line, Qt.TextElideMode.ElideRight, box.width())
        self.painter.drawText(box, align | Qt.TextFlag.TextDontClip, fitted)

    def paragraph_height(self, text: str, width: float, bold: bool = False) -> float:
        box = QRectF(0, 0, max(width, self.em), 1e6)
        return self._metrics[bold].boundingRect(box, Qt.TextFlag.TextWordWrap, text).height()

    def paragraph(
        self,
        corner: QPointF,
        width: float,
        text: str,
        colour: str | None = None,
        bold: bool = False,
    ) -> float:
        """Wrapped text. Returns its height."""
        height = self.paragraph_height(text, width, bold)
        self.painter.setFont(self._fonts[bold])
        self.painter.setPen(QColor(colour or self.theme.text))
        box = QRectF(corner.x(), corner.y(), width, height)
        self.painter.drawText(box, Qt.TextFlag.TextWordWrap, displayable(text))
        return height

    def box(
        self, box: QRectF, fill: QColor | str, edge: QColor | str | None = None, thick: float = 1
    ) -> None:
        self.painter.setPen(QPen(QColor(edge), thick) if edge else QPen(Qt.PenStyle.NoPen))
        self.painter.setBrush(QColor(fill))
        self.painter.drawRoundedRect(box, self.em / 4, self.em / 4)

    def line(self, start: QPointF, end: QPointF, colour: QColor | str, thick: float = 1) -> None:
        self.painter.setPen(QPen(QColor(colour), thick))
        self.painter.drawLine(start, end)

    def heading(self, text: str, width: float) -> float:
        self.text(QRectF(0, 0, width, self.em), text, self.theme.quiet, bold=True)
        return HEADING * self.em


# Draws from the top left within a width, and returns the height that it used.
Drawing = Callable[[Pen, float], float]


def stacked(*drawings: Drawing) -> Drawing:
    def draw(pen: Pen, width: float) -> float:
        top = 0.0
        for drawing in drawings:
            pen.painter.translate(0, top)
            height = drawing(pen, width)
            pen.painter.translate(0, -top)
            top += height + 0.8 * pen.em if height else 0
        return max(0, top - 0.7 * pen.em)

    return draw


class _Ruler(Pen):
    """Lays a drawing out without the cost of making its marks."""

    def text(self, *_: object, **__: object) -> None:
        pass

    def box(self, *_: object, **__: object) -> None:
        pass


def is_measuring(pen: Pen) -> bool:
    return isinstance(pen, _Ruler)


def measure(drawing: Drawing, width: float, font: QFont) -> int:
    with QPainter(_image := QImage(1, 1, QImage.Format.Format_RGB32)) as painter:
        return math.ceil(drawing(_Ruler(painter, themes.LIGHT, font), width))


class Canvas(QWidget):
    """Shows a drawing, and takes the height that it needs."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.drawing: Drawing = stacked()
        self.setAccessibleName(name)

    def set_drawing(self, drawing: Drawing, description: str = "") -> None:
        self.drawing = drawing
        self.setAccessibleDescription(description)
        self._fit()

    def _fit(self) -> None:
        self.setFixedHeight(measure(self.drawing, self.width() - 2, self.font()) + 2)
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._fit()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.translate(1, 1)
            self.drawing(Pen(painter, themes.current(), self.font()), self.width() - 2)

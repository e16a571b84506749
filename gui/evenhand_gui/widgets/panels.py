"""Panels that share one screen: they keep their places, and shrink together to fit."""

from collections.abc import Callable, Collection, Mapping, Sequence

from PySide6.QtCore import QPointF, QRect, Signal
from PySide6.QtGui import QColor, QFont, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QFrame, QWidget

from evenhand_gui.widgets import theme
from evenhand_gui.widgets.canvas import Drawing, Pen, measure, stacked

# Columns, each with its part of the width and its panels from the top.
Arrangement = Sequence[tuple[float, Sequence[str]]]
# A drawing that is told its height too, and fills it.
Filling = Callable[[Pen, float, float], object]

_SCALES = (1, 0.93, 0.86, 0.8, 0.74)
_MARGIN, _GAP = 10, 18
_LEAST_FILLED = 14
_SMALLEST = 0.15


def _tallest(sizes: Sequence[tuple[float, Mapping[str, float]]]) -> float:
    return max((sum(column.values()) for _, column in sizes), default=0)


class Panel(QWidget):
    """`drawn_at` is below `scale` when what it shows is too tall for its place."""

    clicked = Signal(QPointF)

    def __init__(self, name: str, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAccessibleName(name)
        self.scale = self.drawn_at = 1.0
        self._drawing: Drawing = stacked()

    def set_drawing(self, drawing: Drawing, description: str = "") -> None:
        self._drawing = drawing
        self.setAccessibleDescription(description)
        self.update()

    def fill_with(self, filling: Filling, description: str) -> None:
        def draw(pen: Pen, width: float) -> float:
            filling(pen, width, (self.height() - 2) / self.scale)
            return 0

        self.set_drawing(draw, description)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.clicked.emit(event.position() / self.drawn_at)

    def paintEvent(self, event: QPaintEvent) -> None:
        self.drawn_at = self.scale
        with QPainter(self) as painter:
            while True:
                painter.resetTransform()
                painter.fillRect(self.rect(), QColor(theme.current().surface))
                painter.translate(1, 1)
                painter.scale(self.drawn_at, self.drawn_at)
                pen = Pen(painter, theme.current(), self.font())
                height = self._drawing(pen, (self.width() - 2) / self.drawn_at) * self.drawn_at
                if height <= self.height() or self.drawn_at < _SMALLEST:
                    return
                self.drawn_at *= min(0.95, (self.height() / height) ** 0.7)


class Panels(QFrame):
    """`arrangements` are those to try at a width in lines of text. The first that fits is used.

    The `filling` panels take the room that is left.
    """

    def __init__(
        self,
        names: Mapping[str, str],
        arrangements: Callable[[float], Sequence[Arrangement]],
        filling: Collection[str],
    ) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.setMinimumSize(240, 200)
        self.named = {name: Panel(title, self) for name, title in names.items()}
        self._arrangements, self._filling = arrangements, filling
        self._samples: Sequence[Mapping[str, Drawing]] = ()
        self.hidden: Collection[str] = ()
        self._in_use: Collection[str] = ()
        self._font = self.font()

    def plan(self, samples: Sequence[Mapping[str, Drawing]]) -> None:
        """Give each panel a place that holds the largest of its samples."""
        self._samples = samples
        self._in_use = {name for name in self.named if self._need(name, 400, 1)}
        self._place()

    def set_hidden(self, hidden: Collection[str]) -> None:
        self.hidden = hidden
        self._place()

    def set_type(self, font: QFont) -> None:
        self._font = font
        for panel in self.named.values():
            panel.setFont(font)
        self._place()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._place()

    def _need(self, name: str, width: float, scale: float) -> float:
        if name in self._filling:
            return (
                _LEAST_FILLED
                * self.named[name].fontMetrics().height()
                * scale
                * bool(self._samples)
            )
        drawings = (sample[name] for sample in self._samples)
        return (
            max((measure(each, width / scale, self._font) for each in drawings), default=0) * scale
        )

    def _sizes(
        self, arrangement: Arrangement, scale: float, gap: float
    ) -> list[tuple[float, dict[str, float]]]:
        """Each column's width, and the height that each of its panels needs."""
        columns = [
            (part, shown)
            for part, names in arrangement
            if (shown := [n for n in names if n not in self.hidden and n in self._in_use])
        ]
        room = self.width() - 2 * _MARGIN - _GAP * (len(columns) - 1)
        widths = (room * part / sum(part for part, _ in columns) for part, _ in columns)
        return [
            (
                width,
                {
                    name: min(self._need(name, width - 2, scale) + gap, self.height())
                    for name in names
                },
            )
            for width, (_, names) in zip(widths, columns, strict=True)
        ]

    def _place(self) -> None:
        em = next(iter(self.named.values())).fontMetrics().height()
        height = self.height() - 2 * _MARGIN
        for scale in _SCALES:
            gap = 0.6 * em * scale
            tried = [
                self._sizes(each, scale, gap) for each in self._arrangements(self.width() / em)
            ]
            sizes = min(tried, key=lambda sizes: max(height + gap, _tallest(sizes)))
            if _tallest(sizes) <= height + gap:
                break
        left = float(_MARGIN)
        for width, column in sizes:
            growing = next((name for name in column if name in self._filling), list(column)[-1])
            column[growing] += max(0, height + gap - sum(column.values()))
            top, squeeze = float(_MARGIN), (height + gap) / sum(column.values())
            for name, need in column.items():
                self.named[name].scale = scale * (max(squeeze, 0.6) if name in self._filling else 1)
                place = left, top, width, need * squeeze - gap + 4
                self.named[name].setGeometry(QRect(*map(round, place)))
                top += need * squeeze
            left += width + _GAP
        for name, panel in self.named.items():
            panel.setVisible(any(name in column for _, column in sizes))
        self.update()

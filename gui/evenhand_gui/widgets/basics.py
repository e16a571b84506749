"""Labels, buttons and layouts. Text that passes through here is never taken for markup."""

import html
from collections.abc import Callable
from functools import cache
from importlib.resources import files

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QIcon, QKeySequence, QPainter, QPixmap, QShortcut
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QBoxLayout,
    QComboBox,
    QFrame,
    QLabel,
    QLayout,
    QMenu,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QWidget,
)

from evenhand.wording import displayable

STRETCH = None
MARKS = {True: "✓", False: "✗", None: "?"}
Part = QWidget | QLayout | tuple[QWidget | QLayout, int] | None


def scaled_font(scale: float, bold: bool = False, base: QFont | None = None) -> QFont:
    font = QFont(base or QApplication.font())
    font.setPointSizeF(font.pointSizeF() * scale)
    font.setBold(bold)
    return font


def presentation_scale(widget: QWidget) -> float:
    """How much larger type is on a projector: a wider screen is no nearer to the audience."""
    return max(1.45, widget.screen().geometry().width() / 1000)


def enlarge_controls(parent: QWidget, scale: float) -> None:
    """They grow less than the pictures, which need the room."""
    for child in parent.findChildren(QWidget):
        if (
            isinstance(child, QAbstractButton | QComboBox | QMenu)
            or child.property("role") == "quiet"
        ):
            child.setFont(scaled_font(1 + (scale - 1) * 0.6))


def bind_key(owner: QWidget, key: str, run: Callable[[], object]) -> None:
    """The key works while `owner` is in view, wherever in the window the focus is."""
    QShortcut(QKeySequence(key), owner).activated.connect(run)


class Label(QLabel):
    def __init__(
        self,
        text: str = "",
        role: str = "",
        scale: float = 1,
        bold: bool = False,
        wrap: bool = True,
    ) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(wrap)
        self.setProperty("role", role)
        if wrap:
            # One very long name must not widen the window.
            self.setMinimumWidth(1)
        if scale != 1 or bold:
            self.setFont(scaled_font(scale, bold))
        self.setText(text)

    def setText(self, text: str) -> None:
        super().setText(displayable(text))


def escaped(text: str) -> str:
    """For rich text."""
    return html.escape(displayable(text))


def tooltip(text: str) -> str:
    return f"<qt>{escaped(text)}</qt>" if text else ""


def caption(text: str, most: int = 40) -> str:
    """For a button or menu, where & would mark a shortcut."""
    short = text if len(text) <= most else f"{text[: most - 1]}…"
    return displayable(" ".join(short.split())).replace("&", "&&")


def button(text: str, clicked: Callable[[], object], role: str = "", tip: str = "") -> QPushButton:
    made = QPushButton(text)
    made.setProperty("role", role)
    made.setToolTip(tooltip(tip))
    made.setAutoDefault(False)
    made.clicked.connect(lambda: clicked())
    return made


def _box(
    direction: QBoxLayout.Direction, parts: tuple[Part, ...], gap: int, margin: int
) -> QBoxLayout:
    layout = QBoxLayout(direction)
    layout.setSpacing(gap)
    layout.setContentsMargins(margin, margin, margin, margin)
    for entry in parts:
        part, stretch = entry if isinstance(entry, tuple) else (entry, 0)
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part, stretch)
        else:
            layout.addWidget(part, stretch)
    return layout


def row(*parts: Part, gap: int = 8, margin: int = 0) -> QBoxLayout:
    """Parts side by side. A part is a widget, a layout, either with its stretch, or STRETCH."""
    return _box(QBoxLayout.Direction.LeftToRight, parts, gap, margin)


def column(*parts: Part, gap: int = 8, margin: int = 0) -> QBoxLayout:
    return _box(QBoxLayout.Direction.TopToBottom, parts, gap, margin)


def framed(layout: QLayout, role: str = "") -> QFrame:
    frame = QFrame()
    frame.setProperty("role", role)
    frame.setLayout(layout)
    return frame


def scrolling(layout: QLayout) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(framed(layout, "contents"))
    return area


def clear(layout: QLayout) -> None:
    while (entry := layout.takeAt(0)) is not None:
        if (widget := entry.widget()) is not None:
            widget.hide()
            widget.deleteLater()


def restyle(widget: QWidget, name: str, value: object) -> None:
    """Set a property that the style sheet looks at."""
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def yield_width(widget: QWidget) -> None:
    """Let the layout decide a widget's width, however long its text."""
    widget.setSizePolicy(QSizePolicy.Policy.Ignored, widget.sizePolicy().verticalPolicy())


def dot(colour: QColor) -> QIcon:
    return _dot(colour.name())


@cache
def _dot(colour: str) -> QIcon:
    pixmap = QPixmap(48, 48)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colour))
        painter.drawEllipse(4, 4, 40, 40)
    return QIcon(pixmap)


def app_icon() -> QIcon:
    return QIcon(str(files("evenhand_resources") / "icons" / "evenhand.svg"))

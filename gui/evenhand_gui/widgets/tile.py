"""A button with a title and a line of explanation."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QPushButton, QSizePolicy

from evenhand_gui.widgets.basics import STRETCH, Label, column


class Tile(QPushButton):
    def __init__(self, title: str, summary: str, clicked: Callable[[], object]) -> None:
        super().__init__()
        self.setProperty("role", "tile")
        self.setAccessibleName(title)
        self.setAccessibleDescription(summary)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self._body = column(
            Label(title, bold=True), Label(summary, "quiet"), STRETCH, gap=2, margin=10
        )
        self.setLayout(self._body)
        self.clicked.connect(lambda: clicked())
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def sizeHint(self) -> QSize:
        return QSize(120, self._body.heightForWidth(280))

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

"""A button with a title and a line of explanation."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QPushButton, QSizePolicy

from evenhand_gui.widgets.basics import STRETCH, Label, column


class Tile(QPushButton):
    """A `large` one has type of that scale, and fills the room that it is given."""

    def __init__(
        self, title: str, summary: str, clicked: Callable[[], object], large: float = 0
    ) -> None:
        super().__init__()
        self.setProperty("role", "tile")
        self.setAccessibleName(title)
        self.setAccessibleDescription(summary)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        heading = Label(title, scale=1.3 * large or 1, bold=True)
        parts = heading, Label(summary, "quiet", large or 1), STRETCH
        self._body = (
            column(STRETCH, *parts, margin=20) if large else column(*parts, gap=2, margin=10)
        )
        self.setLayout(self._body)
        self.clicked.connect(lambda: clicked())
        self.setSizePolicy(
            QSizePolicy.Policy.Ignored,
            QSizePolicy.Policy.Expanding if large else QSizePolicy.Policy.Preferred,
        )

    def sizeHint(self) -> QSize:
        return QSize(120, self._body.heightForWidth(280))

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

"""Column headings of more than one line."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QStyleOptionHeader, QWidget

_MARGINS, _ROOM_FOR_A_DOT = 10, 24


class Headings(QHeaderView):
    """Each line is shortened alone. Qt measures them as one, and cuts a total that would fit."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent)
        self.setSectionsClickable(True)

    def initStyleOptionForIndex(self, option: QStyleOptionHeader, section: int) -> None:
        super().initStyleOptionForIndex(option, section)
        room = self.sectionSize(section) - _MARGINS - _ROOM_FOR_A_DOT * (not option.icon.isNull())
        option.text = "\n".join(
            option.fontMetrics.elidedText(line, Qt.TextElideMode.ElideRight, room)
            for line in option.text.split("\n")
        )

"""Painting the table's ordinary cells."""

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem

from evenhand_gui.table.model import Index, ValuesModel
from evenhand_gui.widgets import theme

_CHOSEN = QStyle.StateFlag.State_Selected | QStyle.StateFlag.State_HasFocus
_MARGIN = 3


class CellDelegate(QStyledItemDelegate):
    """Qt's own asks the model seven questions about each cell, and a screen has hundreds."""

    def __init__(self, model: ValuesModel, parent: QObject) -> None:
        super().__init__(parent)
        self._model = model

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        text, ink, fill, side, font = self._model.look(index)
        box = option.rect.adjusted(_MARGIN, 0, -_MARGIN, 0)
        is_plain = font is None and "\n" not in text and not option.state & _CHOSEN
        if not is_plain or option.fontMetrics.horizontalAdvance(text) > box.width():
            super().paint(painter, option, index)
            return
        if fill is not None:
            painter.fillRect(option.rect, fill)
        painter.setFont(option.font)
        painter.setPen(ink or QColor(theme.current().text))
        painter.drawText(box, side or Qt.AlignmentFlag.AlignVCenter.value, text)

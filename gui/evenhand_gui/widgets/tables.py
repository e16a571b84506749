"""Read-only tables of text."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QAbstractItemView, QTableWidget, QTableWidgetItem

from evenhand.wording import displayable
from evenhand_gui.widgets.basics import tooltip


class TextTable(QTableWidget):
    def __init__(self, name: str, columns: Sequence[str] = ()) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setDefaultAlignment(
            Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
        )
        self.set_columns(columns)

    def set_columns(self, columns: Sequence[str]) -> None:
        self.setColumnCount(len(columns))
        self.setHorizontalHeaderLabels(list(columns))

    def put(
        self, row: int, column: int, text: str, tip: str = "", colour: QColor | None = None
    ) -> None:
        cell = QTableWidgetItem(displayable(text))
        cell.setToolTip(tooltip(tip or text))
        if colour is not None:
            cell.setForeground(colour)
        self.setRowCount(max(self.rowCount(), row + 1))
        self.setItem(row, column, cell)

    def fit_columns(self, widest: int = 320) -> None:
        self.resizeColumnsToContents()
        for column in range(self.columnCount()):
            self.setColumnWidth(column, min(self.columnWidth(column), widest))

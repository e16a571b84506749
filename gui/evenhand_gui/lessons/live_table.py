"""A lesson's table, with items down the side so that it fits beside the activity."""

from PySide6.QtCore import QEvent, Qt, QTransposeProxyModel, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QHeaderView, QTableView, QWidget

from evenhand_gui.state.project import Project
from evenhand_gui.table.model import ValuesModel

_MOST_ROWS = 8
_OWN_KEYS = {
    Qt.Key.Key_Left,
    Qt.Key.Key_Right,
    Qt.Key.Key_Up,
    Qt.Key.Key_Down,
    Qt.Key.Key_Return,
    Qt.Key.Key_Minus,
    *range(Qt.Key.Key_0, Qt.Key.Key_9 + 1),
}


class LiveTable(QTableView):
    """After Enter the keys go back to the activity; Tab stays in the table."""

    entered_value = Signal()

    def __init__(self, project: Project) -> None:
        super().__init__()
        self.values = ValuesModel(project, self)
        transposed = QTransposeProxyModel(self)
        transposed.setSourceModel(self.values)
        self.setModel(transposed)
        self.setAccessibleName("The lesson's table")
        self.setWordWrap(False)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setMinimumSectionSize(70)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.verticalHeader().setMaximumWidth(140)
        project.replaced.connect(self._fit)

    def event(self, event: QEvent) -> bool:
        # The activity's keys work all over the window, but here they move and type.
        if (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.ShortcutOverride
            and event.key() in _OWN_KEYS
        ):
            event.accept()
            return True
        return super().event(event)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, hint)
        if hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache:
            self.entered_value.emit()

    def _fit(self) -> None:
        total = self.model().rowCount() - 1
        for row in range(total + 1):
            self.setRowHidden(row, row == total)
        rows = min(total, _MOST_ROWS) * self.verticalHeader().defaultSectionSize()
        self.setFixedHeight(rows + self.horizontalHeader().sizeHint().height() + 6)

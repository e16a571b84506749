"""A lesson's table, with items down the side so that it fits beside the activity."""

from PySide6.QtCore import QTransposeProxyModel
from PySide6.QtWidgets import QHeaderView, QTableView

from evenhand_gui.state.project import Project
from evenhand_gui.table.model import ValuesModel

_MOST_ROWS = 8


class LiveTable(QTableView):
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

    def _fit(self) -> None:
        total = self.model().rowCount() - 1
        for row in range(total + 1):
            self.setRowHidden(row, row == total)
        rows = min(total, _MOST_ROWS) * self.verticalHeader().defaultSectionSize()
        self.setFixedHeight(rows + self.horizontalHeader().sizeHint().height() + 6)

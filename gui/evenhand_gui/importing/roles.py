"""The file as it stands, with the role of each column to choose under its heading."""

from functools import partial
from itertools import pairwise

from PySide6.QtCore import QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QKeyEvent, QWheelEvent
from PySide6.QtWidgets import QComboBox, QMenu

from evenhand.extending import Description
from evenhand.wording import displayable
from evenhand_gui.widgets import theme
from evenhand_gui.widgets.basics import tooltip
from evenhand_gui.widgets.tables import TextTable

_COLUMN_ROLES = {
    "value": "Values",
    "person": "People's names",
    "item": "Items' names",
    "ignore": "Left out",
    "weight": "Share",
    "least": "Fewest to get",
    "most": "Most to get",
    "copies": "Quantity",
    "appraisal": "Appraised value",
    "detail": "A detail",
    "choice": "A choice",
    "wanted": "Items wanted",
    "conflict": "Cannot have",
    "id": "Person's number",
    "time": "Time of answer",
    "holder": "Given to",
}
_ROW_ROLES = {
    **{role: _COLUMN_ROLES[role] for role in ("value", "ignore", "weight", "least", "most")},
    **{role: _COLUMN_ROLES[role] for role in ("copies", "appraisal", "detail", "holder")},
    "section": "A heading",
}
_UNREAD = ("ignore",)
_BOOKKEEPING = ("ignore", "time", "id")
_WIDTH = 142
_LONGEST_HEADING = 15


def _short(heading: str) -> str:
    """A form's headings differ at their ends."""
    text, room = " ".join(heading.split()), _LONGEST_HEADING - 1
    if len(text) <= _LONGEST_HEADING:
        return text
    return (
        f"…{text[-room:]}"
        if text.endswith(("]", "choice?")) or " - " in text
        else f"{text[:room]}…"
    )


class _Chooser(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling the table must not change a role."""
        event.ignore()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Stepping through the roles would read the file afresh at each."""
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self.showPopup()
        else:
            super().keyPressEvent(event)


class RoleTable(TextTable):
    """`chosen` carries a column's or row's key, and its new role."""

    chosen = Signal(str, str)

    def __init__(self) -> None:
        super().__init__("The file, and what each column holds")
        self.choosers: list[QComboBox] = []
        self._description: Description | None = None
        self._first = 0
        self.verticalHeader().show()
        self.verticalHeader().setDefaultSectionSize(round(self.fontMetrics().height() * 1.6))
        self.horizontalHeader().setDefaultSectionSize(_WIDTH)
        self.horizontalHeader().sectionClicked.connect(lambda c: self.choosers[c].showPopup())
        self.verticalHeader().sectionClicked.connect(self._offer_roles)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(lambda: self._offer_roles(self.currentRow()))

    def present(self, description: Description) -> None:
        earlier, self._description = self._description, description
        self.setRowCount(len(description.cells) + 1)
        if earlier is None or list(earlier.columns) != list(description.columns):
            self._make_choosers(list(description.columns))
        columns = list(description.columns.values())
        titles = [
            h or key for h, key in zip(description.headings, description.columns, strict=True)
        ]
        letters = [key.removeprefix("column ") for key in description.columns]
        pairs = zip(letters, description.headings, strict=True)
        self.set_columns([displayable(f"{letter}  {_short(heading)}") for letter, heading in pairs])
        for place, (chooser, role) in enumerate(zip(self.choosers, columns, strict=True)):
            chooser.setCurrentIndex(chooser.findData(role))
            chooser.setAccessibleName(f"What {titles[place]} holds")
            if (heading := self.horizontalHeaderItem(place)) is not None:
                heading.setToolTip(tooltip(titles[place]))
        margins = [
            key.removeprefix("row ")
            + ("" if role == "value" else f"  {_ROW_ROLES.get(role, role)}")
            for key, role in description.rows.items()
        ]
        self.setVerticalHeaderLabels(["Holds", *margins])
        self.setRowHeight(0, self.choosers[0].sizeHint().height() if self.choosers else 0)
        quiet = QColor(theme.current().quiet)
        for row, (cells, role) in enumerate(
            zip(description.cells, description.rows.values(), strict=True), 1
        ):
            for column, text in enumerate(cells):
                is_unread = role in _UNREAD or columns[column] in _UNREAD
                self.put(row, column, text[:200], colour=quiet if is_unread else None)
                if is_unread and (cell := self.item(row, column)) is not None:
                    font = cell.font()
                    font.setStrikeOut(True)
                    cell.setFont(font)

        if earlier is None:
            self._first = next((c for c, role in enumerate(columns) if role not in _BOOKKEEPING), 0)
            QTimer.singleShot(0, self, self._skip_bookkeeping)

    def _skip_bookkeeping(self) -> None:
        """An export can start with a screenful of its own columns."""
        if self._first * _WIDTH > self.viewport().width() / 2:
            self.horizontalScrollBar().setValue(self._first * _WIDTH)

    def _make_choosers(self, keys: list[str]) -> None:
        self.setColumnCount(len(keys))
        self.choosers = [_Chooser() for _ in keys]
        for place, (key, chooser) in enumerate(zip(keys, self.choosers, strict=True)):
            for role, title in _COLUMN_ROLES.items():
                chooser.addItem(title, role)
            chooser.setMaxVisibleItems(len(_COLUMN_ROLES))
            chooser.activated.connect(partial(self._choose, key, chooser))
            self.setCellWidget(0, place, chooser)
        for before, after in pairwise([self, *self.choosers]):
            self.setTabOrder(before, after)

    def _choose(self, key: str, chooser: QComboBox, _: int) -> None:
        self.chosen.emit(key, chooser.currentData())

    def _offer_roles(self, row: int) -> None:
        if self._description is None or row < 1:
            return
        key, now = list(self._description.rows.items())[row - 1]
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for role, title in _ROW_ROLES.items():
            action = menu.addAction(title)
            action.setCheckable(True)
            action.setChecked(role == now)
            action.triggered.connect(lambda _=False, role=role: self.chosen.emit(key, role))
        corner = QPoint(0, self.rowViewportPosition(row) + self.rowHeight(row))
        menu.popup(self.viewport().mapToGlobal(corner))

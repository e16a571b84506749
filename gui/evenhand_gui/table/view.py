"""The grid itself: typing, renaming in the headers, and reordering by dragging them."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QItemSelectionModel, QRect, Qt, Signal
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QAbstractItemView,
    QHeaderView,
    QLineEdit,
    QTableView,
    QWidget,
)

from evenhand.errors import InputError
from evenhand_gui.state import edits
from evenhand_gui.state.draft import Draft
from evenhand_gui.table.arrangement import Cell, Lane
from evenhand_gui.table.delegate import CellDelegate
from evenhand_gui.table.header import Headings
from evenhand_gui.table.model import ValuesModel

_MOST_FITTED, _MOST_FITTED_LANES = 200, 24
_WIDEST = 220
_LEAST_STRETCH, _MOST_STRETCH = 0.85, 1.8
Renaming = Callable[[Draft, str], Draft]


def _rename_item(item: int, draft: Draft, name: str) -> Draft:
    return edits.rename_item(draft, item, name)


def _rename_lane(lane: Lane, draft: Draft, name: str) -> Draft:
    if isinstance(lane, str):
        return edits.rename_detail(draft, lane, name)
    return edits.rename_person(draft, lane, name)


class _NameEditor(QLineEdit):
    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.setModified(False)
            self.editingFinished.emit()
        else:
            super().keyPressEvent(event)


class ValuesView(QTableView):
    clear_requested = Signal()
    refused = Signal(InputError)

    def __init__(self, model: ValuesModel, *, compact: bool = False) -> None:
        super().__init__()
        self.values = model
        self.name_editor: QLineEdit | None = None
        self._compact, self._fitted_to = compact, 0
        self.setHorizontalHeader(Headings(self))
        self.setModel(model)
        self.setItemDelegate(CellDelegate(model, self))
        self.setAccessibleName("Table of values")
        self.setWordWrap(False)
        self.setSelectionMode(QAbstractItemView.SelectionMode.ContiguousSelection)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        across, down = self.horizontalHeader(), self.verticalHeader()
        across.setDefaultSectionSize(96)
        down.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        for header in (across, down):
            header.setHighlightSections(False)
        down.setTextElideMode(Qt.TextElideMode.ElideRight)
        model.modelReset.connect(self.fit_columns)
        model.renamed.connect(self.fit_columns)
        self.fit_columns()

    def allow_rearranging(self) -> None:
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setSectionsMovable(True)
            header.sectionMoved.connect(
                lambda _, start, end, h=header: self._dragged(h, start, end)
            )
            header.sectionDoubleClicked.connect(lambda section, h=header: self.rename(h, section))

    @property
    def item_header(self) -> QHeaderView:
        return self.verticalHeader() if self.values.arrangement.down else self.horizontalHeader()

    @property
    def people_header(self) -> QHeaderView:
        return self.horizontalHeader() if self.values.arrangement.down else self.verticalHeader()

    @property
    def cell(self) -> Cell:
        return self.values.cell(self.currentIndex())

    @property
    def spot(self) -> tuple[int, int]:
        """The place of the current lane, and the current line."""
        current = self.currentIndex()
        return self.values.arrangement.turned(max(0, current.row()), max(0, current.column()))

    def go(self, lane: Lane, item: int) -> None:
        self.setCurrentIndex(self.values.index_of(lane, item))
        self.scrollTo(self.currentIndex())

    def fit_columns(self) -> None:
        model, width = self.values, self.fontMetrics().horizontalAdvance
        down, rows = model.arrangement.down, range(min(model.rowCount(), 12))
        line = self.fontMetrics().height()
        self.verticalHeader().setDefaultSectionSize(
            round(line * (1.6 if self._compact or down else 2.1))
        )
        names = (
            model.headerData(row, Qt.Orientation.Vertical)
            for row in range(min(model.rowCount(), _MOST_FITTED))
        )
        side = min(_WIDEST + 60, max(map(width, names), default=0) + 42)
        self.verticalHeader().setFixedWidth(side)
        widths = []
        for column in range(min(model.columnCount(), _MOST_FITTED_LANES if down else _MOST_FITTED)):
            texts = model.headerData(column, Qt.Orientation.Horizontal).split("\n")
            texts += [(model.index(row, column).data() or "")[:40] for row in rows]
            is_person = down and column >= len(model.arrangement.details)
            narrowest = 44 if self._compact else 140 if is_person else 84
            widths.append(
                min(_WIDEST, max(narrowest, max(map(width, texts)) + 20 + 34 * is_person))
            )
        if down and widths and not self._compact:
            # A wide page is shared out, up to what still reads as one row.
            stretch = (self.width() - side - 20) / sum(widths)
            widths = [
                int(each * min(_MOST_STRETCH, max(_LEAST_STRETCH, stretch))) for each in widths
            ]
        for column, each in enumerate(widths):
            self.setColumnWidth(column, each)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self.values.arrangement.down and self._fitted_to != self.width():
            self._fitted_to = self.width()
            self.fit_columns()

    def _dragged(self, header: QHeaderView, start: int, end: int) -> None:
        # The header goes back to its natural order, and the draft is reordered in its place.
        header.blockSignals(True)
        header.moveSection(end, start)
        header.blockSignals(False)
        self.reorder(header, start, end)

    def reorder(self, header: QHeaderView, start: int, end: int) -> None:
        model, shown, cell = self.values, self.values.arrangement, self.cell
        if header is self.people_header:
            first, last = (place - len(shown.details) for place in (start, end))
            if first >= 0 and 0 <= last < shown.people:
                model.project.edit(edits.move_person(model.draft, first, last), "move a person")
                self.go(last, cell.item)
        elif not shown.is_whole:
            self.refused.emit(InputError("Show all the items as entered first, to move one."))
        elif min(start, end) > 0 and max(start, end) <= len(shown.items):
            model.project.edit(edits.move_item(model.draft, start - 1, end - 1), "move an item")
            self.go(cell.lane, end - 1)

    def rename(self, header: QHeaderView, section: int) -> None:
        self.commit()
        shown = self.values.arrangement
        if section < 0 or (header is self.item_header and shown.item_at(section) < 0):
            return
        if header is self.item_header:
            change: Renaming = partial(_rename_item, shown.item_at(section))
        else:
            change = partial(_rename_lane, shown.lane_at(section))
        start, size = header.sectionViewportPosition(section), header.sectionSize(section)
        place = QRect(0, start, max(160, header.width()), size)
        if header is self.horizontalHeader():
            place = QRect(start, 0, max(120, size), header.height())
        name = self.values.headerData(section, header.orientation(), Qt.ItemDataRole.EditRole)
        editor = self.name_editor = _NameEditor(name, self)
        editor.setAccessibleName("Name")
        editor.setGeometry(place.translated(header.pos()))
        editor.editingFinished.connect(lambda: self._renamed(editor, change))
        editor.selectAll()
        editor.show()
        editor.setFocus()

    def _renamed(self, editor: QLineEdit, change: Renaming) -> None:
        if editor is not self.name_editor:
            return
        self.name_editor = None
        if editor.isModified() and (name := editor.text().strip()):
            try:
                self.values.project.edit(change(self.values.draft, name), "rename")
            except InputError as error:
                self.refused.emit(error)
        if editor.hasFocus():
            self.setFocus()
        editor.hide()
        editor.deleteLater()

    def commit(self) -> None:
        """Take in whatever is half typed, before the table is used."""
        if self.name_editor is not None:
            self.name_editor.editingFinished.emit()
        if self.state() == QAbstractItemView.State.EditingState:
            editor = self.indexWidget(self.currentIndex())
            self.commitData(editor)
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, hint)
        if hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache:
            self._step_on()

    def _step_on(self) -> None:
        """After Enter, go to the person's next item, since people fill in their own values."""
        shown, (place, line) = self.values.arrangement, self.spot
        if 0 < line < len(shown.items):
            self.setCurrentIndex(self.values.index(*shown.turned(place, line + 1)))
        elif place + 1 < shown.lanes:
            self.setCurrentIndex(self.values.index(*shown.turned(place + 1, min(line, 1))))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        idle = self.state() != QAbstractItemView.State.EditingState and self.name_editor is None
        if idle and event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.clear_requested.emit()
        else:
            super().keyPressEvent(event)

    def selected_block(self) -> tuple[range, range]:
        """The places of the selected lanes, and the selected lines, without listing every cell."""
        selection = self.selectionModel().selection()
        # Once a header has been dragged, Qt holds one block as a range for each row or column.
        parts = [selection.at(index) for index in range(selection.count())]
        if not parts:
            return range(0), range(0)
        rows = range(min(part.top() for part in parts), max(part.bottom() for part in parts) + 1)
        columns = range(min(part.left() for part in parts), max(part.right() for part in parts) + 1)
        return (columns, rows) if self.values.arrangement.down else (rows, columns)

    def select_for_menu(self, header: QHeaderView, section: int) -> None:
        """Select the clicked row or column, unless it is one of several selected by their names."""
        shown, (lanes, lines) = self.values.arrangement, self.selected_block()
        every_lane, every_line = len(lanes) == shown.lanes, len(lines) == shown.lines
        if header is self.people_header:
            is_among = every_line and not every_lane and section in lanes
        else:
            is_among = every_lane and not every_line and section in lines
        is_row = header is self.verticalHeader()
        current = self.values.index(*((section, 0) if is_row else (0, section)))
        flags = QItemSelectionModel.SelectionFlag
        # Unlike selectRow, this does not depend on which keys are held.
        whole = flags.ClearAndSelect | (flags.Rows if is_row else flags.Columns)
        self.selectionModel().setCurrentIndex(current, flags.NoUpdate if is_among else whole)

"""The grid itself: typing, renaming in the headers, and reordering by dragging them."""

from PySide6.QtCore import QItemSelectionModel, QRect, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QAbstractItemView,
    QHeaderView,
    QLineEdit,
    QTableView,
    QWidget,
)

from evenhand_gui.state import edits
from evenhand_gui.table.model import ValuesModel, item_of

_MOST_FITTED_COLUMNS = 200


class _NameEditor(QLineEdit):
    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.setModified(False)
            self.editingFinished.emit()
        else:
            super().keyPressEvent(event)


class ValuesView(QTableView):
    clear_requested = Signal()

    def __init__(self, model: ValuesModel, *, compact: bool = False) -> None:
        super().__init__()
        self.values = model
        self.name_editor: QLineEdit | None = None
        self._narrowest = 44 if compact else 84
        self.setModel(model)
        self.setAccessibleName("Table of values")
        self.setWordWrap(False)
        self.setSelectionMode(QAbstractItemView.SelectionMode.ContiguousSelection)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        across, down = self.horizontalHeader(), self.verticalHeader()
        across.setDefaultSectionSize(96)
        down.setDefaultSectionSize(round(self.fontMetrics().height() * (1.6 if compact else 2.1)))
        down.setMaximumWidth(220)
        down.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        for header in (across, down):
            header.setHighlightSections(False)
            header.setTextElideMode(Qt.TextElideMode.ElideRight)
        model.modelReset.connect(self.fit_columns)
        model.headerDataChanged.connect(self.fit_columns)
        self.fit_columns()

    def allow_rearranging(self) -> None:
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setSectionsMovable(True)
            header.sectionMoved.connect(
                lambda _, start, end, h=header: self._dragged(h, start, end)
            )
            header.sectionDoubleClicked.connect(lambda section, h=header: self.rename(h, section))

    def fit_columns(self) -> None:
        model, width = self.values, self.fontMetrics().horizontalAdvance
        shown = range(min(model.rowCount(), 12))
        for column in range(min(model.columnCount(), _MOST_FITTED_COLUMNS)):
            texts = [model.headerData(column, Qt.Orientation.Horizontal)]
            texts += [(model.index(row, column).data() or "")[:16] for row in shown]
            self.setColumnWidth(column, min(200, max(self._narrowest, max(map(width, texts)) + 20)))

    def _dragged(self, header: QHeaderView, start: int, end: int) -> None:
        # The header goes back to its natural order, and the draft is reordered in its place.
        header.blockSignals(True)
        header.moveSection(end, start)
        header.blockSignals(False)
        self.reorder(header, start, end)

    def reorder(self, header: QHeaderView, start: int, end: int) -> None:
        model, current = self.values, self.currentIndex()
        if header is self.verticalHeader():
            if 0 <= end < model.rowCount():
                model.project.edit(edits.move_person(model.draft, start, end), "move a person")
                self.setCurrentIndex(model.index(end, max(0, current.column())))
        elif model.is_item(start) and model.is_item(end):
            moved = edits.move_item(model.draft, item_of(start), item_of(end))
            model.project.edit(moved, "move an item")
            self.setCurrentIndex(model.index(max(0, current.row()), end))

    def rename(self, header: QHeaderView, section: int) -> None:
        self.commit()
        is_person = header is self.verticalHeader()
        if section < 0 or not (is_person or self.values.is_item(section)):
            return
        start, size = header.sectionViewportPosition(section), header.sectionSize(section)
        place = QRect(0, start, max(160, header.width()), size)
        if not is_person:
            place = QRect(start, 0, max(120, size), header.height())
        editor = self.name_editor = _NameEditor(
            self.values.headerData(section, header.orientation(), Qt.ItemDataRole.EditRole), self
        )
        editor.setAccessibleName("Name")
        editor.setGeometry(place.translated(header.pos()))
        editor.editingFinished.connect(lambda: self._renamed(editor, is_person, section))
        editor.selectAll()
        editor.show()
        editor.setFocus()

    def _renamed(self, editor: QLineEdit, is_person: bool, section: int) -> None:
        if editor is not self.name_editor:
            return
        self.name_editor = None
        draft, name = self.values.draft, editor.text()
        if editor.isModified() and name.strip():
            if is_person:
                self.values.project.edit(edits.rename_person(draft, section, name), "rename")
            else:
                self.values.project.edit(edits.rename_item(draft, item_of(section), name), "rename")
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
        """After Enter, go to the person's next item, since people fill in their own row."""
        row, column = self.currentIndex().row(), self.currentIndex().column()
        if column and self.values.is_item(column + 1):
            self.setCurrentIndex(self.values.index(row, column + 1))
        elif row + 1 < self.values.rowCount():
            self.setCurrentIndex(self.values.index(row + 1, min(column, 1)))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        idle = self.state() != QAbstractItemView.State.EditingState and self.name_editor is None
        if idle and event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.clear_requested.emit()
        else:
            super().keyPressEvent(event)

    def selected_block(self) -> tuple[range, range]:
        """The selected rows and columns, without listing every cell."""
        selection = self.selectionModel().selection()
        # Once a header has been dragged, Qt holds one block as a range for each row or column.
        parts = [selection.at(index) for index in range(selection.count())]
        if not parts:
            return range(0), range(0)
        return (
            range(min(part.top() for part in parts), max(part.bottom() for part in parts) + 1),
            range(min(part.left() for part in parts), max(part.right() for part in parts) + 1),
        )

    def select_for_menu(self, header: QHeaderView, section: int) -> None:
        """Select the clicked row or column, unless it is one of several selected by their names."""
        rows, columns = self.selected_block()
        if header is self.verticalHeader():
            whole = len(columns) == self.values.columnCount() and len(rows) < self.values.rowCount()
            if not (whole and section in rows):
                self.selectRow(section)
        else:
            whole = len(rows) == self.values.rowCount() and len(columns) < self.values.columnCount()
            if not (whole and section in columns):
                self.selectColumn(section)
        current = self.values.index(
            *((section, 0) if header is self.verticalHeader() else (0, section))
        )
        self.selectionModel().setCurrentIndex(current, QItemSelectionModel.SelectionFlag.NoUpdate)

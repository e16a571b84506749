"""What the menus and buttons do to the table."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication, QInputDialog

from evenhand.errors import InputError
from evenhand.extending import Document, ReadOptions
from evenhand.files import read_data, value_texts
from evenhand.model import MAX_COPIES
from evenhand_gui.state import edits
from evenhand_gui.state.draft import Draft
from evenhand_gui.state.engine import Engine
from evenhand_gui.table import blocks
from evenhand_gui.table.model import column_of, item_of
from evenhand_gui.table.view import ValuesView


class TableCommands(QObject):
    table_pasted = Signal(str)

    def __init__(self, view: ValuesView, engine: Engine) -> None:
        super().__init__(view)
        self._view, self._model, self._engine = view, view.values, engine
        view.clear_requested.connect(self.clear)

    @property
    def _cell(self) -> tuple[int, int]:
        current = self._view.currentIndex()
        return max(0, current.row()), max(0, current.column())

    def _apply(self, text: str, edit: Callable[[Draft], Draft]) -> bool:
        self._view.commit()
        row, column = self._cell
        try:
            self._model.project.edit(edit(self._model.draft), text)
        except InputError as error:
            self._engine.complain(error)
            return False
        if not self._view.currentIndex().isValid():
            self._go(
                min(row, self._model.rowCount() - 1), min(column, self._model.columnCount() - 2)
            )
        return True

    def _go(self, row: int, column: int) -> None:
        self._view.setCurrentIndex(self._model.index(row, column))
        self._view.scrollTo(self._view.currentIndex())

    def add_person(self) -> None:
        if self._apply("add a person", edits.add_people):
            self._go(self._model.rowCount() - 1, 0)
            self.rename_person()

    def add_item(self) -> None:
        if self._apply("add an item", edits.add_items):
            self._go(0, self._model.columnCount() - 2)
            self.rename_item()

    def rename_person(self) -> None:
        self._view.rename(self._view.verticalHeader(), self._cell[0])

    def rename_item(self) -> None:
        self._view.rename(self._view.horizontalHeader(), self._cell[1])

    def shift_person(self, by: int) -> None:
        self._view.commit()
        self._view.reorder(self._view.verticalHeader(), self._cell[0], self._cell[0] + by)

    def shift_item(self, by: int) -> None:
        self._view.commit()
        self._view.reorder(self._view.horizontalHeader(), self._cell[1], self._cell[1] + by)

    def remove_people(self) -> None:
        rows = self._view.selected_block()[0]
        if len(rows) == self._model.rowCount():
            self._engine.trouble.emit("At least one person has to stay.")
        elif rows:
            self._apply("remove people", partial(edits.remove, people=rows))

    def remove_items(self) -> None:
        if items := [item_of(c) for c in self._view.selected_block()[1] if self._model.is_item(c)]:
            self._apply("remove items", partial(edits.remove, items=items))

    def count_item(self) -> None:
        if self._model.is_item(column := self._cell[1]):
            item, question = item_of(column), "How many of this item are there?"
            now = int(self._model.draft.copies[item])
            count, chosen = QInputDialog.getInt(self._view, "Copies", question, now, 1, MAX_COPIES)
            if chosen and count != now:
                self._apply("change a quantity", partial(edits.set_copies, counts={item: count}))

    def _toggle(self, text: str, rule: Callable[[Draft, int, int], Draft]) -> None:
        person, column = self._cell
        if self._model.is_item(column):
            self._apply(text, lambda draft: rule(draft, person, item_of(column)))

    def toggle_pin(self) -> None:
        self._toggle("change a promise", edits.toggle_pin)

    def toggle_ban(self) -> None:
        self._toggle("change a ban", edits.toggle_ban)

    def _open_block(self) -> tuple[range, list[int]]:
        """The selected people, and the selected items and share that are not concealed."""
        rows, columns = self._view.selected_block()
        shown = not self._model.concealed
        return rows, [item_of(c) for c in columns if c == 0 or (shown and self._model.is_item(c))]

    def _fill(self, text: str, name: str) -> None:
        rows, items = self._open_block()
        if cells := {(person, item): text for person in rows for item in items}:
            self._apply(name, partial(edits.set_cells, cells=cells))

    def clear(self) -> None:
        self._fill("", "clear")

    def cut(self) -> None:
        self.copy()
        self.clear()

    def copy(self) -> None:
        """The whole table goes with its names, and a part of it without."""
        (rows, items), draft = self._open_block(), self._model.draft
        block = [
            [draft.text(p, i) if i >= 0 else draft.people[p].share for i in items] for p in rows
        ]
        if len(rows) == len(draft.people) and len(items) > len(draft.items):
            corner = "Person" if draft.kind == "goods" else "Person (chores)"
            named = [[person.name, *row] for person, row in zip(draft.people, block, strict=True)]
            block = [[corner, "Share", *(item.name for item in draft.items)], *named]
        QApplication.clipboard().setText(blocks.to_text(block))

    def paste(self) -> None:
        text = QApplication.clipboard().text()
        try:
            block = blocks.from_text(text)
        except InputError as error:
            self._engine.complain(error)
            return
        rows, columns = self._view.selected_block()
        if blocks.has_names(block):
            self.table_pasted.emit(text)
        elif not block or not rows or self._model.concealed:
            return
        elif all(blocks.is_plain(cell) for row in block for cell in set(row)):
            self._place(rows[0], item_of(columns[0]), block)
        else:
            self._paste_styled(rows[0], item_of(columns[0]), text, block)

    def _paste_styled(self, person: int, item: int, text: str, block: list[list[str]]) -> None:
        """Let the file reader make sense of "$1,200.50". If it cannot, the cells go in as typed."""
        draft = self._model.draft

        def place(cells: list[list[str]]) -> None:
            if self._model.draft is draft:
                self._place(person, item, cells)
            else:
                self._engine.trouble.emit(
                    "The table changed before the paste was read. Paste again."
                )

        def understood(document: Document) -> None:
            cells = value_texts(document.instance)
            if list(map(len, cells)) != list(map(len, block)):
                cells = block
            place(
                [
                    [new if old else "" for new, old in zip(*rows, strict=True)]
                    for rows in zip(cells, block, strict=True)
                ]
            )

        options = ReadOptions(header=False, names=False, transpose=False, money=bool(draft.money))
        data = f"sep=\t\n{text}".encode(errors="replace")
        self._engine.files.submit(
            read_data, data, "pasted.tsv", options, done=understood, failed=lambda _: place(block)
        )

    def _place(self, person: int, item: int, block: list[list[str]]) -> None:
        if len(block) == len(block[0]) == 1 and self._cell == (person, column_of(item)):
            self._fill(block[0][0], "paste")
        else:
            self._apply("paste", lambda draft: edits.paste(draft, person, item, block))

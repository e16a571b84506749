"""Cutting, copying and pasting blocks of the table, as it is arranged."""

from functools import partial
from itertools import zip_longest

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication

from evenhand.errors import InputError
from evenhand.extending import Document, ReadOptions
from evenhand.files import read_data, value_texts
from evenhand_gui.state import edits
from evenhand_gui.state.draft import Draft
from evenhand_gui.state.engine import Engine
from evenhand_gui.state.entries import SHARE
from evenhand_gui.table import blocks
from evenhand_gui.table.arrangement import TOTAL, Cell, Lane
from evenhand_gui.table.commands import TableCommands
from evenhand_gui.table.model import typed_into
from evenhand_gui.table.view import ValuesView

Block = list[list[str]]


class Clipboard(QObject):
    table_pasted = Signal(str)

    def __init__(self, view: ValuesView, commands: TableCommands, engine: Engine) -> None:
        super().__init__(view)
        self._view, self._model, self._engine = view, view.values, engine
        self._apply = commands.apply
        view.clear_requested.connect(self.clear)

    def _selected(self) -> tuple[list[Lane], list[int]]:
        shown, (places, lines) = self._model.arrangement, self._view.selected_block()
        items = [item for item in map(shown.item_at, lines) if item != TOTAL]
        return list(map(shown.lane_at, places)), items

    def _turned(self, block: Block) -> Block:
        """From a row for each lane to rows as they are shown, or back."""
        if not self._model.arrangement.down:
            return block
        return [list(row) for row in zip_longest(*block, fillvalue="")]

    def _fill(self, text: str, name: str) -> None:
        lanes, items = self._selected()
        cells = (Cell(lane, item) for lane in lanes for item in items)
        if typed := {cell: text for cell in cells if self._model.is_open(*cell)}:
            self._apply(name, partial(typed_into, cells=typed))

    def clear(self) -> None:
        self._fill("", "clear")

    def cut(self) -> None:
        self.copy()
        self.clear()

    def copy(self) -> None:
        """The whole table goes with its names, and a part of it without."""
        model, (lanes, items) = self._model, self._selected()
        draft, shown = model.draft, model.arrangement
        block = [
            [model.text(lane, i) if model.is_open(lane, i) else "" for i in items] for lane in lanes
        ]
        if len(lanes) == shown.lanes and len(items) > len(shown.items):
            corners = ("Item", "Chore") if shown.down else ("Person", "Person (chores)")
            names = [lane if isinstance(lane, str) else draft.people[lane].name for lane in lanes]
            top = [
                corners[draft.kind == "chores"],
                "Share",
                *(draft.items[i].name for i in items[1:]),
            ]
            block = [top, *([name, *row] for name, row in zip(names, block, strict=True))]
        QApplication.clipboard().setText(blocks.to_text(self._turned(block)))

    def paste(self) -> None:
        text = QApplication.clipboard().text()
        try:
            block = blocks.from_text(text)
        except InputError as error:
            self._engine.complain(error)
            return
        places, lines = self._view.selected_block()
        on_a_detail = bool(places) and places[0] < len(self._model.arrangement.details)
        if blocks.has_names(block) and not on_a_detail:
            self.table_pasted.emit(text)
        elif not block or not places or self._model.concealed:
            return
        elif on_a_detail or all(blocks.is_plain(cell) for row in block for cell in set(row)):
            self._place(places[0], lines[0], block)
        else:
            self._paste_styled(places[0], lines[0], text, block)

    def _paste_styled(self, place: int, line: int, text: str, block: Block) -> None:
        """Let the file reader make sense of "$1,200.50". If it cannot, the cells go in as typed."""
        draft, shown = self._model.draft, self._model.arrangement

        def put(cells: Block) -> None:
            if self._model.draft is draft and self._model.arrangement is shown:
                self._place(place, line, cells)
            else:
                self._engine.trouble.emit(
                    "The table changed before the paste was read. Paste again."
                )

        def understood(document: Document) -> None:
            cells = value_texts(document.instance)
            if list(map(len, cells)) != list(map(len, block)) or (
                document.description and document.description.summary
            ):
                cells = block
            pairs = (zip(*rows, strict=True) for rows in zip(cells, block, strict=True))
            put([[new if old else "" for new, old in row] for row in pairs])

        options = ReadOptions(header=False, names=False, transpose=False, money=bool(draft.money))
        data = f"sep=\t\n{text}".encode(errors="replace")
        self._engine.files.submit(
            read_data, data, "pasted.tsv", options, done=understood, failed=lambda _: put(block)
        )

    def _place(self, place: int, line: int, block: Block) -> None:
        if len(block) == len(block[0]) == 1 and self._view.spot == (place, line):
            self._fill(block[0][0], "paste")
        else:
            self._apply("paste", partial(self._pasted, place, line, self._turned(block)))

    def _pasted(self, place: int, line: int, block: Block, draft: Draft) -> Draft:
        """People and items are added where the block overhangs."""
        shown, known = self._model.arrangement, len(draft.items)
        if (more := place + len(block) - shown.lanes) > 0:
            draft = edits.add_people(draft, more)
        if (more := line + max(map(len, block)) - 1 - len(shown.items)) > 0:
            draft = edits.add_items(draft, more)
        items = [SHARE, *shown.items, *range(known, len(draft.items))][line:]
        cells = {
            Cell(shown.lane_at(down), item): text
            for down, row in enumerate(block, place)
            for item, text in zip(items, row, strict=False)
        }
        return typed_into(draft, cells)

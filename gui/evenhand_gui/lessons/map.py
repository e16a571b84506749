"""A table of results, in which a cell opens the part that shows it."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QPushButton, QWidget

from evenhand.teaching import Part
from evenhand_gui.widgets.basics import STRETCH, Label, clear, column, scaled_font, scrolling
from evenhand_gui.widgets.tile import Tile


class ResultsMap(QWidget):
    part_chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.cells: dict[tuple[int, int], QPushButton] = {}
        self._grid, self._scale = QGridLayout(), 1.0
        self.setLayout(column(scrolling(column(self._grid, STRETCH))))

    def set_scale(self, scale: float) -> None:
        self._scale = scale
        for label in self.findChildren(Label):
            label.setFont(scaled_font(1 + (scale - 1) * 0.6, label.font().bold()))

    def load(self, part: Part) -> None:
        clear(self._grid)
        self.cells = {}
        for across, heading in enumerate(part.columns):
            self._grid.addWidget(Label(heading, bold=True), 0, across, Qt.AlignmentFlag.AlignBottom)
            self._grid.setColumnStretch(across, 1)
        for down, cells in enumerate(part.rows, 1):
            for across, cell in enumerate(cells):
                widget: QWidget = Label(cell.text, "quiet" if across else "", bold=not across)
                if cell.part is not None:
                    title, _, summary = cell.text.partition("\n")
                    widget = self.cells[down, across] = Tile(
                        title, summary, partial(self.part_chosen.emit, cell.part)
                    )
                self._grid.addWidget(widget, down, across)
        self.set_scale(self._scale)

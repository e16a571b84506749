"""The start page: begin, open, or try an example."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from evenhand.files import list_examples
from evenhand_gui.widgets.basics import (
    STRETCH,
    Label,
    app_icon,
    button,
    caption,
    clear,
    column,
    framed,
    row,
    scrolling,
)
from evenhand_gui.widgets.tile import Tile


class StartPage(QWidget):
    new_requested = Signal()
    open_requested = Signal()
    lessons_requested = Signal()
    resume_requested = Signal()
    file_chosen = Signal(Path)
    example_chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        icon = QLabel()
        icon.setPixmap(app_icon().pixmap(52, 52))
        self.new = button("New division…", self.new_requested.emit, "primary")
        self.open = button("Open a file…", self.open_requested.emit)
        self.learn = button("Learn how it works", self.lessons_requested.emit)
        self.resume = button("Back to my division", self.resume_requested.emit)
        self._recent = column(gap=2)
        self.examples: dict[str, Tile] = {}
        side = column(
            row(icon, Label("Evenhand", scale=2.1, bold=True, wrap=False), STRETCH, gap=12),
            Label(
                "Divide things that cannot be split, among people whose shares need not be equal, "
                "and see exactly how fair the result is.",
                scale=1.1,
            ),
            self.new,
            self.open,
            self.learn,
            self.resume,
            Label("Or drop a spreadsheet or a saved division on this window.", "quiet"),
            self._recent,
            STRETCH,
            gap=12,
        )
        panel = framed(side)
        panel.setFixedWidth(310)
        examples = column(
            Label("Try an example", scale=1.3, bold=True),
            self._tiles(everyday=True),
            Label("For students: hard cases from the theory", scale=1.1, bold=True),
            self._tiles(everyday=False),
            Label("All the examples are invented.", "quiet"),
            STRETCH,
            gap=10,
        )
        content = framed(row(panel, (examples, 1), gap=40, margin=28))
        content.setMaximumWidth(1300)
        self.setLayout(column(scrolling(row(STRETCH, (content, 1000), STRETCH, gap=0))))

    def _tiles(self, everyday: bool) -> QGridLayout:
        grid = QGridLayout()
        for place, info in enumerate(e for e in list_examples() if e.everyday == everyday):
            tile = Tile(info.title, info.summary, partial(self.example_chosen.emit, info.name))
            self.examples[info.name] = tile
            grid.addWidget(tile, *divmod(place, 3))
            grid.setColumnStretch(place % 3, 1)
        return grid

    def show_recent(self, paths: Sequence[Path], can_resume: bool) -> None:
        self.resume.setVisible(can_resume)
        clear(self._recent)
        if paths:
            self._recent.addWidget(Label("Recent", scale=1.1, bold=True))
        for path in paths:
            opening = partial(self.file_chosen.emit, path)
            self._recent.addWidget(button(caption(path.name, 32), opening, "name", str(path)))

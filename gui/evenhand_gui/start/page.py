"""The start page: begin a job, open a file, or try an example."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QLabel, QPushButton, QWidget

from evenhand_gui.setup.jobs import ANYTHING, JOBS, Job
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
    scaled_font,
    scrolling,
)
from evenhand_gui.widgets.tile import Tile

_OTHER = "Belongings, ministries, prizes: anything that cannot be split, with or without money."
_ROOMY = 1600


class StartPage(QWidget):
    new_requested = Signal(Job)
    open_requested = Signal()
    lessons_requested = Signal()
    resume_requested = Signal()
    file_chosen = Signal(Path)
    example_chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        icon = QLabel()
        icon.setPixmap(app_icon().pixmap(52, 52))
        self._scale = 1.3 if self.screen().availableSize().width() >= _ROOMY else 1
        self.open = button("Open a spreadsheet or a division…", self.open_requested.emit)
        self.learn = button("Learn how it works", self.lessons_requested.emit)
        self.resume = button("Back to my division", self.resume_requested.emit, "primary")
        self._recent = column(gap=2)
        self.jobs: dict[str, Tile] = {}
        self.examples: dict[str, QPushButton] = {}
        side = column(
            row(icon, Label("Evenhand", scale=2.1, bold=True, wrap=False), STRETCH, gap=12),
            Label(
                "Divide things that cannot be split, among people whose shares need not be equal, "
                "and see exactly how fair the result is.",
                scale=1.1 * self._scale,
            ),
            self.resume,
            self.open,
            Label("Or drop one on this window.", "quiet"),
            self.learn,
            self._recent,
            STRETCH,
            gap=12,
        )
        panel = framed(side)
        panel.setFixedWidth(round(310 * self._scale))
        jobs = column(
            Label("What would you like to divide?", scale=1.5 * self._scale, bold=True),
            (self._tiles(), 1),
            Label("The examples are invented.", "quiet"),
            gap=14,
        )
        self.new = self.jobs[ANYTHING.title]
        self.setLayout(column(scrolling(row(panel, (jobs, 1), gap=40, margin=28))))

    def _tiles(self) -> QGridLayout:
        grid = QGridLayout()
        grid.setSpacing(14)
        for place, job in enumerate((*JOBS, ANYTHING)):
            name = job.example or "estate"
            begin = partial(self.new_requested.emit, job)
            tile = Tile(
                job.title or "Something else", job.summary or _OTHER, begin, 1.15 * self._scale
            )
            example = button("See an example", partial(self.example_chosen.emit, name), "link")
            example.setAccessibleName(f"An example: {tile.accessibleName()}")
            example.setFont(scaled_font(self._scale))
            self.jobs[job.title], self.examples[name] = tile, example
            grid.addLayout(column((tile, 1), row(example, STRETCH), gap=2), *divmod(place, 3))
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

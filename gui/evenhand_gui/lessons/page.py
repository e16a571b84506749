"""The Lessons page: a part's text and its live table, beside its activity."""

from pathlib import Path

from PySide6.QtCore import QUrl, Signal
from PySide6.QtGui import QTextDocument
from PySide6.QtWidgets import QComboBox, QSplitter, QStackedWidget, QTextBrowser

from evenhand.errors import EvenhandError
from evenhand.files import read_bytes
from evenhand.teaching import Course, Part, bundled_course, read_course
from evenhand.wording import quoted
from evenhand_gui.divide.method import Method
from evenhand_gui.lessons.browser import Browser
from evenhand_gui.lessons.live_table import LiveTable
from evenhand_gui.lessons.map import ResultsMap
from evenhand_gui.lessons.plot import Plot
from evenhand_gui.player.stage import Stage
from evenhand_gui.state.draft import Draft, Problem
from evenhand_gui.state.engine import Engine
from evenhand_gui.state.project import Project
from evenhand_gui.state.work import Work
from evenhand_gui.widgets import dialogs
from evenhand_gui.widgets.basics import (
    STRETCH,
    Label,
    bind_key,
    button,
    column,
    enlarge_controls,
    framed,
    presentation_scale,
    row,
)
from evenhand_gui.widgets.page import Page

_MARKDOWN = (
    QTextDocument.MarkdownFeature.MarkdownDialectGitHub
    | QTextDocument.MarkdownFeature.MarkdownNoHTML
)
_SUFFIX = ".toml"


class _Text(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> None:
        """A lesson may come from anyone, so it gets to read no files."""


class LessonsPage(Page):
    home_requested = Signal()
    export_requested = Signal(Course)

    def __init__(self, engine: Engine) -> None:
        super().__init__()
        self._engine = engine
        self.course = Course("", ())
        self.project = Project(self)
        self.parts = QComboBox(maxVisibleItems=30)
        self.parts.setAccessibleName("Part of the course")
        self.parts.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.previous = button("‹ Previous", lambda: self._turn(-1), tip="Shift+N")
        self.next = button("Next ›", lambda: self._turn(1), tip="N")
        bind_key(self, "N", self.next.click)
        bind_key(self, "Shift+N", self.previous.click)
        self._presenting = False
        self.export = button("Export the course…", lambda: self.export_requested.emit(self.course))
        self.text = _Text(openLinks=False)
        self.text.setAccessibleName("Lesson")
        self.text.setProperty("role", "bare")
        self.view = LiveTable(self.project)
        reset = button("Reset", self._open_part, "tight")
        self._live = framed(
            column(row((Label("Change any number", "quiet"), 1), reset), self.view, gap=4)
        )
        self.stage = Stage(engine)
        self.browser = Browser(engine)
        self.plot = Plot(engine)
        self.map = ResultsMap()
        self._activities = {
            "step": self.stage,
            "browse": self.browser,
            "plot": self.plot,
            "map": self.map,
        }
        self._stack = QStackedWidget()
        for activity in self._activities.values():
            self._stack.addWidget(activity)
        self._side = framed(column((self.text, 1), self._live))
        halves = QSplitter(childrenCollapsible=False, handleWidth=14)
        halves.addWidget(self._side)
        halves.addWidget(self._stack)
        halves.setSizes([380, 870])
        home = button("‹ Start", self.home_requested.emit)
        own = button("Open a course…", self._choose_course)
        self.bundled = button(
            "Back to the built-in course", lambda: self._set_course(bundled_course())
        )
        self._course_buttons = framed(row(self.bundled, own, self.export))
        self._bar = framed(
            row(home, (self.parts, 2), self.previous, self.next, STRETCH, self._course_buttons),
            "bar",
        )
        self._bar.setContentsMargins(16, 6, 16, 6)
        self.setLayout(column(self._bar, (column(halves, margin=12), 1), gap=0))
        self.parts.currentIndexChanged.connect(self._open_part)
        self.view.entered_value.connect(lambda: self._activities[self.part.activity].setFocus())
        self.map.part_chosen.connect(self.go)
        self.project.changed.connect(self._run)
        engine.catalogue_changed.connect(self.invalidate)

    @property
    def part(self) -> Part:
        return self.course.parts[self.parts.currentIndex()]

    def refresh(self) -> None:
        if self.course.parts:
            self._run()
        else:
            self._set_course(bundled_course())

    def recolour(self) -> None:
        self.view.values.redraw()
        self.invalidate()

    def _set_course(self, course: Course) -> None:
        self.parts.clear()
        self.course = course
        self.bundled.hide()
        self.parts.addItems(
            [f"{number}. {part.title}" for number, part in enumerate(course.parts, 1)]
        )

    def _choose_course(self) -> None:
        if path := dialogs.choose_to_open(self, Path.home(), {"Courses": [_SUFFIX]}):
            self.open_course(path)

    def open_course(self, path: Path) -> None:
        self._engine.trouble.emit("")
        try:
            self._set_course(read_course(read_bytes(path)))
            self.bundled.show()
        except EvenhandError as error:
            self._engine.trouble.emit(f"{path.name}: {error}")

    def _turn(self, by: int) -> None:
        self.parts.setCurrentIndex(self.parts.currentIndex() + by)

    def go(self, part_id: str) -> None:
        self.parts.setCurrentIndex([part.id for part in self.course.parts].index(part_id))

    def _open_part(self) -> None:
        if (place := self.parts.currentIndex()) < 0:
            return
        part = self.part
        self.previous.setEnabled(place > 0)
        self.next.setEnabled(place + 1 < self.parts.count())
        self.text.document().setMarkdown(f"## {part.title}\n\n{part.text}", _MARKDOWN)
        self.text.verticalScrollBar().setValue(0)
        self._stack.setCurrentWidget(self._activities[part.activity])
        self._live.setVisible(part.instance is not None)
        first = None if part.algorithm is None else Method(part.algorithm, part.parameters)
        self.stage.set_methods(first, None if part.beside is None else Method(part.beside))
        for player in (self.stage.first, self.stage.second):
            player.blank("")
            player.judge.only = part.notions
        # Work for a part that was only passed through must not keep this one waiting.
        self.browser.blank("")
        self.plot.blank("")
        self.stage.look_through(part.viewer)
        self._hide_panels()
        self.project.replace(Work(Draft() if part.instance is None else Draft.of(part.instance)))
        self._activities[part.activity].setFocus()

    def _run(self) -> None:
        if not self._engine.catalogue.algorithms:
            return
        part, instance = self.part, self.project.draft.built
        if unknown := [name for name in part.notions if name not in self._engine.catalogue.notions]:
            self._engine.trouble.emit(f"{part.title}: no notion is named {quoted(unknown[0])}.")
        if part.activity == "map":
            self.map.load(part)
        elif part.activity == "step":
            self.stage.set_subject(instance, [person.id for person in self.project.draft.people])
        elif isinstance(instance, Problem):
            (self.browser if part.activity == "browse" else self.plot).blank(f"⚠ {instance.text}")
        elif part.activity == "browse":
            self.browser.load(instance, part.notions)
        else:
            self.plot.load(instance)

    def _hide_panels(self) -> None:
        """The values are shown once: in the live table, while that is in view."""
        hidden = self.part.hidden | (set() if self._presenting else {"values"})
        self.stage.hide_panels(hidden | ({"graph"} if self.stage.beside.isChecked() else set()))
        self.browser.panels.set_hidden(hidden)

    def set_presenting(self, presenting: bool) -> None:
        self._presenting = presenting
        for widget in (self._side, self._course_buttons):
            widget.setVisible(not presenting)
        scale = presentation_scale(self) if presenting else 1
        enlarge_controls(self._bar, scale)
        for activity in (self.browser, self.plot, self.map):
            activity.set_scale(scale)
        self.stage.set_presenting(presenting)
        if self.course.parts:
            self._hide_panels()
        if self.isVisible():
            self._activities[self.part.activity].setFocus()

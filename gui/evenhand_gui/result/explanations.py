"""The panels that explain a division: in words below the cards, and in pictures beside them."""

from functools import partial

from PySide6.QtCore import QEvent, QObject, Signal
from PySide6.QtWidgets import QTabWidget, QWidget

from evenhand.explaining import (
    Columns,
    EnvyGraph,
    Outcome,
    choice_counts,
    is_a_crowd,
    measure_of,
)
from evenhand_gui.result.crowd import draw_choices
from evenhand_gui.result.holdings import page_of
from evenhand_gui.result.texts import all_checks, statement_text, through_their_eyes
from evenhand_gui.state.division import Division
from evenhand_gui.state.judge import Judge
from evenhand_gui.widgets.basics import STRETCH, button, column, scrolling
from evenhand_gui.widgets.canvas import Canvas
from evenhand_gui.widgets.envy import EnvyPicture
from evenhand_gui.widgets.marks import draw_columns
from evenhand_gui.widgets.prose import Prose

_MARGIN = 12


class Explanations(QObject):
    """Only the tabs that are in front are filled."""

    payments_requested = Signal()

    def __init__(self, judge: Judge, parent: QWidget) -> None:
        super().__init__(parent)
        self._judge = judge
        self._shown: tuple[Division, Outcome, int] | None = None
        self._sort: tuple[bool, ...] = ()
        self.statement, self.eyes = Prose("Who pays whom"), Prose("Through one person's eyes")
        self.statement.document().setDocumentMargin(7)
        self.own_payments = button("Enter our own payments…", self.payments_requested.emit)
        self.words, self.pictures = QTabWidget(), QTabWidget()
        self.words.setAccessibleName("In words")
        self.pictures.setAccessibleName("In pictures")
        self.own_payments.setProperty("role", "link")
        self.words.setCornerWidget(self.own_payments)
        self.words.addTab(self.statement, "Who pays whom")
        self.words.addTab(self.eyes, "In words")
        self.checks = Prose("All checks")
        self.choices, self.columns = Canvas("Choices"), Canvas("Is it fair?")
        self.graph, self.matrix = Canvas("Envy graph"), Canvas("Envy matrix")
        for title, *pictures in (
            ("Choices", self.choices),
            ("Is it fair?", self.columns),
            ("Who envies whom", self.graph, self.matrix),
        ):
            self.pictures.addTab(
                scrolling(column(*pictures, STRETCH, gap=20, margin=_MARGIN)), title
            )
        self.pictures.addTab(self.checks, "All checks")
        self.words.currentChanged.connect(self._fill_words)
        self.pictures.currentChanged.connect(self._fill_pictures)
        self._room = self.pictures.widget(1)
        assert self._room is not None
        self._room.installEventFilter(self)

    def present(self, division: Division, outcome: Outcome, viewer: int) -> None:
        self._shown, instance = None, division.instance
        crowd, has_payments = is_a_crowd(instance), outcome.statement is not None
        has_choices = crowd or measure_of(instance).is_against_the_best
        if self._sort != (sort := (has_payments, crowd, has_choices)):
            self._sort = sort
            self.words.setTabVisible(0, has_payments)
            self.words.setCurrentIndex(not has_payments)
            self.words.tabBar().setVisible(has_payments)
            self.own_payments.setVisible(has_payments)
            self.pictures.setTabVisible(0, has_choices)
            self.pictures.setCurrentIndex(not crowd)
        self._shown = division, outcome, viewer
        self._fill_words()
        if self.pictures.currentWidget() is not self.checks or outcome.verdicts:
            self._fill_pictures()

    def show_verdicts(self, outcome: Outcome) -> None:
        if self._shown is not None:
            self._shown = self._shown[0], outcome, self._shown[2]
            if self.pictures.currentWidget() is self.checks:
                self._fill_pictures()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and self.pictures.currentWidget() is watched:
            self._fill_pictures()
        return False

    def _fill_words(self) -> None:
        if self._shown is None:
            return
        division, outcome, viewer = self._shown
        if self.words.currentWidget() is self.eyes:
            self.eyes.write(through_their_eyes(division, viewer))
        elif outcome.statement is not None:
            self.statement.write(statement_text(division.instance, outcome.statement))

    def _fill_pictures(self) -> None:
        if self._shown is None or (front := self.pictures.currentWidget()) is None:
            return
        division, outcome, viewer = self._shown
        instance, allocation = division.instance, division.allocation
        if front is self.checks:
            self.checks.write(all_checks(self._judge.notions, outcome))
        elif front.isAncestorOf(self.choices):
            counts = choice_counts(instance, allocation)
            spoken = ", ".join(f"{label}: {count}" for label, count in counts.items())
            self.choices.set_drawing(partial(draw_choices, counts), spoken)
        elif front.isAncestorOf(self.columns):
            columns = Columns(instance, allocation, viewer)
            height = front.height() - 2 * _MARGIN - 26
            identities = [person.id for person in division.draft.people]
            self.columns.set_drawing(
                partial(draw_columns, columns, identities, height), columns.description
            )
        else:
            picture = envy_picture(division, viewer)
            self.graph.set_drawing(picture.graph, picture.envy.description)
            self.matrix.set_drawing(picture.matrix, picture.envy.description)


def envy_picture(division: Division, viewer: int) -> EnvyPicture:
    identities = [person.id for person in division.draft.people]
    people = page_of(min(viewer, len(identities) - 1), len(identities))
    return EnvyPicture(EnvyGraph.of(division.instance, division.allocation, people), identities)

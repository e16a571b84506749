"""The Result page: one sentence, a card for each person, and the reasons behind it."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import attrs
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QSplitter, QStackedLayout, QTabWidget, QWidget

from evenhand.errors import InputError
from evenhand.explaining import Outcome, choice_counts, is_a_crowd, measures_against_the_best
from evenhand.model import Allocation
from evenhand_gui.result.crowd import draw_choices
from evenhand_gui.result.holdings import Holdings, page_of
from evenhand_gui.result.payments import PaymentsDialog
from evenhand_gui.result.texts import statement_text, through_their_eyes, verdict_list
from evenhand_gui.state.engine import Engine
from evenhand_gui.state.judge import Judge
from evenhand_gui.state.project import Project
from evenhand_gui.state.work import Division
from evenhand_gui.widgets.basics import (
    STRETCH,
    Label,
    button,
    caption,
    column,
    framed,
    row,
    scrolling,
    without_flags,
)
from evenhand_gui.widgets.canvas import Canvas
from evenhand_gui.widgets.envy import EnvyPicture
from evenhand_gui.widgets.notice import Notice
from evenhand_gui.widgets.page import Page
from evenhand_gui.widgets.prose import Prose

_MOST_SWAPS = 3


class ResultPage(Page):
    divide_requested = Signal()
    own_division_requested = Signal()
    report_requested = Signal()

    def __init__(self, project: Project, engine: Engine) -> None:
        super().__init__()
        self._project, self._engine = project, engine
        self._division: Division | None = None
        self._viewer = 0
        self.judge = Judge(engine, self)
        self.headline, self.findings = Label(scale=1.45, bold=True), Label(role="quiet")
        self.cautions, self.notice, self.advice = Label(), Notice(), Notice()
        self.holdings = Holdings()
        self.cards = self.holdings.cards
        self.eyes, self.checks = Prose("Through one person's eyes"), Prose("Fairness checks")
        self.graph, self.matrix = Canvas("Envy graph"), Canvas("Envy matrix")
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName("Explanations")
        self.statement = Prose("Who pays whom")
        self.own_payments = button("Enter our own payments…", self._enter_payments)
        self._statement_tab = framed(
            column((self.statement, 1), row(self.own_payments, STRETCH, margin=8), gap=0)
        )
        self.tabs.addTab(self._statement_tab, "Who pays whom")
        self.choices = Canvas("Choices")
        self._choices_tab = scrolling(column(self.choices, STRETCH, margin=14))
        self.tabs.addTab(self._choices_tab, "Choices")
        self.tabs.addTab(self.checks, "Checks")
        for picture in (self.graph, self.matrix):
            self.tabs.addTab(
                scrolling(column(picture, STRETCH, margin=14)), picture.accessibleName()
            )
        self._special_tabs: list[bool] = []
        self.report = button("Save a report…", self.report_requested.emit)
        self._stack = QStackedLayout(self)
        self._stack.addWidget(self._empty_state())
        self._stack.addWidget(self._content())
        self.holdings.chosen.connect(self.choose)
        self.cards.move_requested.connect(self._move)
        self.tabs.currentChanged.connect(self._fill_tab)
        self.judge.changed.connect(self._show_verdicts)
        project.changed.connect(self._follow)

    def _empty_state(self) -> QWidget:
        divide = button("Divide", self.divide_requested.emit, "primary")
        own = button("Enter our own division…", self.own_division_requested.emit)
        message = Label("Nothing has been divided yet.", scale=1.3, wrap=False)
        return framed(
            column(
                STRETCH,
                row(STRETCH, message, STRETCH),
                row(STRETCH, divide, own, STRETCH),
                STRETCH,
                gap=16,
            )
        )

    def _content(self) -> QWidget:
        eyes = framed(column(self.eyes, margin=2), "card")
        halves = QSplitter(childrenCollapsible=False, handleWidth=14)
        halves.addWidget(framed(column((self.holdings, 3), (eyes, 2))))
        halves.addWidget(self.tabs)
        halves.setSizes([780, 460])
        own = button("Enter our own…", self.own_division_requested.emit)
        top = row(
            (column(self.headline, self.cautions, self.findings, gap=4), 1),
            column(row(own, self.report), STRETCH),
            gap=16,
        )
        return framed(column(self.notice, top, self.advice, (halves, 1), gap=10, margin=16))

    def _follow(self) -> None:
        division = self._project.work.division
        if division is not self._division:
            self._division = division
            if division is None:
                self.judge.stop()
            else:
                self.judge.consider(division.instance, division.allocation)
        self.invalidate()

    def outcome(self) -> Outcome | None:
        if (division := self._division) is None:
            return None
        instance = attrs.evolve(division.instance, title=self._project.work.title)
        names = [notion.name for notion in self.judge.notions if notion.name in self.judge.verdicts]
        verdicts = {name: self.judge.verdicts[name] for name in names}
        return Outcome(
            instance,
            division.allocation,
            verdicts,
            self._engine.catalogue,
            division.result,
            division.algorithm,
            division.offered,
        )

    def refresh(self) -> None:
        self._stack.setCurrentIndex(self._division is not None)
        if (division := self._division) is None:
            return
        self._viewer = min(self._viewer, len(division.draft.people) - 1)
        self.holdings.present(division, self._viewer)
        ranked = is_a_crowd(division.instance) or measures_against_the_best(division.instance)
        special = [division.draft.money is not None, ranked]
        if special != self._special_tabs:
            self._special_tabs = special
            for place, shown in enumerate(special):
                self.tabs.setTabVisible(place, shown)
            self.tabs.setCurrentIndex([*special, True].index(True))
        self._show_notice()
        if self.tabs.currentWidget() is not self.checks:
            self._fill_tab()
        self.eyes.write(through_their_eyes(division, self._viewer))
        if self.judge.verdicts:
            self._show_verdicts()

    def recolour(self) -> None:
        self.invalidate()

    def choose(self, person: int) -> None:
        assert self._division is not None
        same_page, self._viewer = person in self.holdings.people, person
        self.holdings.mark(person)
        if not same_page:
            self._fill_tab()
        self.eyes.write(through_their_eyes(self._division, person))

    def _show_notice(self) -> None:
        outcome, actions = self.outcome(), dict[str, Callable[[], object]]()
        assert outcome is not None
        messages = outcome.warnings[:3]
        if outcome.result and outcome.result.stopped and not outcome.result.optimal:
            messages.append(
                "The search was stopped early. This is the best division that it found."
            )
        if self._project.work.is_out_of_date:
            messages = ["Out of date: the table has changed since this division was made."]
            actions["Divide again"] = self.divide_requested.emit
            actions["Keep it, and judge it afresh"] = self._rejudge
        self.notice.tell(" ".join(messages), actions)
        advice = [] if self._project.work.is_out_of_date else outcome.advice
        offers = [finding.alternative for finding in advice if finding.alternative]
        self.advice.tell(
            " ".join(finding.text for finding in advice),
            {"Use that settlement": partial(self._take, offers[0])} if offers else {},
        )

    def _take(self, allocation: Allocation) -> None:
        assert self._division is not None
        self._project.set_division(
            Division(self._division.draft, allocation, offered=True), "use the other"
        )

    def _enter_payments(self) -> None:
        assert self._division is not None
        dialog = PaymentsDialog(self._division, self)
        dialog.entered.connect(lambda own: self._project.set_division(own, "enter payments"))
        dialog.open()

    def _show_verdicts(self) -> None:
        if (outcome := self.outcome()) is None:
            return
        self.headline.setText(
            outcome.headline if outcome.verdicts else "Checking how fair this is…"
        )
        self.cautions.setText(" ".join(outcome.cautions))
        self.cautions.setVisible(bool(outcome.cautions))
        self.findings.setText(" ".join(outcome.findings) or outcome.method)
        if self.tabs.currentWidget() is self.checks:
            self._fill_tab()

    def picture(self) -> EnvyPicture:
        division = self._division
        assert division is not None
        identities = [person.id for person in division.draft.people]
        people = page_of(min(self._viewer, len(identities) - 1), len(identities))
        return EnvyPicture.of(division.instance, division.allocation, people, identities)

    def _fill_tab(self) -> None:
        if (division := self._division) is None:
            return
        outcome = self.outcome()
        assert outcome is not None
        if self.tabs.currentWidget() is self._statement_tab:
            told = outcome.statement
            self.statement.write(statement_text(division.instance, told) if told else [])
        elif self.tabs.currentWidget() is self._choices_tab:
            counts = choice_counts(division.instance, division.allocation)
            spoken = ", ".join(f"{label}: {count}" for label, count in counts.items())
            self.choices.set_drawing(partial(draw_choices, counts), spoken)
        elif self.tabs.currentWidget() is self.checks:
            notions, kind = self.judge.notions, division.draft.kind
            self.checks.write(verdict_list(notions, self.judge.verdicts, kind, outcome.unjudged))
        else:
            picture = self.picture()
            if self.tabs.currentWidget().isAncestorOf(self.graph):
                self.graph.set_drawing(picture.graph, picture.description)
            else:
                self.matrix.set_drawing(picture.matrix, picture.description)

    def _move(self, item: int, person: int) -> None:
        division = self._division
        if division is None or not 0 <= item < len(division.allocation.owners):
            return
        if division.allocation.owners[item] != person:
            try:
                self._project.set_division(division.moved({item: person}), "move an item")
            except InputError as error:
                reason = without_flags(str(error))
                self.notice.tell(f"That cannot be done. {reason}", self._swaps(item, person))
            self.cards.focus_item(item)

    def _swaps(self, item: int, person: int) -> dict[str, Callable[[], object]]:
        """Where everyone has their fill, only an exchange can be tried."""
        division, swaps = self._division, dict[str, Callable[[], object]]()
        assert division is not None
        instance, giver = division.instance, int(division.allocation.owners[item])
        for other in division.copies_held(person)[: 4 * _MOST_SWAPS]:
            if instance.item_of[other] != instance.item_of[item] and len(swaps) < _MOST_SWAPS:
                with suppress(InputError):
                    swapped = division.moved({item: person, other: giver})
                    label = f"Swap it for {caption(instance.items[instance.item_of[other]], 20)}"
                    swaps[label] = partial(self._project.set_division, swapped, "swap two items")
        return swaps

    def _rejudge(self) -> None:
        draft = self._project.draft
        assert self._division is not None
        try:
            allocation = self._division.carried_to(draft)
        except InputError:
            self.own_division_requested.emit()
        else:
            self._project.set_division(Division(draft, allocation), "judge afresh")

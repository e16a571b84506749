"""The Result page: one sentence, a card for each person, and the reasons behind it."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import attrs
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QSizePolicy, QSplitter, QStackedLayout, QWidget

from evenhand.engine import Result
from evenhand.errors import InputError
from evenhand.explaining import Outcome, hint_of_copies
from evenhand.model import Allocation, Verdict
from evenhand.wording import without_flags
from evenhand_gui.result.explanations import Explanations, envy_picture
from evenhand_gui.result.holdings import Holdings
from evenhand_gui.result.payments import PaymentsDialog
from evenhand_gui.state.division import Division
from evenhand_gui.state.engine import Engine
from evenhand_gui.state.judge import Judge
from evenhand_gui.state.project import Project
from evenhand_gui.table.prompts import describe_unvalued
from evenhand_gui.widgets.basics import (
    STRETCH,
    Label,
    button,
    caption,
    column,
    framed,
    row,
)
from evenhand_gui.widgets.envy import EnvyPicture
from evenhand_gui.widgets.notice import Notice
from evenhand_gui.widgets.page import Page

_MOST_SWAPS = 3
_LEAST_FOR_WORDS = 146
_OFFERED = "This is the other settlement that the search offered, judged as it stands."


class ResultPage(Page):
    divide_requested = Signal()
    own_division_requested = Signal()
    report_requested = Signal()
    lots_requested = Signal()
    limits_requested = Signal()
    # With the name of an item to sell, or None.
    money_requested = Signal(object)
    preview_kept = Signal()

    def __init__(self, project: Project, engine: Engine) -> None:
        super().__init__()
        self._project, self._engine = project, engine
        self._division: Division | None = None
        self._preview: Division | None = None
        self._outcome: Outcome | None = None
        self._verdicts: dict[str, Verdict] = {}
        self._viewer = 0
        self._result_seen: Result | None = None
        self._replaced: tuple[Division, Division] | None = None
        self.judge = Judge(engine, self)
        self.headline, self.findings = Label(scale=1.45, bold=True), Label(role="quiet")
        self.cautions, self.notice, self.advice = Label(), Notice(), Notice()
        self.holdings, self.explanations = Holdings(), Explanations(self.judge, self)
        self.cards = self.holdings.cards
        self.report = button("Report…", self.report_requested.emit, tip="To print, or to save.")
        self._stack = QStackedLayout(self)
        self._stack.addWidget(self._empty_state())
        self._stack.addWidget(self._content())
        self.holdings.chosen.connect(self.choose)
        self.cards.move_requested.connect(self._move)
        self.explanations.payments_requested.connect(self._enter_payments)
        self.judge.changed.connect(self._show_verdicts)
        project.changed.connect(self._follow)
        # A document can be open before the plugins are known.
        engine.catalogue_changed.connect(self._follow)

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
        halves = QSplitter(childrenCollapsible=False, handleWidth=14)
        self.explanations.words.setMinimumHeight(_LEAST_FOR_WORDS)
        self.explanations.words.setSizePolicy(
            QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored
        )
        halves.addWidget(framed(column((self.holdings, 7), (self.explanations.words, 3), gap=2)))
        halves.addWidget(self.explanations.pictures)
        halves.setSizes([7800, 4600])
        own = button("Enter our own…", self.own_division_requested.emit)
        top = row(
            (column(self.headline, self.cautions, self.findings, gap=4), 1),
            column(row(own, self.report), STRETCH),
            gap=16,
        )
        return framed(column(self.notice, top, self.advice, (halves, 1), gap=10, margin=16))

    @property
    def is_previewing(self) -> bool:
        return self._preview is not None

    def preview(self, division: Division | None) -> None:
        """Show a search's best so far in place of the work's own division, or stop doing so."""
        self._preview = division
        self._follow()

    def adopt(self, division: Division) -> None:
        """Make a search's division the work's own. One made by hand is offered back."""
        earlier = self._project.work.division
        is_lost = earlier and earlier.is_by_hand and earlier.allocation != division.allocation
        self._replaced = (earlier, division) if earlier and is_lost else None
        self._project.set_division(division, "divide")

    def _follow(self) -> None:
        division, self._outcome = self._preview or self._project.work.division, None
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
        if self._outcome is None:
            work = self._project.work
            self._outcome = Outcome(
                attrs.evolve(division.instance, title=work.title),
                division.allocation,
                self._verdicts,
                self._engine.catalogue,
                division.result,
                division.algorithm,
                division.origin,
                work.lots,
            )
        # They are filled in place, so that what the outcome has worked out is kept.
        self._verdicts.clear()
        known = self.judge.verdicts
        self._verdicts |= {n.name: known[n.name] for n in self.judge.notions if n.name in known}
        return self._outcome

    def refresh(self) -> None:
        self._stack.setCurrentIndex(self._division is not None)
        if (division := self._division) is None or (outcome := self.outcome()) is None:
            return
        if division.result is not self._result_seen and division.result and outcome.shortfall:
            self._viewer = outcome.shortfall.person
        self._viewer = min(self._viewer, len(division.draft.people) - 1)
        self._result_seen = division.result
        self.holdings.present(division, self._viewer)
        self.explanations.present(division, outcome, self._viewer)
        self._show_notice(outcome)
        self._show_advice(outcome)
        if self.judge.verdicts:
            self._show_verdicts()

    def recolour(self) -> None:
        self.invalidate()

    def choose(self, person: int) -> None:
        outcome, self._viewer = self.outcome(), person
        assert self._division is not None and outcome is not None
        self.holdings.mark(person)
        self.explanations.present(self._division, outcome, person)

    @property
    def _is_out_of_date(self) -> bool:
        return self._division is not None and self._division.draft is not self._project.draft

    def _show_notice(self, outcome: Outcome) -> None:
        messages, actions = outcome.warnings[:3], dict[str, Callable[[], object]]()
        if outcome.result and outcome.result.stopped and not outcome.result.optimal:
            messages.append(
                "The search was stopped early. This is the best division that it found."
            )
        if self._project.has_asked:
            messages += filter(None, [describe_unvalued(self._project.draft)])
        if self._is_out_of_date and not self.is_previewing:
            messages = ["Out of date: the table has changed since this division was made."]
            actions["Divide again"] = self.divide_requested.emit
            actions["Keep it, and judge it afresh"] = self._rejudge
        self.notice.tell(" ".join(messages), actions)

    def _show_advice(self, outcome: Outcome) -> None:
        texts, actions = [each.text for each in outcome.advice], dict[str, Callable[[], object]]()
        if offers := [each.alternative for each in outcome.advice if each.alternative]:
            actions["Use that settlement"] = partial(self._take, offers[0])
        if hint := hint_of_copies(outcome.instance):
            texts.append(without_flags(hint))
            actions["Say how many…"] = self.limits_requested.emit
        elif (short := outcome.shortfall) and short.way_out:
            texts.append(without_flags(short.way_out))
            actions["Use money…"] = partial(self.money_requested.emit, None)
            if short.item is not None and outcome.instance.kind == "goods":
                actions[f"Sell {caption(short.item, 16)}…"] = partial(
                    self.money_requested.emit, short.item
                )
        if self._division and self._division.tie and not outcome.drawn:
            texts.append(self._division.tie.text)
            if self._division.tie.is_for_lots:
                actions["Draw lots"] = self.lots_requested.emit
        if self._replaced and self._replaced[1] is self._division:
            texts.append("Your changes by hand were replaced.")
            actions["Bring them back"] = partial(self._change, self._replaced[0], "bring them back")
        is_settled = not (self._is_out_of_date or self.is_previewing)
        self.advice.tell(" ".join(texts) * is_settled, actions)

    def _take(self, allocation: Allocation) -> None:
        assert self._division is not None
        self._project.set_division(
            Division(self._division.draft, allocation, origin=_OFFERED), "use the other"
        )

    def _enter_payments(self) -> None:
        assert self._division is not None
        dialog = PaymentsDialog(self._division, self)
        dialog.entered.connect(lambda own: self._change(own, "enter payments"))
        dialog.open()

    def _show_verdicts(self) -> None:
        if (outcome := self.outcome()) is None:
            return
        self.headline.setText(
            outcome.headline if outcome.verdicts else "Checking how fair this is…"
        )
        self.cautions.setText(" ".join([*outcome.doubts, *outcome.cautions]))
        self.cautions.setVisible(bool(self.cautions.text()))
        by_hand = outcome.result is None and not self.is_previewing
        notes = [outcome.method] if by_hand else outcome.plain_findings
        self.findings.setText(" ".join([*notes, outcome.drawn]).strip())
        self.findings.setVisible(bool(self.findings.text()))
        self.explanations.show_verdicts(outcome)

    def picture(self) -> EnvyPicture:
        assert self._division is not None
        return envy_picture(self._division, self._viewer)

    def _change(self, division: Division, text: str) -> None:
        """Trying something on a search's best so far keeps it."""
        if self.is_previewing:
            self.preview_kept.emit()
        self._project.set_division(division, text)

    def _move(self, item: int, person: int) -> None:
        division = self._division
        if division is None or not 0 <= item < len(division.allocation.owners):
            return
        if division.allocation.owners[item] != person:
            try:
                self._change(division.moved({item: person}), "move an item")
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
                    swaps[label] = partial(self._change, swapped, "swap two items")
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

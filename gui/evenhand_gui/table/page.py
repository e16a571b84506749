"""The Values page."""

from bisect import bisect
from functools import partial
from itertools import accumulate
from typing import TypeVar

import attrs
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QLineEdit

from evenhand.explaining import describe_terms
from evenhand.model import KINDS, AdditiveInstance
from evenhand.wording import counted
from evenhand_gui.setup.limits import LIMITS_QUESTION, LimitsDialog
from evenhand_gui.setup.money import QUESTION, MoneyDialog, local_currency
from evenhand_gui.state import edits
from evenhand_gui.state.draft import Problem
from evenhand_gui.state.engine import Engine
from evenhand_gui.state.entries import SHARE
from evenhand_gui.state.project import Project
from evenhand_gui.table import prompts
from evenhand_gui.table.actions import TableActions
from evenhand_gui.table.clipboard import Clipboard
from evenhand_gui.table.commands import TableCommands
from evenhand_gui.table.finder import Finder
from evenhand_gui.table.model import ValuesModel
from evenhand_gui.table.remark import Remark
from evenhand_gui.table.view import ValuesView
from evenhand_gui.widgets.basics import STRETCH, Label, button, column, row, scaled_font
from evenhand_gui.widgets.notice import Notice
from evenhand_gui.widgets.page import Page

_INSTRUCTIONS = {
    "goods": "In each {}, one person says what every item is worth to them, in money or points.",
    "chores": "In each {}, one person says how much they mind every chore, in hours or points.",
}
_WITH_MONEY = {
    "goods": "In each {}, one person says the most that they would pay for every item. "
    "A debt, such as a loan, has a minus sign.",
    "chores": "In each {}, one person says the most that they would pay to be spared every chore.",
}
_FOR_ONE = " Where there are several, the number is for one of them."
_LETTERS_OF_TERMS = 300
_TYPED_BY_HAND = 12
_Dialog = TypeVar("_Dialog", MoneyDialog, LimitsDialog)


def _in_two_lines(sentences: list[str]) -> str:
    fitting = max(1, bisect(list(accumulate(map(len, sentences))), _LETTERS_OF_TERMS))
    rest = len(sentences) - fitting
    return " ".join([*sentences[:fitting], f"And {rest:,} more."] if rest > 1 else sentences)


class TablePage(Page):
    private_entry_requested = Signal()
    ask_requested = Signal()
    replies_requested = Signal()

    def __init__(self, project: Project, engine: Engine) -> None:
        super().__init__()
        self._project = project
        self.model = ValuesModel(project, self)
        self.view = ValuesView(self.model)
        self.view.allow_rearranging()
        self.commands = TableCommands(self.view, engine)
        self.clipboard = Clipboard(self.view, self.commands, engine)
        self.finder, self.prompt = Finder(), Notice()
        self._is_cash_declined = False
        self._followed: object = None
        self.title = QLineEdit(placeholderText="Untitled division")
        self.title.setAccessibleName("Title")
        self.title.setProperty("role", "title")
        self.title.setFont(scaled_font(1.4, bold=True))
        self.kind = QComboBox()
        self.kind.setAccessibleName("What is being divided")
        self.kind.addItems(["Things that people want", "Chores"])
        self._instruction, self.remark = Label(role="quiet"), Remark(self.view)
        self.add_person = button("+ Person", self.commands.add_person)
        self.add_item = button("+ Item", self.commands.add_item)
        self.conceal = button("Hide values", lambda: project.conceal(not project.concealed))
        private = button("Enter in private…", self.private_entry_requested.emit)
        self.money = button("Money…", self.choose_money, tip=QUESTION)
        self.limits = button("Limits…", self.choose_limits, tip=LIMITS_QUESTION)
        self.terms = Label()
        self.turn = button("", self._turn, tip="Swap the rows and the columns.")
        self.ask = button(
            "Ask for values…", self.ask_requested.emit, tip="A workbook for each person to fill in."
        )
        self.replies = button("Open replies…", self.replies_requested.emit)
        terms = row(self.add_person, self.add_item, self.money, self.limits)
        self.setLayout(
            column(
                row((self.title, 1), self.kind),
                self._instruction,
                row(terms, STRETCH, self.ask, self.replies, private, self.conceal, self.turn),
                self.terms,
                self.prompt,
                self.finder,
                (self.view, 1),
                self.remark,
                margin=16,
            )
        )
        self.setFocusProxy(self.view)
        self.menu = TableActions(
            self.view, self.commands, self.clipboard, self._find, self._add_detail
        )
        self.title.editingFinished.connect(self.commit)
        self.kind.activated.connect(self._set_kind)
        self.view.selectionModel().currentChanged.connect(self._follow_cell)
        self.finder.changed.connect(lambda: self._arrange(self.model.arrangement.down))
        project.changed.connect(self._follow)
        project.concealment_changed.connect(self._show_concealment)
        project.replaced.connect(self._start_afresh)

    def _follow(self) -> None:
        """A move among the cards changes nothing here."""
        project = self._project
        if self._followed != (subject := (project.draft, project.work.title, project.has_asked)):
            self._followed = subject
            self.refresh()

    def refresh(self) -> None:
        work = self._project.work
        if self.title.text() != work.title:
            self.title.setText(work.title)
        self.kind.setCurrentIndex(KINDS.index(work.draft.kind))
        draft = work.draft
        every, pieces = len(draft.items), int(draft.copies.sum())
        instruction = (_WITH_MONEY if draft.money else _INSTRUCTIONS)[draft.kind]
        instruction = instruction.format("column" if self.model.arrangement.down else "row")
        self._instruction.setText(instruction + _FOR_ONE * (pieces > every))
        has_terms = any(draft.terms.values())
        sentences = describe_terms(draft.named_terms(), len(draft.people)) if has_terms else []
        self.terms.setText(_in_two_lines(sentences))
        self.terms.setVisible(bool(sentences))
        self.finder.offer(draft, self.model.concealed)
        shown = len(self.model.arrangement.items)
        whole = counted(every, "item") + f" ({pieces:,} with copies)" * (pieces > every)
        self.finder.count.setText(whole if shown == every else f"{shown:,} of {every:,} items")
        self._show_prompt()
        self.replies.setVisible(self._project.has_asked and self.prompt.isHidden())
        self._follow_cell()

    def _show_prompt(self) -> None:
        draft = self.model.draft
        if not self._is_cash_declined and (cash := prompts.cash_item(draft)):
            change = partial(
                edits.share_as_cash, item=cash[0], amount=cash[1], currency=local_currency()
            )
            on = "" if draft.money else " That lets people pay each other too."
            self.prompt.tell(
                f"{draft.items[cash[0]].name} looks like money, which can be split.{on}",
                {
                    "Share it as cash": partial(self.commands.apply, "share cash", change),
                    "It is an item": self._decline_cash,
                },
            )
        elif self._project.has_asked or (
            len(draft.items) > _TYPED_BY_HAND and prompts.awaited(draft)
        ):
            actions = {
                "Ask for values…": self.ask_requested.emit,
                "Open replies…": self.replies_requested.emit,
            }
            self.prompt.tell(
                prompts.describe_awaited(draft) or prompts.describe_unvalued(draft), actions
            )
        else:
            self.prompt.tell("")

    def _decline_cash(self) -> None:
        self._is_cash_declined = True
        self._show_prompt()

    def _arrange(self, down: bool) -> None:
        self.view.commit()
        self.model.arrange(down, self.finder.sieve)
        self.view.go(0, next(iter(self.model.arrangement.items), SHARE))
        self.turn.setText("Items across" if down else "Items down")
        self.menu.follow_layout(down)
        self.refresh()

    def _turn(self) -> None:
        lane, item = self.view.cell
        self._arrange(not self.model.arrangement.down)
        self.view.go(0 if isinstance(lane, str) else lane, max(item, SHARE))
        self.view.setFocus()

    def _find(self) -> None:
        self.finder.show()
        self.finder.text.setFocus()
        self.finder.text.selectAll()

    def _add_detail(self) -> None:
        if not self.model.arrangement.down:
            self._arrange(down=True)
        self.commands.add_detail()

    def choose_money(self, selling: str | None = None) -> MoneyDialog | None:
        dialog = self._choose_terms(MoneyDialog, "change the money")
        if dialog is not None and selling is not None:
            dialog.form.prices.field(selling).setFocus()
        return dialog

    def choose_limits(self) -> LimitsDialog | None:
        return self._choose_terms(LimitsDialog, "change the limits")

    def _choose_terms(self, ask: type[_Dialog], change: str) -> _Dialog | None:
        self.commit()
        # Terms go by name, so every name must be sound first.
        if problem := self._project.draft.name_problem():
            self.point_at(problem)
            return None
        dialog = ask(self._project.draft, self)
        dialog.chosen.connect(lambda draft: self._project.edit(draft, change))
        dialog.chosen.connect(self.view.fit_columns)
        dialog.open()
        return dialog

    def recolour(self) -> None:
        self.model.redraw()

    def _start_afresh(self) -> None:
        draft, self._is_cash_declined = self.model.draft, False
        self.finder.reset()
        self._arrange(down=len(draft.items) > len(draft.people) or bool(draft.headings))
        self._show_concealment()

    def commit(self) -> None:
        title = self.title.text().strip()
        self.view.commit()
        self._project.set_title(title)

    def _set_kind(self, choice: int) -> None:
        if KINDS[choice] != self._project.draft.kind:
            changed = attrs.evolve(self._project.draft, kind=KINDS[choice])
            self._project.edit(changed, "switch between goods and chores")
            built = changed.built if changed.kind == "chores" else None
            if isinstance(built, AdditiveInstance) and not built.scaled.all():
                self.remark.say(
                    "⚠ Some costs are 0, which means that the person does not mind the chore."
                )

    def _show_concealment(self) -> None:
        self.model.redraw()
        self.conceal.setText("Show values" if self.model.concealed else "Hide values")
        self.refresh()

    def set_shaded(self, shaded: bool) -> None:
        self.model.shaded = shaded
        self.model.redraw()

    def _follow_cell(self) -> None:
        self.menu.follow_cell()
        self.remark.follow_cell()

    def point_at(self, problem: Problem) -> None:
        item = SHARE if problem.item is None else problem.item
        if self.model.arrangement.line_of(item) is None:
            self.finder.reset()
            self._arrange(self.model.arrangement.down)
        self.view.go(problem.person or 0, item)
        self.view.setFocus()
        self.remark.say(f"⚠ {problem.text}")

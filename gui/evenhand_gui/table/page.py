"""The Values page."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

import attrs
from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QComboBox, QHeaderView, QLineEdit, QMenu

from evenhand.explaining import describe_terms
from evenhand.model import KINDS, AdditiveInstance
from evenhand.wording import counted
from evenhand_gui.setup.limits import LIMITS_QUESTION, LimitsDialog
from evenhand_gui.setup.money import QUESTION, MoneyDialog, local_currency
from evenhand_gui.state import edits
from evenhand_gui.state.draft import SHARE, Problem
from evenhand_gui.state.engine import Engine
from evenhand_gui.state.project import Project
from evenhand_gui.table import prompts
from evenhand_gui.table.clipboard import Clipboard
from evenhand_gui.table.commands import TableCommands
from evenhand_gui.table.finder import Finder
from evenhand_gui.table.model import ValuesModel
from evenhand_gui.table.view import ValuesView
from evenhand_gui.widgets.basics import STRETCH, Label, button, column, restyle, row, scaled_font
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
_VERTICAL_KEYS, _HORIZONTAL_KEYS = ("Alt+Up", "Alt+Down"), ("Alt+Left", "Alt+Right")
_HINT = "Type in a cell to change it. Double-click a name to rename it. Right-click for more."
_FOR_ONE = " Where there are several, the number is for one of them."
_MOST_TERMS = 6
_TYPED_BY_HAND = 12
_Dialog = TypeVar("_Dialog", MoneyDialog, LimitsDialog)
_HIDDEN = (
    "The values are hidden, so that nobody sees another's. You can divide without showing them."
)


class TablePage(Page):
    private_entry_requested = Signal()
    ask_requested = Signal()
    replies_requested = Signal()

    def __init__(self, project: Project, engine: Engine) -> None:
        super().__init__()
        self._project = project
        # Checked only when names change, since ten thousand of them take a moment.
        self._names_checked: object = None
        self._name_problem: Problem | None = None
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
        self._instruction, self.remark = Label(role="quiet"), Label(role="quiet")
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
        self._make_actions()
        self.title.editingFinished.connect(self.commit)
        self.kind.activated.connect(self._set_kind)
        self.view.selectionModel().currentChanged.connect(self._show_remark)
        self.finder.changed.connect(lambda: self._arrange(self.model.arrangement.down))
        project.changed.connect(self._follow)
        project.concealment_changed.connect(self._show_concealment)
        project.replaced.connect(self._start_afresh)

    def _make_actions(self) -> None:
        do, keys = self.commands, QKeySequence.StandardKey

        def action(
            text: str, run: Callable[[], None], shortcut: str | QKeySequence.StandardKey = ""
        ) -> QAction:
            made = QAction(text, self)
            made.setShortcut(QKeySequence(shortcut))
            made.triggered.connect(lambda: run())
            return made

        self.clipboard_actions = [
            action("Cu&t", self.clipboard.cut, keys.Cut),
            action("&Copy", self.clipboard.copy, keys.Copy),
            action("&Paste", self.clipboard.paste, keys.Paste),
            action("Select &all", self.view.selectAll, keys.SelectAll),
            action("&Find an item", self._find, keys.Find),
        ]
        self.person_actions = [
            action("Add a &person", do.add_person, "Ctrl+Shift+P"),
            action("Rename this person", do.rename_lane, "Shift+F2"),
            action("Move person earlier", partial(do.shift_person, -1)),
            action("Move person later", partial(do.shift_person, 1)),
            action("Remove selected people", do.remove_people),
        ]
        self.item_actions = [
            action("Add an &item", do.add_item, "Ctrl+Shift+I"),
            action("Rename this item", do.rename_item, "Ctrl+F2"),
            action("Several of this item…", do.count_item),
            action("Move item earlier", partial(do.shift_item, -1)),
            action("Move item later", partial(do.shift_item, 1)),
            action("Remove selected items", do.remove_items),
        ]
        self.detail_actions = [
            action("Add a detail, such as a room", self._add_detail),
            action("Rename this detail", do.rename_lane),
            action("Remove this detail", do.remove_detail),
        ]
        self.rule_actions = [
            action("Promise this item to this person", do.toggle_pin),
            action("Forbid this item to this person", do.toggle_ban),
        ]
        for rule in self.rule_actions:
            rule.setCheckable(True)
        for widget in (self.view, self.view.horizontalHeader(), self.view.verticalHeader()):
            widget.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            widget.customContextMenuRequested.connect(partial(self._show_menu, widget))

    def _show_menu(self, source: ValuesView | QHeaderView, point: QPoint) -> None:
        groups = [
            self.rule_actions,
            self.clipboard_actions[:3],
            self.person_actions,
            self.item_actions,
            self.detail_actions[:1],
        ]
        if isinstance(source, QHeaderView):
            if (section := source.logicalIndexAt(point)) >= 0:
                self.view.select_for_menu(source, section)
            groups = [self.item_actions, self.detail_actions[:1]]
            if source is self.view.people_header:
                groups = [
                    self.detail_actions
                    if isinstance(self.view.cell.lane, str)
                    else self.person_actions
                ]
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for group in groups:
            menu.addActions(group)
            menu.addSeparator()
        menu.popup(source.viewport().mapToGlobal(point))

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
        instruction = (_WITH_MONEY if draft.money else _INSTRUCTIONS)[draft.kind]
        instruction = instruction.format("column" if self.model.arrangement.down else "row")
        self._instruction.setText(instruction + _FOR_ONE * bool(draft.terms.get("copies")))
        has_terms = any(draft.terms.values())
        sentences = describe_terms(draft.named_terms(), len(draft.people)) if has_terms else []
        more = f" And {len(sentences) - _MOST_TERMS:,} more." * (len(sentences) > _MOST_TERMS)
        self.terms.setText(" ".join(sentences[:_MOST_TERMS]) + more)
        self.terms.setVisible(bool(sentences))
        self.finder.offer(draft, self.model.concealed)
        shown, every = len(self.model.arrangement.items), len(draft.items)
        pieces = int(draft.copies.sum()) if draft.terms.get("copies") else every
        whole = counted(every, "item") + f" ({pieces:,} with copies)" * (pieces > every)
        self.finder.count.setText(whole if shown == every else f"{shown:,} of {every:,} items")
        self._show_prompt()
        self.replies.setVisible(self._project.has_asked and self.prompt.isHidden())
        self._show_remark()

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
        keys = (
            (*_HORIZONTAL_KEYS, *_VERTICAL_KEYS) if down else (*_VERTICAL_KEYS, *_HORIZONTAL_KEYS)
        )
        for action, key in zip(
            (*self.person_actions[2:4], *self.item_actions[3:5]), keys, strict=True
        ):
            action.setShortcut(QKeySequence(key))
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

    def choose_limits(self) -> None:
        self._choose_terms(LimitsDialog, "change the limits")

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
                self._say(
                    "⚠ Some costs are 0, which means that the person does not mind the chore."
                )

    def _show_concealment(self) -> None:
        self.model.redraw()
        self.conceal.setText("Show values" if self.model.concealed else "Hide values")
        self.refresh()

    def set_shaded(self, shaded: bool) -> None:
        self.model.shaded = shaded
        self.model.redraw()

    def _show_remark(self) -> None:
        draft, is_valid, cell = self.model.draft, self.view.currentIndex().isValid(), self.view.cell
        rule = self.model.rule(*cell) if is_valid else None
        for action, sign in zip(self.rule_actions, "★⊘", strict=True):
            action.setChecked(rule is not None and rule[0] == sign)
        remark = self.model.remark(*cell) if is_valid else ""
        if self._names_checked != (names := (draft.people, draft.items)):
            self._names_checked, self._name_problem = names, draft.name_problem()
        if problem := self._name_problem:
            remark = f"⚠ {problem.text}"
        about = (
            self.model.about(cell.item)
            if cell.item >= 0 and not self.model.arrangement.down
            else ""
        )
        usual = _HIDDEN if self.model.concealed else about or _HINT
        self._say(remark or self._recent_mistake() or usual)

    def _recent_mistake(self) -> str:
        """Enter moves on from a bad cell at once, so the cell just left is explained too."""
        shown, (place, line) = self.model.arrangement, self.view.spot
        for left in ((place, line - 1), (place - 1, line), (place - 1, len(shown.items))):
            remark = (
                self.model.remark(shown.lane_at(left[0]), shown.item_at(left[1]))
                if min(left) >= 0 and shown.people
                else ""
            )
            if remark.startswith("⚠"):
                return remark
        return ""

    def _say(self, text: str) -> None:
        self.remark.setText(text)
        restyle(self.remark, "role", "bad" if text.startswith("⚠") else "quiet")

    def point_at(self, problem: Problem) -> None:
        item = SHARE if problem.item is None else problem.item
        if self.model.arrangement.line_of(item) is None:
            self.finder.reset()
            self._arrange(self.model.arrangement.down)
        self.view.go(problem.person or 0, item)
        self.view.setFocus()
        self._say(f"⚠ {problem.text}")

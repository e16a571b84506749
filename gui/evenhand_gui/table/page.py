"""The Values page."""

from collections.abc import Callable
from functools import partial

import attrs
from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QComboBox, QHeaderView, QLineEdit, QMenu

from evenhand.explaining import describe_terms
from evenhand.model import KINDS, AdditiveInstance
from evenhand_gui.setup.limits import LIMITS_QUESTION, LimitsDialog
from evenhand_gui.setup.money import QUESTION, MoneyDialog
from evenhand_gui.state.draft import Problem
from evenhand_gui.state.engine import Engine
from evenhand_gui.state.project import Project
from evenhand_gui.table.commands import TableCommands
from evenhand_gui.table.model import ValuesModel, column_of, item_of
from evenhand_gui.table.view import ValuesView
from evenhand_gui.widgets.basics import STRETCH, Label, button, column, restyle, row, scaled_font
from evenhand_gui.widgets.page import Page

_INSTRUCTIONS = {
    "goods": "In each row, one person says what every item is worth to them, in money or points.",
    "chores": "In each row, one person says how much they mind every chore, in hours or points.",
}
_WITH_MONEY = {
    "goods": "In each row, one person says the most that they would pay for every item. "
    "A debt, such as a loan, has a minus sign.",
    "chores": "In each row, one person says the most that they would pay to be spared every chore.",
}
_HINT = "Type in a cell to change it. Double-click a name to rename it. Right-click for more."
_FOR_ONE = " Where there are several, the number is for one of them."
_MOST_TERMS = 6
_HIDDEN = (
    "The values are hidden, so that nobody sees another's. You can divide without showing them."
)


class TablePage(Page):
    private_entry_requested = Signal()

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
        terms = row(self.add_person, self.add_item, self.money, self.limits)
        self.setLayout(
            column(
                row((self.title, 1), self.kind),
                self._instruction,
                row(terms, STRETCH, private, self.conceal),
                self.terms,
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
        project.changed.connect(self.refresh)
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
            action("Cu&t", do.cut, keys.Cut),
            action("&Copy", do.copy, keys.Copy),
            action("&Paste", do.paste, keys.Paste),
            action("Select &all", self.view.selectAll, keys.SelectAll),
        ]
        self.person_actions = [
            action("Add a &person", do.add_person, "Ctrl+Shift+P"),
            action("Rename this person", do.rename_person, "Shift+F2"),
            action("Move person up", partial(do.shift_person, -1), "Alt+Up"),
            action("Move person down", partial(do.shift_person, 1), "Alt+Down"),
            action("Remove selected people", do.remove_people),
        ]
        self.item_actions = [
            action("Add an &item", do.add_item, "Ctrl+Shift+I"),
            action("Rename this item", do.rename_item, "Ctrl+F2"),
            action("Several of this item…", do.count_item),
            action("Move item left", partial(do.shift_item, -1), "Alt+Left"),
            action("Move item right", partial(do.shift_item, 1), "Alt+Right"),
            action("Remove selected items", do.remove_items),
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
        ]
        if isinstance(source, QHeaderView):
            if (section := source.logicalIndexAt(point)) >= 0:
                self.view.select_for_menu(source, section)
            groups = [
                self.person_actions if source is self.view.verticalHeader() else self.item_actions
            ]
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for group in groups:
            menu.addActions(group)
            menu.addSeparator()
        menu.popup(source.viewport().mapToGlobal(point))

    def refresh(self) -> None:
        work = self._project.work
        if self.title.text() != work.title:
            self.title.setText(work.title)
        self.kind.setCurrentIndex(KINDS.index(work.draft.kind))
        draft = work.draft
        instruction = (_WITH_MONEY if draft.money else _INSTRUCTIONS)[draft.kind]
        self._instruction.setText(instruction + _FOR_ONE * bool(draft.terms.get("copies")))
        has_terms = any(draft.terms.values())
        sentences = describe_terms(draft.named_terms(), len(draft.people)) if has_terms else []
        more = f" And {len(sentences) - _MOST_TERMS:,} more." * (len(sentences) > _MOST_TERMS)
        self.terms.setText(" ".join(sentences[:_MOST_TERMS]) + more)
        self.terms.setVisible(bool(sentences))
        self._show_remark()

    def choose_money(self) -> None:
        self._choose_terms(MoneyDialog, "change the money")

    def choose_limits(self) -> None:
        self._choose_terms(LimitsDialog, "change the limits")

    def _choose_terms(self, ask: type[MoneyDialog | LimitsDialog], change: str) -> None:
        self.commit()
        # Terms go by name, so every name must be sound first.
        if problem := self._project.draft.name_problem():
            self.point_at(problem)
            return
        dialog = ask(self._project.draft, self)
        dialog.chosen.connect(lambda draft: self._project.edit(draft, change))
        dialog.chosen.connect(self.view.fit_columns)
        dialog.open()

    def recolour(self) -> None:
        self.model.redraw()

    def _start_afresh(self) -> None:
        self._show_concealment()
        self.view.fit_columns()
        self.view.setCurrentIndex(self.model.index(0, 1))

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
        self._show_remark()

    def set_shaded(self, shaded: bool) -> None:
        self.model.shaded = shaded
        self.model.redraw()

    def _show_remark(self) -> None:
        index, draft = self.view.currentIndex(), self.model.draft
        on_item = index.isValid() and self.model.is_item(index.column())
        rule = self.model.rule(index.row(), item_of(index.column())) if on_item else None
        for action, sign in zip(self.rule_actions, "★⊘", strict=True):
            action.setChecked(rule is not None and rule[0] == sign)
        remark = self.model.remark(index.row(), index.column()) if index.isValid() else ""
        if self._names_checked != (names := (draft.people, draft.items)):
            self._names_checked, self._name_problem = names, draft.name_problem()
        if problem := self._name_problem:
            remark = f"⚠ {problem.text}"
        about = self.model.about(item_of(index.column())) if on_item else ""
        usual = _HIDDEN if self.model.concealed else about or _HINT
        self._say(remark or self._recent_mistake() or usual)

    def _recent_mistake(self) -> str:
        """Enter moves on from a bad cell at once, so the cell just left is explained too."""
        index = self.view.currentIndex()
        row, column = index.row(), index.column()
        last = len(self.model.draft.items)
        for person, place in ((row, column - 1), (row - 1, column), (row - 1, last)):
            if (
                person >= 0
                and place >= 0
                and (remark := self.model.remark(person, place))[:1] == "⚠"
            ):
                return remark
        return ""

    def _say(self, text: str) -> None:
        self.remark.setText(text)
        restyle(self.remark, "role", "bad" if text.startswith("⚠") else "quiet")

    def point_at(self, problem: Problem) -> None:
        column = 0 if problem.item is None else column_of(problem.item)
        self.view.setCurrentIndex(self.model.index(problem.person or 0, column))
        self.view.setFocus()
        self._say(f"⚠ {problem.text}")

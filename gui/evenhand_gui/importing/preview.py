"""Shows how a file was understood, and lets each guess be corrected."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import attrs
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from evenhand.errors import EvenhandError, InputError
from evenhand.extending import Description, Document, Doubt, ReadOptions
from evenhand.files import read_data
from evenhand.wording import counted, displayable, without_flags
from evenhand_gui.importing.inventory import InventoryFields
from evenhand_gui.importing.options import OptionsForm
from evenhand_gui.importing.roles import RoleTable
from evenhand_gui.importing.scale import ScaleEditor
from evenhand_gui.state.draft import Draft
from evenhand_gui.state.engine import Engine
from evenhand_gui.state.lanes import Task
from evenhand_gui.state.project import Project
from evenhand_gui.state.work import Work
from evenhand_gui.table.arrangement import Sieve
from evenhand_gui.table.model import ValuesModel
from evenhand_gui.table.view import ValuesView
from evenhand_gui.widgets.basics import (
    STRETCH,
    Label,
    caption,
    column,
    framed,
    row,
    scrolling,
)
from evenhand_gui.widgets.dialogs import Dialog
from evenhand_gui.widgets.notice import Notice
from evenhand_gui.widgets.prose import Prose

_SIDE = 250
_LINES_OF_NOTES = 5


@attrs.frozen
class Foreknown:
    """What was said before a file was read. `shares` are by name, and `weights` in order."""

    options: ReadOptions = attrs.field(factory=ReadOptions)
    weights: Sequence[str] | None = None
    shares: Mapping[str, str] = attrs.field(factory=dict)


NOTHING_KNOWN = Foreknown()


class ImportPreview(Dialog):
    imported = Signal(Work)

    def __init__(
        self,
        engine: Engine,
        data: bytes,
        name: str,
        parent: QWidget,
        known: Foreknown = NOTHING_KNOWN,
    ) -> None:
        super().__init__(parent, f"Open {name}", "Open")
        self.resize(1160, 660)
        self._engine, self._data, self._name, self._weights = engine, data, name, known.weights
        self._task: Task | None = None
        self._preview = Project(self)
        # The roles and the worth of answers that the user has given.
        self._given: dict[str, dict[str, str]] = {"columns": {}, "scale": {}}
        self.view = ValuesView(ValuesModel(self._preview, self, editable=False), compact=True)
        self.view.setTabKeyNavigation(False)
        self.summary, self.notice = Label(scale=1.2, bold=True), Notice()
        self.roles, self.scale, self.notes = RoleTable(), ScaleEditor(), Prose("Notes")
        self.options = OptionsForm(known.options)
        self.inventory = extras = InventoryFields(known.shares, known.options.money, self)
        hint = Label("The file. Change what a column holds, or click a row's number.", "quiet")
        self._file = framed(column(hint, (self.roles, 1), gap=4))
        self._result = framed(column(Label("As it will be opened", "quiet"), (self.view, 1), gap=4))
        tables = column((self._file, 6), (self._result, 5), self.notes)
        side = scrolling(
            column(self.scale, extras.money, extras.currency_row, self.options, STRETCH, gap=10)
        )
        side.setFixedWidth(_SIDE)
        body = row((tables, 1), side, gap=14)
        self.set_body(column(self.summary, self.notice, extras.people_row, (body, 1), gap=8))
        for part in (self._file, self.notes):
            part.hide()
        extras.changed.connect(self._read)
        self.options.changed.connect(self._choose)
        self.roles.chosen.connect(partial(self._give, "columns"))
        self.scale.chosen.connect(partial(self._give, "scale"))
        self.finished.connect(self._drop_task)
        self._read()

    def _choose(self, option: str) -> None:
        if option in ("sheet", "transpose"):
            self._given["columns"].clear()
        self._read()

    def _drop_task(self) -> None:
        if self._task is not None:
            self._task.discard()

    def _give(self, option: str, key: str, value: str) -> None:
        self._given[option][key] = value
        if not value:
            del self._given[option][key]
        self._read()

    def _answer(self, changes: Mapping[str, Any]) -> None:
        for option, value in changes.items():
            if option in self._given:
                self._given[option] |= value
            elif option in self.options.choices:
                self.options.choose(option, value)
            elif option == "money":
                self.inventory.money.setChecked(bool(value))
        self._read()

    def _read(self) -> None:
        self._drop_task()
        self.confirm.setEnabled(False)
        self.summary.setText("Reading…")
        given: dict[str, Any] = {option: dict(each) or None for option, each in self._given.items()}
        options = ReadOptions(**self.options.chosen, **self.inventory.chosen, **given)
        self._task = self._engine.files.submit(
            read_data,
            self._data,
            self._name,
            options,
            self._weights,
            done=self._show,
            failed=self._refuse,
        )

    def _ask(self, text: str, answers: Mapping[str, Mapping[str, Any]]) -> None:
        actions = {
            caption(label, 44): partial(self._answer, each) for label, each in answers.items()
        }
        self.notice.tell(without_flags(text), actions)

    def _describe(self, description: Description | None) -> None:
        self._file.setVisible(description is not None)
        if description is not None:
            self.roles.present(description)
            self.scale.present({**description.scale, **self._given["scale"]})

    def _note(self, notes: Sequence[str]) -> None:
        self.notes.setPlainText(displayable("\n".join(map(without_flags, notes))))
        lines = min(len(notes) + 1, _LINES_OF_NOTES)
        self.notes.document().setDocumentMargin(2)
        self.notes.setFixedHeight(lines * self.fontMetrics().lineSpacing() + 6)
        self.notes.setVisible(bool(notes))

    def _show(self, document: Document) -> None:
        if self.inventory.follow(document.description, instance := document.instance):
            return
        self._preview.replace(self.inventory.with_shares(Work.imported(document)))
        self.view.values.arrange(len(instance.items) > len(instance.agents), Sieve())
        self._result.show()
        self._describe(document.description)
        people = counted(len(instance.agents), "person", "people")
        items = counted(len(instance.items), "item" if instance.kind == "goods" else "chore")
        title = f"{self._preview.work.title}: " * bool(self._preview.work.title)
        doubt = next((note for note in document.notes if isinstance(note, Doubt)), Doubt(""))
        self.summary.setText(
            f"{title}{people} and {items}. {'One question first.' if doubt else 'Is this right?'}"
        )
        self._ask(doubt, doubt.answers)
        self._note([note for note in document.notes if note is not doubt])
        self.options.show_guesses(document)
        self.confirm.setEnabled(not doubt)

    def _refuse(self, error: EvenhandError) -> None:
        self._preview.replace(Work(Draft()))
        refusal = error if isinstance(error, InputError) else InputError()
        if self.inventory.follow(refusal.description):
            return
        self._describe(refusal.description)
        self._result.setVisible(refusal.description is None)
        self._note([])
        can_answer = refusal.answers or self.inventory.people_row.isVisibleTo(self)
        self.summary.setText(
            "One question first." if can_answer else "This cannot be opened as it stands."
        )
        self._ask(str(error), refusal.answers)
        self.options.show_all()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in a field takes in what was typed, and leaves the result to be looked at."""
        is_typing = (
            isinstance(focused := self.focusWidget(), QLineEdit)
            or focused in self.scale.fields.values()
        )
        if is_typing and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.focusNextChild()
        else:
            super().keyPressEvent(event)

    def proceed(self) -> None:
        self.accept()
        self.imported.emit(self.inventory.with_currency(self._preview.work))

"""Shows how a file was understood, and lets each guess be corrected."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import attrs
from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QLayout, QLineEdit, QWidget

from evenhand.errors import EvenhandError, InputError
from evenhand.extending import Description, Document, Doubt, ReadOptions
from evenhand.files import read_data
from evenhand.model import APPRAISAL, Instance, Terms
from evenhand.wording import counted, displayable, without_flags
from evenhand_gui.importing.roles import RoleTable
from evenhand_gui.importing.scale import ScaleEditor
from evenhand_gui.setup.money import local_currency
from evenhand_gui.state import edits
from evenhand_gui.state.draft import SHARE, Draft
from evenhand_gui.state.engine import Engine
from evenhand_gui.state.lanes import Job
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
    yield_width,
)
from evenhand_gui.widgets.dialogs import Dialog
from evenhand_gui.widgets.notice import Notice
from evenhand_gui.widgets.prose import Prose

_ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255",
              "cp1256", "mac_roman", "cp850", "cp932", "gb18030", "cp949")  # fmt: skip
_OPTIONS: dict[str, tuple[str, dict[Any, str]]] = {
    "kind": ("What is divided", {"goods": "Things that people want", "chores": "Chores"}),
    "ranks": ("The answers are", {False: "Values or costs", True: "Ranks: 1 is best"}),
    "transpose": ("Orientation", {False: "People in rows", True: "People in columns"}),
    "decimal": ("Decimal mark", {".": "Point: 1,234.5", ",": "Comma: 1.234,5"}),
    "sheet": ("Sheet", {str(number): f"Sheet number {number}" for number in range(1, 10)}),
    "header": ("First row", {True: "Names", False: "Values"}),
    "names": ("First column", {True: "Names", False: "Values"}),
    "encoding": ("Text encoding", {name: name for name in _ENCODINGS}),
}
_TYPING_MS = 500
_SIDE = 250
_LINES_OF_NOTES = 5


class ImportPreview(Dialog):
    imported = Signal(Work)

    def __init__(
        self,
        engine: Engine,
        data: bytes,
        name: str,
        parent: QWidget,
        options: ReadOptions | None = None,
        weights: list[str] | None = None,
        shares: Mapping[str, str] | None = None,
    ) -> None:
        """`shares` are by name, for a file that lacks people or their shares."""
        super().__init__(parent, f"Open {name}", "Open")
        self.resize(1160, 660)
        self._engine, self._data, self._name, self._weights = engine, data, name, weights
        self._job: Job | None = None
        self._shares = dict(shares or {})
        self._preview = Project(self)
        # The roles and the worth of answers that the user has given.
        self._given: dict[str, dict[str, str]] = {"columns": {}, "scale": {}}
        self.view = ValuesView(ValuesModel(self._preview, self, editable=False), compact=True)
        self.summary, self.notice, self.notes = (
            Label(scale=1.2, bold=True),
            Notice(),
            Prose("Notes"),
        )
        self.view.setTabKeyNavigation(False)
        self.roles, self.scale = RoleTable(), ScaleEditor()
        self.people = self._line("Who takes part", "Their names, with commas: Ann, Bo, Cy")
        self._people_row = framed(row(Label("Who takes part?", bold=True, wrap=False), self.people))
        self.scores = self._line("Scores for rankings", "Best first: 5,3,1")
        self.money = QCheckBox("The numbers are money, and\npeople may pay each other")
        self.currency = QLineEdit(local_currency(), maxLength=8)
        self.currency.setAccessibleName("Currency")
        self._currency_row = framed(row(Label("Currency", "quiet", wrap=False), self.currency))
        self._has_guessed_money = bool(options and options.money is not None)
        self.choices: dict[str, QComboBox] = {}
        self._titles: dict[str, Label] = {}
        hint = Label("The file. Change what a column holds, or click a row's number.", "quiet")
        self._file = framed(column(hint, (self.roles, 1), gap=4))
        self._result = framed(column(Label("As it will be opened", "quiet"), (self.view, 1), gap=4))
        tables = column((self._file, 6), (self._result, 5), self.notes)
        side = scrolling(
            column(
                self.scale, self.money, self._currency_row, self._options(options), STRETCH, gap=10
            )
        )
        side.setFixedWidth(_SIDE)
        body = row((tables, 1), side, gap=14)
        self.set_body(column(self.summary, self.notice, self._people_row, (body, 1), gap=8))
        for part in (self._file, self._people_row, self._currency_row, self.notes):
            part.hide()
        self.money.setChecked(bool(options and options.money))
        self.money.toggled.connect(self._read)
        self.roles.chosen.connect(partial(self._give, "columns"))
        self.scale.chosen.connect(partial(self._give, "scale"))
        self.finished.connect(self._drop_job)
        self._read()

    def _line(self, name: str, example: str) -> QLineEdit:
        field = QLineEdit(placeholderText=example)
        field.setAccessibleName(name)
        field.editingFinished.connect(partial(self._read_if_edited, field))
        pause = QTimer(field, singleShot=True, interval=_TYPING_MS)
        pause.timeout.connect(partial(self._read_if_edited, field))
        field.textEdited.connect(lambda _: pause.start())
        return field

    def _options(self, options: ReadOptions | None) -> QLayout:
        layout = column(gap=2)
        for option, (title, choices) in _OPTIONS.items():
            self.choices[option] = chooser = QComboBox()
            chooser.setAccessibleName(title)
            yield_width(chooser)
            self._offer(option, choices, getattr(options, option, None))
            chooser.activated.connect(partial(self._choose, option))
            self._titles[option] = Label(title, "quiet")
            layout.addWidget(self._titles[option])
            layout.addWidget(chooser)
        self._titles["scores"] = Label("Scores for rankings", "quiet")
        layout.addWidget(self._titles["scores"])
        layout.addWidget(self.scores)
        return layout

    def _offer(self, option: str, choices: dict[Any, str], chosen: object) -> None:
        chooser = self.choices[option]
        chooser.clear()
        chooser.addItem("Automatic", None)
        for value, text in choices.items():
            chooser.addItem(text, value)
        chooser.setCurrentIndex(list(choices).index(chosen) + 1 if chosen in choices else 0)

    def _drop_job(self) -> None:
        if self._job is not None:
            self._job.discard()

    def _read_if_edited(self, field: QLineEdit) -> None:
        if field.isModified():
            field.setModified(False)
            self._read()

    def _choose(self, option: str, _: int) -> None:
        if option in ("sheet", "transpose"):
            self._given["columns"].clear()
        self._read()

    def _give(self, option: str, key: str, value: str) -> None:
        self._given[option][key] = value
        if not value:
            del self._given[option][key]
        self._read()

    def _answer(self, changes: Mapping[str, Any]) -> None:
        for option, value in changes.items():
            if option in self._given:
                self._given[option] |= value
            elif option in self.choices:
                chooser = self.choices[option]
                if chooser.findData(value) < 0:
                    chooser.addItem(str(value), value)
                chooser.setCurrentIndex(chooser.findData(value))
            elif option == "money":
                self.money.setChecked(bool(value))
        self._read()

    def _read(self) -> None:
        self._drop_job()
        self.confirm.setEnabled(False)
        self.summary.setText("Reading…")
        names = tuple(filter(None, map(str.strip, self.people.text().split(","))))
        options = ReadOptions(
            **{option: chooser.currentData() for option, chooser in self.choices.items()},
            scores=tuple(self.scores.text().split(",")) if self.scores.text().strip() else None,
            money=self.money.isChecked() or None,
            columns=dict(self._given["columns"]) or None,
            scale=dict(self._given["scale"]) or None,
            people=names or None,
        )
        self._job = self._engine.files.submit(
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
        asks = description is not None and description.lacks_people
        if asks and self._file.isHidden():
            self._people_row.show()
            self.people.setFocus()
        self._file.setVisible(description is not None)
        self._people_row.setVisible(asks or bool(self.people.text()))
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
        instance, understood = document.instance, attrs.asdict(document.understood)
        if self._suggests_money(instance):
            self.money.setChecked(True)
            return
        self._currency_row.setVisible(instance.money is not None and not instance.money.currency)
        self._preview.replace(self._with_shares(Work.imported(document)))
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
        if document.sheets:
            chosen = self.choices["sheet"].currentIndex() and understood["sheet"]
            self._offer("sheet", {name: name for name in document.sheets}, chosen)
        for option, chooser in self.choices.items():
            place = -1 if understood[option] is None else chooser.findData(understood[option])
            chooser.setItemText(
                0, f"{chooser.itemText(place)} (guess)" if place > 0 else "Automatic"
            )
            self._enable(option, place > 0 or (option == "encoding" and not document.sheets))
        self._enable("scores", understood["ranks"] or understood["transpose"] is None)
        self.confirm.setEnabled(not doubt)

    def _with_shares(self, work: Work) -> Work:
        people = work.draft.people
        if work.division or any(p.share != "1" or p.name not in self._shares for p in people):
            return work
        cells = {(place, SHARE): self._shares[person.name] for place, person in enumerate(people)}
        return attrs.evolve(work, draft=edits.set_cells(work.draft, cells))

    def _suggests_money(self, instance: Instance) -> bool:
        """Once, for a list of appraised goods that nobody has valued yet."""
        is_inventory = bool(self.people.text()) and APPRAISAL in instance.details
        if self._has_guessed_money or not is_inventory or instance.kind != "goods":
            return False
        self._has_guessed_money = True
        return not self.money.isChecked()

    def _enable(self, option: str, useful: bool) -> None:
        """An option that the user has set stays, so that it can be set back."""
        chooser = self.choices.get(option)
        is_set = chooser.currentIndex() > 0 if chooser else bool(self.scores.text())
        for part in (self._titles[option], chooser or self.scores):
            part.setVisible(useful or is_set)

    def _refuse(self, error: EvenhandError) -> None:
        self._preview.replace(Work(Draft()))
        refusal = error if isinstance(error, InputError) else InputError()
        if (
            refusal.description
            and refusal.description.lacks_people
            and self._shares
            and self._file.isHidden()
            and not self.people.text()
        ):
            self.people.setText(", ".join(self._shares))
            self._read()
            return
        self._describe(refusal.description)
        self._result.setVisible(refusal.description is None)
        self._note([])
        can_answer = refusal.answers or self._people_row.isVisibleTo(self)
        self.summary.setText(
            "One question first." if can_answer else "This cannot be opened as it stands."
        )
        self._ask(str(error), refusal.answers)
        for option in self._titles:
            self._enable(option, True)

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
        work = self._preview.work
        if (money := work.draft.money) and not money.currency:
            terms = Terms(money=attrs.evolve(money, currency=self.currency.text().strip()))
            work = attrs.evolve(
                work, draft=attrs.evolve(work.draft, terms=work.draft.terms | terms)
            )
        self.imported.emit(work)

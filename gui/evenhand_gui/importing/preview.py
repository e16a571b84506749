"""Shows how a file was understood, and lets each guess be corrected."""

from typing import Any

import attrs
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QGridLayout, QLineEdit, QWidget

from evenhand.errors import EvenhandError
from evenhand.extending import Document, ReadOptions
from evenhand.files import read_data
from evenhand.wording import counted
from evenhand_gui.state.draft import Draft
from evenhand_gui.state.engine import Engine
from evenhand_gui.state.lanes import Job
from evenhand_gui.state.project import Project
from evenhand_gui.state.work import Work
from evenhand_gui.table.model import ValuesModel
from evenhand_gui.table.view import ValuesView
from evenhand_gui.widgets.basics import Label, column, without_flags
from evenhand_gui.widgets.dialogs import Dialog
from evenhand_gui.widgets.notice import Notice

_ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255",
              "cp1256", "mac_roman", "cp850", "cp932", "gb18030", "cp949")  # fmt: skip
_OPTIONS: dict[str, tuple[str, dict[Any, str]]] = {
    "kind": ("The numbers are", {"goods": "Values of goods", "chores": "Costs of chores"}),
    "transpose": ("Orientation", {False: "People in rows", True: "People in columns"}),
    "decimal": ("Decimal mark", {".": "Point: 1,234.5", ",": "Comma: 1.234,5"}),
    "sheet": ("Sheet", {str(number): f"Sheet number {number}" for number in range(1, 10)}),
    "header": ("First row", {True: "Names", False: "Values"}),
    "names": ("First column", {True: "Names", False: "Values"}),
    "encoding": ("Text encoding", {name: name for name in _ENCODINGS}),
}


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
    ) -> None:
        super().__init__(parent, f"Open {name}", "Open")
        self.resize(940, 600)
        self._engine, self._data, self._name, self._weights = engine, data, name, weights
        self._job: Job | None = None
        self._preview = Project(self)
        self.view = ValuesView(ValuesModel(self._preview, self, editable=False), compact=True)
        self.summary, self.notice = Label(scale=1.2, bold=True), Notice()
        self.choices: dict[str, QComboBox] = {}
        grid = QGridLayout()
        for option, (title, choices) in _OPTIONS.items():
            self.choices[option] = chooser = QComboBox()
            self._offer(option, choices, getattr(options, option, None))
            chooser.activated.connect(self._read)
            self._add_field(grid, title, chooser)
        self.scores = QLineEdit(placeholderText="Best first: 5,3,1")
        self.scores.editingFinished.connect(self._read_if_edited)
        self._add_field(grid, "Scores for rankings", self.scores)
        self.money = QCheckBox("The numbers are sums of money, and people may pay each other")
        self.money.toggled.connect(self._read)
        self.set_body(column(self.summary, grid, self.money, self.notice, (self.view, 1), gap=10))
        self.finished.connect(self._drop_job)
        self._read()

    @staticmethod
    def _add_field(grid: QGridLayout, title: str, field: QWidget) -> None:
        down, across = divmod(grid.count() // 2, 4)
        field.setAccessibleName(title)
        grid.addWidget(Label(title, "quiet"), 2 * down, across)
        grid.addWidget(field, 2 * down + 1, across)
        grid.setColumnStretch(across, 1)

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

    def _read_if_edited(self) -> None:
        if self.scores.isModified():
            self.scores.setModified(False)
            self._read()

    def _read(self) -> None:
        self._drop_job()
        self.confirm.setEnabled(False)
        self.summary.setText("Reading…")
        options = ReadOptions(
            **{option: chooser.currentData() for option, chooser in self.choices.items()},
            scores=tuple(self.scores.text().split(",")) if self.scores.text().strip() else None,
            money=self.money.isChecked() or None,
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

    def _show(self, document: Document) -> None:
        instance, understood = document.instance, attrs.asdict(document.understood)
        self._preview.replace(Work.of(document))
        self.view.fit_columns()
        people = counted(len(instance.agents), "person", "people")
        items = counted(len(instance.items), "item" if instance.kind == "goods" else "chore")
        self.summary.setText(f"{people} and {items}. Is this right?")
        self.notice.tell("\n".join(map(without_flags, document.notes)))
        if document.sheets:
            chosen = self.choices["sheet"].currentIndex() and understood["sheet"]
            self._offer("sheet", {name: name for name in document.sheets}, chosen)
        for option, chooser in self.choices.items():
            place = -1 if understood[option] is None else chooser.findData(understood[option])
            chooser.setItemText(
                0, f"{chooser.itemText(place)} (guess)" if place > 0 else "Automatic"
            )
            chooser.setEnabled(place > 0 or (option == "encoding" and not document.sheets))
        self.scores.setEnabled(understood["transpose"] is None)
        self.confirm.setEnabled(True)

    def _refuse(self, error: EvenhandError) -> None:
        self._preview.replace(Work(Draft()))
        self.summary.setText("This cannot be opened as it stands.")
        self.notice.tell(without_flags(str(error)))
        for field in (*self.choices.values(), self.scores):
            field.setEnabled(True)

    def proceed(self) -> None:
        self.accept()
        self.imported.emit(self._preview.work)

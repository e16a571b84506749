"""Choosing an algorithm and its parameters, from what each plugin declares."""

from collections.abc import Mapping
from functools import partial

import attrs
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QWidget,
)

from evenhand.engine import DEFAULT_ALGORITHM
from evenhand.errors import EvenhandError, InputError
from evenhand.extending import Parameter, checked_time_limit, settle
from evenhand.model import Instance
from evenhand_gui.state.engine import Engine
from evenhand_gui.state.tasks import reasons_against
from evenhand_gui.widgets.basics import STRETCH, Label, column, row, scrolling
from evenhand_gui.widgets.dialogs import Dialog


@attrs.frozen
class Method:
    name: str = DEFAULT_ALGORITHM
    parameters: Mapping[str, str] = attrs.field(factory=dict)
    time_limit: float | None = None

    def title(self, engine: Engine) -> str:
        info = engine.catalogue.algorithms.get(self.name)
        return self.name if info is None else info.title


def _field(parameter: Parameter, value: str) -> QWidget:
    if isinstance(parameter.default, bool):
        switch = QCheckBox()
        switch.setChecked(bool(parameter.convert(value)))
        return switch
    if parameter.choices:
        choice = QComboBox()
        choice.addItems(list(parameter.choices))
        choice.setCurrentText(value)
        return choice
    return QLineEdit(value)


def _entered(field: QWidget) -> str:
    if isinstance(field, QCheckBox):
        return str(field.isChecked())
    if isinstance(field, QComboBox):
        return field.currentText()
    assert isinstance(field, QLineEdit)
    return field.text()


class MethodDialog(Dialog):
    chosen = Signal(Method)

    def __init__(self, engine: Engine, instance: Instance, method: Method, parent: QWidget) -> None:
        super().__init__(parent, "Choose a method", "Use this method")
        self.resize(860, 560)
        self._algorithms, self._method = engine.catalogue.algorithms, method
        self.list = QListWidget()
        self.list.setWordWrap(True)
        self.list.setAccessibleName("Methods")
        self.list.setSpacing(3)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.entries: dict[str, QListWidgetItem] = {}
        for name, info in self._algorithms.items():
            self.entries[name] = QListWidgetItem(info.title, self.list)
        self._title, self._summary = Label(scale=1.3, bold=True), Label()
        self._guarantee, self._citation = Label(), Label(role="quiet")
        self.problem = Label(role="bad")
        self.fields: dict[str, QWidget] = {}
        self._form = QFormLayout()
        details = column(
            self._title,
            self._summary,
            self._guarantee,
            self._citation,
            self._form,
            self.problem,
            STRETCH,
            gap=12,
        )
        self.set_body(row((self.list, 1), (scrolling(details), 1), gap=18))
        self.list.currentItemChanged.connect(self._describe)
        self.list.itemDoubleClicked.connect(self.proceed)
        if first := self.entries.get(method.name) or self.list.item(0):
            self.list.setCurrentItem(first)
        self._ask_who_declines(engine, instance)

    def _ask_who_declines(self, engine: Engine, instance: Instance) -> None:
        built_in = [name for name, info in self._algorithms.items() if info.source.built_in]
        batches = [(engine.quick, built_in)]
        batches += [(engine.files, [name]) for name in self._algorithms if name not in built_in]
        for lane, names in batches:
            failed = partial(self._failed, names)
            task = lane.submit(reasons_against, instance, names, done=self._disable, failed=failed)
            self.finished.connect(lambda _, task=task: task.discard())

    def _failed(self, names: list[str], error: EvenhandError) -> None:
        self._disable(dict.fromkeys(names, str(error)))

    def _disable(self, reasons: Mapping[str, str | None]) -> None:
        for name, reason in reasons.items():
            if reason is not None:
                entry = self.entries[name]
                entry.setText(f"{self._algorithms[name].title}\nNot for this table. {reason}")
                entry.setFlags(Qt.ItemFlag.NoItemFlags)
                if entry is self.list.currentItem():
                    self.list.setCurrentRow(0)
                self.list.addItem(self.list.takeItem(self.list.row(entry)))

    @property
    def _name(self) -> str:
        return next(
            name for name, entry in self.entries.items() if entry is self.list.currentItem()
        )

    def _describe(self) -> None:
        info = self._algorithms[self._name]
        method = self._method if info.name == self._method.name else Method(info.name)
        self._title.setText(info.title)
        self._summary.setText(info.summary)
        self._guarantee.setText(f"Guarantee: {info.guarantee}")
        self._citation.setText(f"Source: {info.citation}" if info.citation else "")
        self._citation.setVisible(bool(info.citation))
        self.problem.setText("")
        while self._form.rowCount():
            self._form.removeRow(0)
        self.fields = {}
        if info.time_limit is not None:
            seconds = QLineEdit("" if method.time_limit is None else f"{method.time_limit:g}")
            seconds.setPlaceholderText(f"Automatic, up to {info.time_limit:g}")
            hint = "After this many seconds, the search gives its best so far."
            self._add_field("time_limit", "Time limit", seconds, hint)
        for parameter in info.parameters:
            value = method.parameters.get(parameter.name, str(parameter.default))
            self._add_field(
                parameter.name, parameter.name, _field(parameter, value), parameter.help
            )

    def _add_field(self, name: str, title: str, field: QWidget, hint: str) -> None:
        field.setAccessibleName(title)
        field.setAccessibleDescription(hint)
        self.fields[name] = field
        self._form.addRow(Label(title, bold=True, wrap=False), field)
        self._form.addRow(Label(hint, "quiet"))

    def proceed(self) -> None:
        if not self.entries:
            return
        entered = {name: _entered(field) for name, field in self.fields.items()}
        seconds = entered.pop("time_limit", "").strip() or None
        try:
            settle(self._name, self._algorithms[self._name].parameters, entered)
            method = Method(
                self._name, entered, None if seconds is None else checked_time_limit(seconds)
            )
        except InputError as error:
            self.problem.setText(str(error))
            return
        self.accept()
        self.chosen.emit(method)

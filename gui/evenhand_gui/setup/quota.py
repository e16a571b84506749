"""Editing one quota, as a sentence."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QLineEdit, QListWidget, QRadioButton, QSpinBox, QWidget

from evenhand.errors import InputError
from evenhand.explaining import describe_quota
from evenhand.model import MAX_COPIES, Quota
from evenhand.wording import displayable
from evenhand_gui.state.draft import Draft
from evenhand_gui.widgets.basics import STRETCH, Label, column, restyle, row
from evenhand_gui.widgets.dialogs import Dialog

_NO_MOST = -1
_MANY_NAMES = 10


class Range(QWidget):
    """ "… between 2 and 4", where the upper end may be open."""

    changed = Signal()

    def __init__(self, opening: str, quota: Quota) -> None:
        super().__init__()
        self.least = QSpinBox(maximum=MAX_COPIES, value=quota.least)
        self.most = QSpinBox(minimum=_NO_MOST, maximum=MAX_COPIES)
        self.most.setSpecialValueText("any number")
        self.most.setValue(_NO_MOST if quota.most is None else quota.most)
        for spin, name in ((self.least, "At least"), (self.most, "At most")):
            spin.setAccessibleName(name)
            spin.valueChanged.connect(self.changed)
        words = Label(f"{opening} between", wrap=False), Label("and", wrap=False)
        self.setLayout(row(words[0], self.least, words[1], self.most, STRETCH))
        self.setFocusProxy(self.least)

    def quota(
        self, agents: Sequence[str] | None = None, items: Sequence[str] | None = None
    ) -> Quota:
        most = None if self.most.value() == _NO_MOST else self.most.value()
        return Quota(least=self.least.value(), most=most, agents=agents, items=items)


class _Names(QWidget):
    """All the names, or those ticked."""

    changed = Signal()

    def __init__(
        self, names: Sequence[str], ticked: Sequence[str] | None, every: str, some: str
    ) -> None:
        super().__init__()
        self._names = names
        self.every, self.some = QRadioButton(every), QRadioButton(some)
        (self.every if ticked is None else self.some).setChecked(True)
        self.list = QListWidget()
        self.list.setAccessibleName(some)
        self.list.setUniformItemSizes(True)
        self.list.addItems(list(map(displayable, names)))
        chosen = set(ticked or ())
        for place, name in enumerate(names):
            state = Qt.CheckState.Checked if name in chosen else Qt.CheckState.Unchecked
            self.list.item(place).setCheckState(state)
        find = QLineEdit(placeholderText="Find…", clearButtonEnabled=True)
        find.setAccessibleName("Find a name")
        find.textChanged.connect(self._filter)
        self.setLayout(column(self.every, self.some, find, (self.list, 1), gap=4))
        find.setVisible(len(names) > _MANY_NAMES)
        self.list.itemChanged.connect(lambda: self.some.setChecked(True))
        self.list.itemChanged.connect(self.changed)
        self.some.toggled.connect(self.changed)

    def _filter(self, text: str) -> None:
        for place, name in enumerate(self._names):
            self.list.setRowHidden(place, text.casefold() not in name.casefold())

    def chosen(self) -> list[str] | None:
        if self.every.isChecked():
            return None
        states = (self.list.item(place).checkState() for place in range(len(self._names)))
        return [n for n, s in zip(self._names, states, strict=True) if s == Qt.CheckState.Checked]


class QuotaDialog(Dialog):
    chosen = Signal(Quota)

    def __init__(self, draft: Draft, quota: Quota, parent: QWidget) -> None:
        super().__init__(parent, "A limit", "Use this limit")
        self.resize(600, 480)
        people, items = ([each.name for each in names] for names in (draft.people, draft.items))
        self.people = _Names(people, quota.agents, "For everyone", "For each of these people")
        self.items = _Names(items, quota.items, "Counting all items", "Counting these items")
        self.range, self.sentence = Range("Each gets", quota), Label(scale=1.15, bold=True)
        lists = row(self.people, self.items, gap=24)
        self.set_body(column((lists, 1), self.range, self.sentence, gap=12))
        for part in (self.people, self.items, self.range):
            part.changed.connect(self._read)
        self._read()

    def _read(self) -> Quota | None:
        people, items, quota = self.people.chosen(), self.items.chosen(), None
        try:
            if [] in (people, items):
                raise InputError(f"Tick at least one {'person' if people == [] else 'item'}.")
            if self.range.quota() == Quota():
                raise InputError("Give a least or a most.")
            text = describe_quota(quota := self.range.quota(people, items))
        except InputError as error:
            text = str(error)
        self.sentence.setText(text)
        restyle(self.sentence, "role", "" if quota else "quiet")
        self.confirm.setEnabled(quota is not None)
        return quota

    def proceed(self) -> None:
        if (quota := self._read()) is not None:
            self.accept()
            self.chosen.emit(quota)

"""Entering a division that people made themselves."""

from PySide6.QtCore import QAbstractItemModel, Qt, Signal
from PySide6.QtWidgets import (
    QAbstractItemView,
    QComboBox,
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from evenhand.errors import InputError
from evenhand.explaining import HEAPS, heaps_of
from evenhand.model import POOL, Instance, allocate
from evenhand.wording import without_flags
from evenhand_gui.state.division import Division
from evenhand_gui.state.work import Work
from evenhand_gui.table.model import Index
from evenhand_gui.widgets.basics import Label, column
from evenhand_gui.widgets.dialogs import Dialog
from evenhand_gui.widgets.tables import TextTable

_UNCHOSEN = "Choose…"
# Beyond this many cells, a chooser exists only for the current row.
_MOST_OPEN_CHOICES = 2000
MOST_COPIES = 200_000


class _OwnerDelegate(QStyledItemDelegate):
    def __init__(self, choices: dict[int, str], owners: list[int], parent: QWidget) -> None:
        super().__init__(parent)
        self._choices, self._owners = choices, owners

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        chooser = QComboBox(parent)
        chooser.addItems(list(self._choices.values()))
        chooser.setAccessibleName(f"Who has {index.model().index(index.row(), 0).data()}")
        chooser.activated.connect(lambda _: self.commitData.emit(chooser))
        return chooser

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        assert isinstance(editor, QComboBox)
        editor.setCurrentIndex(list(self._choices).index(self._owners[index.row()]))

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        assert isinstance(editor, QComboBox)
        self._owners[index.row()] = list(self._choices)[editor.currentIndex()]
        model.setData(index, editor.currentText(), Qt.ItemDataRole.DisplayRole)


class OwnDivisionDialog(Dialog):
    entered = Signal(Division)

    def __init__(self, work: Work, instance: Instance, parent: QWidget) -> None:
        super().__init__(parent, "Enter a division", "Judge it")
        self.resize(520, 540)
        self._draft, self._instance = work.draft, instance
        self._owners = (
            work.division.owners_in(work.draft) if work.division else [POOL] * len(instance.item_of)
        )
        self.table = TextTable("Who has each item", ("Item", "Goes to"))
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.table.setEditTriggers(QAbstractItemView.EditTrigger.AllEditTriggers)
        choices = {POOL: _UNCHOSEN, **dict(enumerate(instance.agents))}
        choices |= {owner: HEAPS[owner] for owner in heaps_of(instance)}
        self.table.setItemDelegateForColumn(1, _OwnerDelegate(choices, self._owners, self))
        names = [instance.items[item] for item in instance.item_of.tolist()]
        self.table.setRowCount(len(names))
        for place, (item, owner) in enumerate(zip(names, self._owners, strict=True)):
            self.table.put(place, 0, item)
            self.table.put(place, 1, choices[owner])
            name, choice = self.table.item(place, 0), self.table.item(place, 1)
            assert name is not None and choice is not None
            name.setFlags(Qt.ItemFlag.ItemIsEnabled)
            if len(names) * len(instance.agents) <= _MOST_OPEN_CHOICES:
                self.table.openPersistentEditor(choice)
        self.problem = Label(role="bad")
        hint = Label("Say who has each item, and Evenhand will tell you how fair that is.", "quiet")
        self.set_body(column(hint, (self.table, 1), self.problem))

    def proceed(self) -> None:
        try:
            allocation = allocate(self._instance, self._owners)
        except InputError as error:
            self.problem.setText(without_flags(str(error)))
            return
        self.accept()
        self.entered.emit(Division(self._draft, allocation))

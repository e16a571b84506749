"""Asks for the shape and seed of a random table."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QSpinBox, QWidget

from evenhand.errors import InputError
from evenhand.model import KINDS, MAX_AGENTS, MAX_ITEMS
from evenhand_gui.state.edits import random_draft
from evenhand_gui.state.work import Work
from evenhand_gui.widgets.basics import Label, column
from evenhand_gui.widgets.dialogs import Dialog


class RandomDialog(Dialog):
    completed = Signal(Work)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "Random table", "Create")
        self.kind = QComboBox()
        self.kind.addItems([kind.capitalize() for kind in KINDS])
        self.people = QSpinBox(minimum=1, maximum=MAX_AGENTS, value=4)
        self.items = QSpinBox(minimum=1, maximum=MAX_ITEMS, value=10)
        self.seed = QSpinBox(maximum=2**31 - 1, value=1)
        self._problem = Label(role="bad")
        form = QFormLayout()
        for title, field in (
            ("&Kind", self.kind),
            ("&People", self.people),
            ("&Items", self.items),
            ("&Seed", self.seed),
        ):
            form.addRow(title, field)
        hint = Label("The same seed always gives the same table.", "quiet")
        self.set_body(column(form, hint, self._problem))

    def proceed(self) -> None:
        kind, seed = KINDS[self.kind.currentIndex()], self.seed.value()
        try:
            draft = random_draft(kind, self.people.value(), self.items.value(), seed)
        except InputError as error:
            self._problem.setText(str(error))
            return
        self.accept()
        self.completed.emit(Work(draft, f"Random {kind}, seed {seed}"))

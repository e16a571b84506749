"""What a list of belongings may lack: its people, their shares, and that it is about money."""

from collections.abc import Mapping
from typing import Any

import attrs
from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QCheckBox, QLineEdit

from evenhand.extending import Description
from evenhand.model import APPRAISAL, Instance, money_of
from evenhand_gui.setup.money import local_currency
from evenhand_gui.state import edits
from evenhand_gui.state.entries import SHARE
from evenhand_gui.state.work import Work
from evenhand_gui.widgets.basics import (
    Label,
    framed,
    row,
)
from evenhand_gui.widgets.paused_line import PausedLine


class InventoryFields(QObject):
    """`shares` are those of anyone who was named before the file was chosen."""

    changed = Signal()

    def __init__(self, shares: Mapping[str, str], in_sums: bool | None, parent: QObject) -> None:
        super().__init__(parent)
        self._shares = shares
        self._may_guess, self._has_asked = in_sums is None, False
        self.people = PausedLine("Who takes part", "Their names, with commas: Ann, Bo, Cy")
        self.people_row = framed(row(Label("Who takes part?", bold=True, wrap=False), self.people))
        self.money = QCheckBox("The numbers are money, and\npeople may pay each other")
        self.money.setChecked(bool(in_sums))
        self.currency = QLineEdit(local_currency(), maxLength=8)
        self.currency.setAccessibleName("Currency")
        self.currency_row = framed(row(Label("Currency", "quiet", wrap=False), self.currency))
        for part in (self.people_row, self.currency_row):
            part.hide()
        self.people.settled.connect(self.changed)
        self.money.toggled.connect(self.changed)

    @property
    def chosen(self) -> dict[str, Any]:
        names = tuple(filter(None, map(str.strip, self.people.text().split(","))))
        return {"people": names or None, "money": self.money.isChecked() or None}

    def follow(self, description: Description | None, instance: Instance | None = None) -> bool:
        """Show the fields that a reading calls for. True if it is to be read again, with more."""
        lacks_people = description is not None and description.lacks_people
        self.people_row.setVisible(lacks_people or bool(self.people.text()))
        if lacks_people and not self._has_asked:
            self._has_asked = True
            self.people.setFocus()
            if self._shares:
                self.people.setText(", ".join(self._shares))
                self.changed.emit()
                return True
        if instance is None:
            return False
        self.currency_row.setVisible(self.money.isChecked() and not money_of(instance).currency)
        is_appraised = instance.kind == "goods" and APPRAISAL in instance.details
        if self._may_guess and is_appraised and self.people.text():
            self._may_guess, was_off = False, not self.money.isChecked()
            self.money.setChecked(True)
            return was_off
        return False

    def with_shares(self, work: Work) -> Work:
        people = work.draft.people
        if work.division or any(p.share != "1" or p.name not in self._shares for p in people):
            return work
        cells = {(place, SHARE): self._shares[person.name] for place, person in enumerate(people)}
        return attrs.evolve(work, draft=edits.set_cells(work.draft, cells))

    def with_currency(self, work: Work) -> Work:
        if (money := work.draft.money) is None or money.currency:
            return work
        return attrs.evolve(
            work, draft=edits.set_currency(work.draft, self.currency.text().strip())
        )

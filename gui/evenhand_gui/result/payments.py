"""Typing the payments that people agreed themselves."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from evenhand.errors import InputError
from evenhand.explaining import statement
from evenhand.model import Allocation, allocate, broken_terms, fund
from evenhand_gui.state.division import Division
from evenhand_gui.widgets.amounts import AmountList
from evenhand_gui.widgets.basics import Label, button, column, restyle, scrolling
from evenhand_gui.widgets.dialogs import Dialog


class PaymentsDialog(Dialog):
    entered = Signal(Division)

    def __init__(self, division: Division, parent: QWidget) -> None:
        super().__init__(parent, "Our own payments", "Judge them")
        self.resize(500, 420)
        self._division, instance = division, division.instance
        assert instance.money is not None
        cash = {each.name: each.cash for each in statement(instance, division.allocation).accounts}
        self.amounts = AmountList(instance.agents, cash, "What {} gets", "0")
        self.amounts.edited.connect(self._read)
        total = instance.money.format(fund(instance, division.allocation.owners))
        hint = (
            f"Say what each person gets, with a minus sign if they pay. It must add up to {total}."
        )
        self.status = Label()
        self.fairest = button("Use the fairest", self._use_fairest)
        self.buttons.insertWidget(0, self.fairest)
        self.set_body(column(Label(hint), (scrolling(column(self.amounts)), 1), self.status))
        self._read()

    def _use_fairest(self) -> None:
        division = self._division
        try:
            self._finish(allocate(division.instance, division.allocation.owners))
        except InputError as error:
            self.status.setText(str(error))

    def _read(self) -> Allocation | None:
        instance, owners = self._division.instance, self._division.allocation.owners
        allocation, text = None, "✓ That adds up."
        try:
            allocation = allocate(instance, owners, payments=self.amounts.amounts())
            text = " ".join(
                (text, *(f"⚠ {each}" for each in broken_terms(instance, allocation)[:3]))
            )
        except InputError as error:
            text = str(error)
        self.status.setText(text)
        restyle(self.status, "role", "quiet" if allocation else "bad")
        self.confirm.setEnabled(allocation is not None)
        return allocation

    def _finish(self, allocation: Allocation) -> None:
        self.accept()
        self.entered.emit(Division(self._division.draft, allocation))

    def proceed(self) -> None:
        if (allocation := self._read()) is not None:
            self._finish(allocation)

"""Asking for copies and quotas, in plain sentences."""

from fractions import Fraction
from functools import partial
from statistics import mode

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QListWidget, QSpinBox, QWidget

from evenhand.errors import InputError
from evenhand.explaining import describe_quota
from evenhand.files import write_terms
from evenhand.model import (
    MAX_COPIES,
    Quota,
    Terms,
    split_amount,
    split_quotas,
    to_count,
    with_general,
)
from evenhand.wording import counted, displayable, without_flags
from evenhand_gui.setup.quota import QuotaDialog, Range
from evenhand_gui.state import edits
from evenhand_gui.state.draft import Draft
from evenhand_gui.widgets.amounts import AmountList
from evenhand_gui.widgets.basics import (
    STRETCH,
    Label,
    button,
    column,
    framed,
    row,
    scrolling,
)
from evenhand_gui.widgets.dialogs import Dialog
from evenhand_gui.widgets.notice import Notice

LIMITS_QUESTION = "How many may each person get, and how many are there of each item?"


class LimitsForm(QWidget):
    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft, terms = draft, draft.named_terms()
        general, self._quotas = split_quotas(terms.get("quotas", ()))
        self.range = Range("Everyone gets", general)
        self.one_copy_each = QCheckBox("Nobody gets two of the same")
        self.one_copy_each.setChecked(terms.get("one_copy_each", False))
        self.leftovers = QCheckBox("Items may be left over")
        self.leftovers.setChecked(terms.get("leftovers", False))
        self.others = QListWidget()
        self.others.setWordWrap(True)
        self.others.setAccessibleName("Other limits")
        self.add = button("Add…", partial(self._edit, None))
        self.change = button("Change…", lambda: self._edit(self.others.currentRow()))
        self.remove = button("Remove", self._remove)
        people = column(
            Label("How many each person gets", bold=True),
            self.range,
            self.one_copy_each,
            self.leftovers,
            Label("Other limits", bold=True),
            Label("For some people or some items, such as two that clash.", "quiet"),
            (self.others, 1),
            row(self.add, self.change, self.remove, STRETCH),
        )
        self.advice = Notice()
        self.setLayout(column(self.advice, (row((people, 3), (self._stock(), 2), gap=28), 1)))
        self.leftovers.setVisible(draft.kind == "goods" or self.leftovers.isChecked())
        self.others.itemDoubleClicked.connect(self.change.click)
        self.others.currentRowChanged.connect(self._enable)
        self._list(0)
        first = self.usual if self._ask_for_places() else self.range.least
        self.setFocusProxy(first)
        first.selectAll()

    def _ask_for_places(self) -> bool:
        """Where there are too few items to go round, that is what to settle first."""
        people, items = len(self._draft.people), len(self._draft.items)
        if not people > int(self._draft.copies.sum()) == items > 0:
            return False
        each = -(-people // items)
        self.advice.tell(
            f"There are {people:,} people for {counted(items, 'item')}. For everyone to get one, "
            f"there must be about {each:,} of each.",
            {"Give everyone one": partial(self._give_one_each, each)}
            if self._draft.kind == "goods"
            else {},
        )
        return True

    def _give_one_each(self, copies: int) -> None:
        self.range.least.setValue(1)
        self.range.most.setValue(1)
        self.usual.setValue(max(copies, self.usual.value()))
        self.leftovers.setChecked(True)
        self.advice.tell("Everyone gets one. Change any item that has more or fewer.", is_good=True)
        self.usual.setFocus()

    def _stock(self) -> QWidget:
        names, counts = [item.name for item in self._draft.items], self._draft.copies.tolist()
        usual = mode(counts) if counts and 1 not in counts else 1
        self.usual = QSpinBox(minimum=1, maximum=MAX_COPIES, value=usual)
        self.usual.setAccessibleName("How many there are of each item")
        others = {n: Fraction(c) for n, c in zip(names, counts, strict=True) if c != usual}
        self.copies = AmountList(names, others, "How many there are of {}", str(usual))
        self.usual.valueChanged.connect(lambda count: self.copies.set_placeholder(str(count)))
        return framed(
            column(
                Label("How many there are of each item", bold=True),
                row((Label("Unless it says otherwise below"), 1), self.usual),
                (scrolling(column(self.copies)), 1),
            )
        )

    def _list(self, current: int) -> None:
        self.others.clear()
        self.others.addItems([displayable(describe_quota(quota)) for quota in self._quotas])
        self.others.setCurrentRow(min(current, len(self._quotas) - 1))
        self._enable()

    def _enable(self) -> None:
        for each in (self.change, self.remove):
            each.setEnabled(self.others.currentRow() >= 0)

    def _edit(self, place: int | None) -> None:
        dialog = QuotaDialog(
            self._draft, Quota(most=1) if place is None else self._quotas[place], self
        )
        dialog.chosen.connect(partial(self._put, len(self._quotas) if place is None else place))
        dialog.open()

    def _put(self, place: int, quota: Quota) -> None:
        self._quotas[place : place + 1] = [quota]
        self._list(place)

    def _remove(self) -> None:
        del self._quotas[place := self.others.currentRow()]
        self._list(place)

    def applied(self) -> Draft:
        """The draft under these limits. Raises InputError if they cannot stand."""
        typed, usual = self.copies.typed(), self.usual.value()
        counts = {
            place: to_count(split_amount(typed[item.name])[0], f"The number of {item.name}", 1)
            if item.name in typed
            else usual
            for place, item in enumerate(self._draft.items)
        }
        terms = Terms(
            quotas=(*with_general((), self.range.quota()), *self._quotas),
            one_copy_each=self.one_copy_each.isChecked(),
            leftovers=self.leftovers.isChecked(),
        )
        draft = edits.set_copies(self._draft, counts).under(terms)
        draft.check_terms()
        return draft


class LimitsDialog(Dialog):
    chosen = Signal(Draft)

    def __init__(self, draft: Draft, parent: QWidget) -> None:
        super().__init__(parent, "Limits", "Use these limits")
        self.resize(820, 520)
        self._draft, self.form, self.problem = draft, LimitsForm(draft), Label(role="bad")
        self.set_body(column((self.form, 1), self.problem))
        self.form.setFocus()

    def proceed(self) -> None:
        try:
            draft = self.form.applied()
        except InputError as error:
            self.problem.setText(without_flags(str(error)))
            return
        self.accept()
        if write_terms(draft.named_terms()) != write_terms(self._draft.named_terms()):
            self.chosen.emit(draft)

"""Asking for the terms of money: in the guide, and later from the table."""

from contextlib import suppress

from PySide6.QtCore import QLocale, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QWidget

from evenhand.errors import InputError
from evenhand.model import (
    POINTS_WARNING,
    Money,
    Quota,
    Terms,
    look_like_points,
    one_currency,
    typed_amount,
    with_general,
)
from evenhand.wording import without_flags
from evenhand_gui.setup.jobs import ONE_EACH
from evenhand_gui.state.draft import Draft
from evenhand_gui.widgets.amounts import AmountList, amount_field
from evenhand_gui.widgets.basics import STRETCH, Label, column, framed, row, scrolling
from evenhand_gui.widgets.dialogs import Dialog
from evenhand_gui.widgets.notice import Notice

QUESTION = "Can money even things out?"


def local_currency() -> str:
    return QLocale().currencySymbol() or "$"


def _titled(title: str, hint: str, body: QWidget) -> QWidget:
    return framed(
        column(Label(title, bold=True), Label(hint, "quiet"), (scrolling(column(body)), 1), gap=4)
    )


class MoneyForm(QWidget):
    def __init__(self, draft: Draft, is_rent: bool = False) -> None:
        super().__init__()
        self._draft = draft
        money = draft.named_terms().get("money") or Money(currency=local_currency())
        self.direction = QComboBox()
        self.direction.setAccessibleName("Whether there is cash to share or a debt to pay")
        self.direction.addItems(
            ["Cash to share, such as savings", "A debt or rent to pay together"]
        )
        self.direction.setCurrentIndex(is_rent or money.cash < 0)
        self._opened = money
        self.cash = amount_field("The cash or the debt", "None", abs(money.cash) or None)
        self.currency = QLineEdit(money.currency, maxLength=8)
        self.currency.setAccessibleName("Currency")
        self.currency.setFixedWidth(60)
        people, items = ([each.name for each in names] for names in (draft.people, draft.items))
        top = row(self.direction, self.cash, STRETCH, Label("Currency", wrap=False), self.currency)
        self.one_each = QCheckBox("Everyone gets exactly one item, such as a room")
        self.one_each.setChecked(draft.general_quota == ONE_EACH)
        self.setLayout(column(top, self.one_each, (lists := row(gap=24), 1), gap=12))
        self.direction.currentIndexChanged.connect(self._offer_rooms)
        self._offer_rooms()
        self.limits = AmountList(people, money.limits, "The most that {} can pay", "No limit")
        hint = "From their own pocket, to the others."
        lists.addWidget(_titled("The most that each can pay", hint, self.limits), 1)
        self.prices = AmountList(items, money.sale_prices, "The sale price of {}", "Not for sale")
        if (draft.kind == "goods" and not is_rent) or money.sale_prices:
            hint = "What a sale would bring, after costs."
            lists.addWidget(_titled("What may be sold", hint, self.prices), 1)
        for edited in (self.cash.textChanged, self.limits.edited, self.prices.edited):
            edited.connect(self._follow_the_sign)
        self._sign = ""
        self.setFocusProxy(self.cash)

    def _typed_sign(self) -> str:
        lists = (*self.limits.typed().values(), *self.prices.typed().values())
        return one_currency([self.cash.text(), *lists])

    def _follow_the_sign(self) -> None:
        """Whoever types £ means pounds, whatever the computer's own currency is."""
        with suppress(InputError):
            if (sign := self._typed_sign()) not in ("", self._sign):
                self.currency.setText(sign)
            self._sign = sign

    def _offer_rooms(self) -> None:
        is_rent = self.direction.currentIndex() == 1 and self._draft.kind == "goods"
        self.one_each.setVisible(is_rent or self.one_each.isChecked())

    def copy_from(self, other: "MoneyForm") -> None:
        self.one_each.setChecked(other.one_each.isChecked())
        self.direction.setCurrentIndex(other.direction.currentIndex())
        self.cash.setText(other.cash.text())
        self.limits.fill(other.limits.typed())
        self.prices.fill(other.prices.typed() if self._draft.kind == "goods" else {})
        self.currency.setText(other.currency.text())

    def applied(self) -> Draft:
        """The draft under these terms. Raises InputError if they cannot stand."""
        self._typed_sign()  # Refuses a mixture.
        cash = typed_amount(self.cash.text().strip() or "0", "The cash or the debt")
        cash = -abs(cash) if self.direction.currentIndex() else cash
        money = Money(
            cash,
            self.limits.amounts(),
            self.prices.amounts(),
            self.currency.text(),
            self._opened.note if cash == self._opened.cash else "",
        )
        draft = self._draft.under(Terms(money=money))
        if (one_each := self.one_each.isChecked()) or draft.general_quota == ONE_EACH:
            quotas = draft.named_terms().get("quotas", ())
            spare = one_each and draft.copies.sum() > len(draft.people)
            draft = draft.under(
                Terms(
                    quotas=with_general(quotas, ONE_EACH if one_each else Quota()),
                    leftovers=bool(spare or draft.terms.get("leftovers")),
                )
            )
        draft.check_terms()
        return draft


class MoneyDialog(Dialog):
    chosen = Signal(Draft)

    def __init__(self, draft: Draft, parent: QWidget) -> None:
        super().__init__(parent, "Money", "Use these terms")
        self.resize(720, 520)
        self._draft = draft
        self.allowed = QCheckBox("Yes, people may pay each other")
        self.allowed.setChecked(True)
        self.warning, self.form, self.problem = Notice(), MoneyForm(draft), Label(role="bad")
        self.allowed.toggled.connect(self.form.setEnabled)
        heading = Label(QUESTION, scale=1.4, bold=True)
        self.set_body(
            column(heading, self.allowed, self.warning, (self.form, 1), self.problem, gap=12)
        )
        totals = [draft.total_and_largest(person)[0] for person in range(len(draft.people))]
        if draft.money is None and any(totals):
            lead = f"Everyone's values add up to {totals[0]}. " * look_like_points(totals)
            self.warning.tell(f"⚠ {lead}{POINTS_WARNING}")
        elif draft.money is not None:
            lost = "⚠ The cash, limits and prices below will be removed. Undo brings them back."
            self.allowed.toggled.connect(lambda kept: self.warning.tell("" if kept else lost))
        self.form.setFocus()

    def proceed(self) -> None:
        try:
            wanted = self.allowed.isChecked()
            draft = self.form.applied() if wanted else self._draft.under(Terms(money=None))
        except InputError as error:
            self.problem.setText(without_flags(str(error)))
            return
        self.accept()
        if (draft.money, draft.general_quota) != (self._draft.money, self._draft.general_quota):
            self.chosen.emit(draft)

"""Fields for sums of money."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QLineEdit, QWidget

from evenhand.model import Money, exact_text, typed_amount
from evenhand_gui.widgets.basics import STRETCH, Label, column

_MOST_LISTED = 60


def amount_text(amount: Fraction) -> str:
    if (amount * 100).denominator == 1:
        return Money().format(amount)
    # A fourth decimal shows that 1.234 does not mean 1234.
    return (text := exact_text(amount)) + "0" * (text[-4:-3] == ".")


def amount_field(name: str, placeholder: str = "", amount: Fraction | None = None) -> QLineEdit:
    field = QLineEdit("" if amount is None else amount_text(amount), placeholderText=placeholder)
    field.setAccessibleName(name)
    field.setAlignment(Qt.AlignmentFlag.AlignRight)
    field.setFixedWidth(130)
    return field


class AmountList(QWidget):
    """An optional amount for each name. Of very many names, only the chosen ones get a field."""

    edited = Signal()

    def __init__(
        self, names: Sequence[str], amounts: Mapping[str, Fraction], spoken: str, empty: str
    ) -> None:
        super().__init__()
        self._names = names
        self._amounts, self._spoken, self._empty = amounts, spoken, empty
        self.fields: dict[str, QLineEdit] = {}
        self._grid = QGridLayout()
        self._grid.setColumnStretch(0, 1)
        self.setLayout(layout := column(self._grid, STRETCH))
        for name in names if len(names) <= _MOST_LISTED else amounts:
            self.field(name)
        if len(names) > _MOST_LISTED:
            chooser = QComboBox(placeholderText="Add…", minimumContentsLength=12)
            chooser.setSizeAdjustPolicy(
                QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
            )
            chooser.setAccessibleName(spoken.format("another"))
            chooser.addItems(list(names))
            chooser.textActivated.connect(lambda name: self.field(name).setFocus())
            layout.insertWidget(0, chooser)

    def field(self, name: str) -> QLineEdit:
        if name not in self.fields:
            field = amount_field(self._spoken.format(name), self._empty, self._amounts.get(name))
            field.textChanged.connect(self.edited)
            self._grid.addWidget(Label(name), len(self.fields), 0)
            self._grid.addWidget(field, len(self.fields), 1)
            self.fields[name] = field
            field.setVisible(True)
        return self.fields[name]

    def set_placeholder(self, empty: str) -> None:
        self._empty = empty
        for field in self.fields.values():
            field.setPlaceholderText(empty)

    def fill(self, typed: Mapping[str, str]) -> None:
        for name in filter(typed.__contains__, self._names):
            self.field(name).setText(typed[name])

    def amounts(self) -> dict[str, Fraction]:
        """Raises InputError for one that is not a sum."""
        return {n: typed_amount(t, self._spoken.format(n)) for n, t in self.typed().items()}

    def typed(self) -> dict[str, str]:
        return {name: text for name, field in self.fields.items() if (text := field.text().strip())}

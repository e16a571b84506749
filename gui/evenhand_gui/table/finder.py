"""Finding, filtering and sorting the items of a long list."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from evenhand.model import APPRAISAL
from evenhand.wording import displayable
from evenhand_gui.state.draft import Draft
from evenhand_gui.table.arrangement import Lane, Sieve
from evenhand_gui.widgets.basics import STRETCH, Label, row

_FEWEST_ITEMS = 13
_MOST_CHOICES = 40
_MOST_PEOPLE = 24


class Finder(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.text = QLineEdit(placeholderText="Find an item…", clearButtonEnabled=True)
        self.text.setAccessibleName("Find an item, by its name or any detail")
        self.text.setMaximumWidth(300)
        self.filter, self.order = QComboBox(), QComboBox()
        self._filters: dict[str, tuple[str, str] | None] = {}
        self._orders: dict[str, Lane | None] = {}
        self._offered_for: object = None
        for chooser, name in ((self.filter, "Which items are shown"), (self.order, "Their order")):
            chooser.setAccessibleName(name)
            chooser.setMinimumWidth(190)
            chooser.setMaximumWidth(260)
            chooser.activated.connect(self.changed)
        self.count = Label(role="quiet", wrap=False)
        self.text.textChanged.connect(self.changed)
        self.setLayout(row((self.text, 2), self.filter, self.order, self.count, STRETCH))

    @property
    def sieve(self) -> Sieve:
        detail = self._filters.get(self.filter.currentText())
        order = self._orders.get(self.order.currentText())
        return Sieve(self.text.text().strip(), detail, order)

    def reset(self) -> None:
        self.blockSignals(True)
        self.text.clear()
        self.filter.setCurrentIndex(0)
        self.order.setCurrentIndex(0)
        self.blockSignals(False)

    def offer(self, draft: Draft, concealed: bool) -> None:
        self.setVisible(
            len(draft.items) >= _FEWEST_ITEMS or bool(draft.headings) or self.sieve != Sieve()
        )
        if self._offered_for == (subject := (draft.terms.get("details"), draft.people, concealed)):
            return
        self._offered_for, before = subject, self.sieve
        self._filters = {"All items": None}
        for heading, texts in draft.all_details.items():
            if heading != APPRAISAL and len(choices := set(texts.values()) - {""}) <= _MOST_CHOICES:
                self._filters |= {
                    displayable(f"{heading}: {c}"): (heading, c) for c in sorted(choices)
                }
        self._orders = {"In the order entered": None, "By name": ""}
        self._orders |= {displayable(f"By {heading}"): heading for heading in draft.headings}
        # Sorting by someone's values would show them.
        for place, person in enumerate(() if concealed else draft.people[:_MOST_PEOPLE]):
            self._orders[displayable(f"By {person.name}'s values")] = place
        for chooser, labels in ((self.filter, self._filters), (self.order, self._orders)):
            chosen = chooser.currentText()
            chooser.clear()
            chooser.addItems(list(labels))
            chooser.setCurrentText(chosen)
        self.filter.setVisible(len(self._filters) > 1)
        if self.sieve != before:
            self.changed.emit()

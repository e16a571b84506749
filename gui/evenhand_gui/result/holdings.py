"""Who has what: on cards, or for a crowd in a table, with the cards a page at a time."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from evenhand.explaining import is_a_crowd
from evenhand_gui.result.cards import Cards
from evenhand_gui.result.crowd import Roster
from evenhand_gui.state.division import Division
from evenhand_gui.widgets.basics import Label, column, framed, row, scrolling

PEOPLE_AT_ONCE = 24
_HINT = (
    "Each card uses that person's own values. To try a change, drag an item or press Enter on it."
)
_VIEWS = _, _BY_ITEM, _CARDS = "By person", "By item", "As cards, to try changes"
_NO_LIMIT = 2**24 - 1


def page_of(person: int, everyone: int) -> range:
    first = person - person % PEOPLE_AT_ONCE
    return range(first, min(first + PEOPLE_AT_ONCE, everyone))


class Holdings(QWidget):
    chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._division: Division | None = None
        self.people, self._viewer = range(0), 0
        self.cards, self.roster = Cards(), Roster()
        self.view, self.pager = QComboBox(), QComboBox()
        self.view.addItems(list(_VIEWS))
        self.view.setAccessibleName("How the result is shown")
        self.pager.setAccessibleName("Which people are shown")
        self.search = QLineEdit(
            placeholderText="Find a person or an item…", clearButtonEnabled=True
        )
        self.search.setAccessibleName("Find a person or an item")
        self._bar = framed(row(self.view, (self.search, 1), (self.pager, 1)))
        self._card_area, self._hint = scrolling(column(self.cards)), Label(_HINT, "quiet")
        self.setLayout(column(self._bar, (self.roster, 1), (self._card_area, 1), self._hint))
        for source in (self.cards, self.roster):
            source.chosen.connect(self.chosen)
        self.cards.height_needed.connect(self._fit)
        self.pager.activated.connect(lambda page: self.chosen.emit(page * PEOPLE_AT_ONCE))
        self.view.currentIndexChanged.connect(self._fill)
        self.roster.activated.connect(lambda: self.view.setCurrentText(_CARDS))
        self.search.textChanged.connect(self.roster.search)

    @property
    def _on_cards(self) -> bool:
        assert self._division is not None
        return not is_a_crowd(self._division.instance) or self.view.currentText() == _CARDS

    def _fit(self, height: int) -> None:
        """A few cards leave the rest of the room to what is below."""
        if self._division is not None:
            few = not is_a_crowd(self._division.instance)
            height += self._hint.heightForWidth(self.width()) + 8
            self.setMaximumHeight(height if few else _NO_LIMIT)

    def present(self, division: Division, viewer: int) -> None:
        self._division, count = division, len(division.draft.people)
        self._bar.setVisible(is_a_crowd(division.instance))
        self.pager.clear()
        self.pager.addItems(
            [
                f"People {first + 1} to {min(first + PEOPLE_AT_ONCE, count)} of {count:,}. "
                "The checks cover everyone."
                for first in range(0, count, PEOPLE_AT_ONCE)
            ]
        )
        self._turn_to(viewer)
        self._fill()

    def _turn_to(self, viewer: int) -> None:
        assert self._division is not None
        self._viewer, self.people = viewer, page_of(viewer, len(self._division.draft.people))
        self.pager.setCurrentIndex(viewer // PEOPLE_AT_ONCE)

    def mark(self, viewer: int) -> None:
        earlier = self.people
        self._turn_to(viewer)
        if self.people != earlier and self._on_cards:
            self._fill()
        self.cards.mark(viewer)

    def _fill(self) -> None:
        assert self._division is not None
        on_cards = self._on_cards
        self._hint.setText(_HINT if on_cards else "To try a change, double-click a person.")
        for widget in (self._card_area, self.pager):
            widget.setVisible(on_cards)
        self.roster.setVisible(not on_cards)
        self.search.setVisible(not on_cards)
        if on_cards:
            self.cards.present(self._division, self.people)
            self.cards.mark(self._viewer)
        else:
            self.setMaximumHeight(_NO_LIMIT)
            self.roster.present(self._division, self.view.currentText() == _BY_ITEM)

"""A card for each person, between which items can be moved."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial

from PySide6.QtCore import QEvent, QSize, Qt, Signal
from PySide6.QtWidgets import QGridLayout, QMenu, QWidget

from evenhand.explaining import (
    cash_labels,
    heaps_for,
    heaps_of,
    measure_of,
)
from evenhand_gui.result.card import Card
from evenhand_gui.state.division import Division
from evenhand_gui.widgets import theme
from evenhand_gui.widgets.basics import (
    caption,
    dot,
    restyle,
)

_CARD_WIDTH = 160
_MOST_IN_MENU = 40


class Cards(QWidget):
    chosen = Signal(int)
    move_requested = Signal(int, int)
    height_needed = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.cards: list[Card] = []
        self._division: Division | None = None
        self._arrangement = (0, 0, 0)
        self._grid = QGridLayout()
        self._grid.setSpacing(10)
        self.setLayout(self._grid)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._heaps = 0

    def present(self, division: Division, people: Sequence[int]) -> None:
        self._division = division
        heaps = heaps_of(division.instance)
        self._heaps = len(heaps)
        while len(self.cards) < len(people) + len(heaps):
            card = Card()
            card.chosen.connect(self.chosen)
            card.dropped.connect(self.move_requested)
            card.items.menu_requested.connect(partial(self._offer_move, card))
            self.cards.append(card)
        while len(self.cards) > len(people) + len(heaps):
            spare = self.cards.pop()
            spare.hide()
            spare.deleteLater()
        portions = [
            measure_of(division.instance).portion(division.allocation, person) for person in people
        ]
        largest = max(max(got.share, got.part or 0) for got in portions)
        # The bars share one scale, halved while everything still fits, so small parts show.
        full = Fraction(1)
        while largest * 2 < full and not measure_of(division.instance).is_against_the_best:
            full /= 2
        full = max(full, Fraction(largest))
        cash = cash_labels(division.instance, division.allocation)
        for card, person, got in zip(self.cards, people, portions, strict=False):
            card.present(division, person, got, full, cash[person])
        for card, owner in zip(self.cards[len(people) :], heaps, strict=True):
            card.present_heap(division, owner)
        self._arrange()

    def mark(self, person: int) -> None:
        for card in self.cards:
            restyle(card, "chosen", card.person == person)

    def focus_item(self, item: int) -> None:
        assert self._division is not None
        item_of, owner = self._division.instance.item_of, self._division.allocation.owners[item]
        for card in self.cards:
            if card.person == owner:
                rows = item_of[list(card.items.held)].tolist()
                card.items.setCurrentRow(rows.index(item_of[item]))
                card.items.setFocus()

    def _arrange(self) -> None:
        """The heaps get a low row of their own, so that people's lists keep the height."""
        people = len(self.cards) - self._heaps
        across = max(1, min(people, (self.width() + 10) // (_CARD_WIDTH + 10)))
        rows = -(-people // across)
        across = -(-people // rows) if rows else 1
        if self._arrangement != (across, people, self._heaps):
            self._arrangement = across, people, self._heaps
            for place, card in enumerate(self.cards):
                self._grid.removeWidget(card)
                if place < people:
                    self._grid.addWidget(card, *divmod(place, across))
                else:
                    self._grid.addWidget(card, rows + place - people, 0, 1, across)
            for index in range(self._grid.columnCount()):
                self._grid.setColumnStretch(index, int(index < across))
            for index in range(self._grid.rowCount()):
                self._grid.setRowStretch(index, int(index < rows))

    def minimumSizeHint(self) -> QSize:
        return QSize(_CARD_WIDTH, super().minimumSizeHint().height())

    def event(self, event: QEvent) -> bool:
        handled = super().event(event)
        if event.type() == QEvent.Type.Resize:
            self._arrange()
        elif event.type() == QEvent.Type.LayoutRequest:
            self.height_needed.emit(self.sizeHint().height() + 2)
        return handled

    def _offer_move(self, card: Card) -> None:
        if self._division is None or card.items.currentRow() < 0:
            return
        item = card.items.held[card.items.currentRow()]
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        others = [
            entry for entry in enumerate(self._division.draft.people) if entry[0] != card.person
        ]
        if len(others) > _MOST_IN_MENU:
            others.sort(key=lambda entry: entry[1].name.casefold())
        for start in range(0, len(others), _MOST_IN_MENU):
            group = others[start : start + _MOST_IN_MENU]
            span = f"{caption(group[0][1].name)} to {caption(group[-1][1].name)}"
            holder = menu if len(others) <= _MOST_IN_MENU else menu.addMenu(span)
            for position, person in group:
                action = holder.addAction(
                    dot(theme.current().person(person.id)), f"Give to {caption(person.name)}"
                )
                action.triggered.connect(
                    lambda _=False, to=position: self.move_requested.emit(item, to)
                )
        instance = self._division.instance
        for heap, words in heaps_for(instance, instance.items[instance.item_of[item]]).items():
            if heap != card.person:
                offer = menu.addAction(caption(words))
                offer.triggered.connect(lambda _=False, to=heap: self.move_requested.emit(item, to))
        corner = card.items.visualItemRect(card.items.currentItem()).bottomLeft()
        if menu.actions():
            menu.popup(card.items.viewport().mapToGlobal(corner))
            menu.setActiveAction(menu.actions()[0])

"""A card for each person, between which items can be moved."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import partial

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import (
    QDragEnterEvent,
    QDragLeaveEvent,
    QDropEvent,
    QIcon,
    QMouseEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QFrame, QGridLayout, QMenu, QWidget

from evenhand.explaining import (
    HEAPS,
    Portion,
    cash_labels,
    heaps_of,
    measures_against_the_best,
    portion,
)
from evenhand.model import POOL, SOLD, Instance, fund
from evenhand.wording import counted, format_number, format_percent, grouped
from evenhand_gui.result.item_list import ITEM_TYPE, ItemList
from evenhand_gui.state.division import Division
from evenhand_gui.widgets import theme
from evenhand_gui.widgets.basics import (
    Label,
    button,
    caption,
    column,
    dot,
    restyle,
    row,
    scaled_font,
    tooltip,
    yield_width,
)
from evenhand_gui.widgets.canvas import Canvas, Pen

_CARD_WIDTH = 160
_IN_TABLE_ORDER = 8
_MOST_IN_MENU = 40


def _share_bar(
    part: Fraction, share: Fraction | None, full: Fraction, identity: int, pen: Pen, width: float
) -> float:
    pen.box(QRectF(0, 4, width, 9), pen.theme.raised)
    pen.box(QRectF(0, 4, width * float(part / full), 9), pen.theme.ink(identity))
    if share is not None:
        mark = width * float(share / full)
        pen.line(QPointF(mark, 0), QPointF(mark, 17), pen.theme.text, 2)
    return 17


class Card(QFrame):
    chosen = Signal(int)
    dropped = Signal(int, int)

    def __init__(self) -> None:
        super().__init__()
        self.person = 0
        self._shown: tuple[Portion, Fraction, int] | None = None
        self._instance: Instance | None = None
        self.setProperty("role", "card")
        self.setAcceptDrops(True)
        self.name = button("", self._choose, "name")
        self.name.setFont(scaled_font(1.15, bold=True))
        yield_width(self.name)
        self._count = Label(role="quiet", wrap=False)
        self._bar = Canvas("Part of the total, against the share")
        self.summary = Label(role="quiet", scale=0.93, wrap=False)
        self._summary = ""
        yield_width(self.summary)
        self.cash = Label(bold=True, wrap=False)
        yield_width(self.cash)
        self.items = ItemList()
        self.items.pressed.connect(self._choose)
        self.setLayout(
            column(
                row((self.name, 1), self._count),
                self._bar,
                self.summary,
                self.cash,
                (self.items, 1),
                gap=4,
                margin=10,
            )
        )

    def _choose(self) -> None:
        if self.person >= 0:
            self.chosen.emit(self.person)

    def present_heap(self, division: Division, owner: int) -> None:
        """The items that nobody keeps."""
        instance, owners = division.instance, division.allocation.owners
        self.person, self.items.held = owner, tuple(division.copies_held(owner))
        names = [instance.items[item] for item in instance.item_of[owners == owner].tolist()]
        self._shown = None
        self.name.setIcon(QIcon())
        for widget in (self, self.name):
            widget.setAccessibleName(HEAPS[owner])
        self.name.setText(HEAPS[owner])
        self.name.setToolTip("")
        self._count.setText(counted(len(names), "item") if names else "Drag an item here")
        self._bar.hide()
        self.summary.hide()
        self.items.setVisible(bool(names))
        money = instance.money if owner == SOLD and self.items.held else None
        self._show_cash(
            f"Brings {money.format(fund(instance, owners) - money.cash)}" if money else ""
        )
        self.items.worth = lambda _: ""
        self.items.fill(grouped(names), HEAPS[owner])

    def _show_cash(self, text: str) -> None:
        self.cash.setText(text)
        self.cash.setVisible(bool(text))

    def present(
        self, division: Division, person: int, got: Portion, full: Fraction, cash: str
    ) -> None:
        self._show_cash(cash[:1].upper() + cash[1:])
        self._bar.setVisible(got.part is not None)
        self.summary.show()
        self.items.show()
        identity, goods = division.draft.people[person].id, division.draft.kind == "goods"
        self.person, is_same = person, self._instance is division.instance
        is_same &= self._shown == (got, full, identity)
        if is_same and (division.allocation.owners[list(self.items.held)] == person).all():
            return
        self._instance = division.instance
        names = self._hold(division, person, got)
        against_best = measures_against_the_best(division.instance)
        if got.part is None:
            self._summary = f"Share {format_percent(got.share)}"
        elif against_best:
            self._summary = f"{format_percent(got.part)} of their favourites"
        else:
            verb = "In all" if cash else "Gets" if goods else "Does"
            part, share = format_percent(got.part), format_percent(got.share)
            self._summary = f"{verb} {part} · share {share}"
        self._shown = got, full, identity
        self.name.setAccessibleName(got.name)
        self.name.setToolTip(tooltip(f"See the division through the eyes of {got.name}"))
        self.name.setIcon(dot(theme.current().person(identity)))
        self.setAccessibleName(got.text)
        self.summary.setToolTip(tooltip(got.text))
        self._count.setText(
            counted(len(division.allocation.bundle(person)), "item" if goods else "chore")
        )
        self._fit_name()
        mark = None if against_best else got.share
        self._bar.set_drawing(
            partial(_share_bar, got.part or Fraction(0), mark, full, identity), got.text
        )
        self.items.fill(names, f"Items of {got.name}")

    def _hold(self, division: Division, person: int, got: Portion) -> list[str]:
        """A long list has its dearest items first. Returns the rows' names."""
        instance, held = division.instance, division.copies_held(person)
        items, counts = instance.item_of[held].tolist(), Counter(division.allocation.bundle(person))
        order = list(range(len(held)))
        if len(held) > _IN_TABLE_ORDER:
            sizes = [abs(int(instance.scaled[person, item])) * counts[item] for item in items]
            order.sort(key=sizes.__getitem__, reverse=True)
        shown = instance.money.format if instance.money else format_number

        def worth(row: int) -> str:
            item = items[order[row]]
            return shown(instance.value(person, [item]) * counts[item])

        self.items.held, self.items.worth = tuple(held[row] for row in order), worth
        return [got.items[row] for row in order]

    def _fit_name(self) -> None:
        if self._shown is not None:
            room = self.width() - self._count.sizeHint().width() - 56
            name = self.name.fontMetrics().elidedText(
                self._shown[0].name, Qt.TextElideMode.ElideRight, room
            )
            self.name.setText(caption(name, 200))
            # On a narrow card, the tick on the bar is left to show the share.
            fits = self.summary.fontMetrics().horizontalAdvance(self._summary) <= self.width() - 22
            self.summary.setText(self._summary if fits else self._summary.partition(" · ")[0])

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_name()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._choose()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if event.mimeData().hasFormat(ITEM_TYPE):
            event.acceptProposedAction()
            restyle(self, "target", True)

    def dragLeaveEvent(self, event: QDragLeaveEvent) -> None:
        restyle(self, "target", False)

    def dropEvent(self, event: QDropEvent) -> None:
        restyle(self, "target", False)
        event.acceptProposedAction()
        self.dropped.emit(int(bytes(event.mimeData().data(ITEM_TYPE).data())), self.person)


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
        portions = [portion(division.instance, division.allocation, person) for person in people]
        largest = max(max(got.share, got.part or 0) for got in portions)
        # The bars share one scale, halved while everything still fits, so small parts show.
        full = Fraction(1)
        while largest * 2 < full and not measures_against_the_best(division.instance):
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
        money, name = instance.money, instance.items[instance.item_of[item]]
        if instance.leftovers and card.person != POOL:
            leaving = menu.addAction("Leave it over")
            leaving.triggered.connect(lambda: self.move_requested.emit(item, POOL))
        if money and name in money.sale_prices and card.person != SOLD:
            sale = menu.addAction(f"Sell for {caption(money.format(money.sale_prices[name]))}")
            sale.triggered.connect(lambda: self.move_requested.emit(item, SOLD))
        corner = card.items.visualItemRect(card.items.currentItem()).bottomLeft()
        if menu.actions():
            menu.popup(card.items.viewport().mapToGlobal(corner))
            menu.setActiveAction(menu.actions()[0])

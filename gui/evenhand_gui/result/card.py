"""One person's items, cash and part of the total."""

from collections import Counter
from fractions import Fraction
from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QDragEnterEvent,
    QDragLeaveEvent,
    QDropEvent,
    QIcon,
    QMouseEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QFrame

from evenhand.explaining import (
    HEAPS,
    Portion,
    heap_note,
    measure_of,
)
from evenhand.model import Instance, value_format
from evenhand.wording import counted, format_percent, grouped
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

_IN_TABLE_ORDER = 8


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
        count = counted(len(names), "item") if names else "Drag an item here"
        self._count.setText(heap_note(instance, division.allocation, owner) or count)
        self._count.show()
        self._bar.hide()
        self.summary.hide()
        self.items.setVisible(bool(names))
        self._show_cash("")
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
        against_best = measure_of(division.instance).is_against_the_best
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
        shown = value_format(instance.money)

        def worth(row: int) -> str:
            item = items[order[row]]
            return shown(instance.value(person, [item]) * counts[item])

        self.items.held, self.items.worth = tuple(held[row] for row in order), worth
        return [got.items[row] for row in order]

    def _fit_name(self) -> None:
        if self._shown is not None:
            name, room, metrics = self._shown[0].name, self.width() - 56, self.name.fontMetrics()
            # The list shows the items, so their count gives way to a long name.
            beside = room - self._count.sizeHint().width()
            self._count.setVisible(has_room := metrics.horizontalAdvance(name) <= beside)
            name = name if has_room else metrics.elidedText(name, Qt.TextElideMode.ElideRight, room)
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

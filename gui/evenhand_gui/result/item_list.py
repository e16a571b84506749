"""The items on a card, each with its worth to the holder."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QByteArray, QMimeData, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QDrag, QHelpEvent, QKeyEvent, QPainter
from PySide6.QtWidgets import (
    QAbstractItemView,
    QListWidget,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QToolTip,
)

from evenhand.wording import displayable
from evenhand_gui.table.model import Index
from evenhand_gui.widgets import theme
from evenhand_gui.widgets.basics import tooltip
from evenhand_gui.widgets.canvas import LEFT, RIGHT

ITEM_TYPE = "application/x-evenhand-item"
_FEWEST_ROWS, _MOST_ROWS = 3, 60
_NARROWEST = 0.75


def item_data(item: int) -> QMimeData:
    data = QMimeData()
    data.setData(ITEM_TYPE, QByteArray(str(item).encode()))
    return data


class _WithWorth(QStyledItemDelegate):
    def __init__(self, items: "ItemList") -> None:
        super().__init__(items)
        self._items = items

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        colours = theme.current()
        metrics = option.fontMetrics
        worth = self._items.worth(index.row())
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, QColor(colours.marked))
        box = option.rect.adjusted(2, 0, -2, 0)
        room = box.width() - (metrics.horizontalAdvance(worth) + 6 if worth else 0)
        painter.setPen(QColor(colours.text))
        # A name that nearly fits is narrowed, since a cut one may be anything.
        narrowing = max(_NARROWEST, min(1, room / (metrics.horizontalAdvance(index.data()) + 2)))
        name = metrics.elidedText(index.data(), Qt.TextElideMode.ElideMiddle, int(room / narrowing))
        painter.save()
        painter.translate(box.topLeft())
        painter.scale(narrowing, 1)
        painter.drawText(QRectF(0, 0, room / narrowing + 2, box.height()), LEFT, name)
        painter.restore()
        painter.setPen(QColor(colours.quiet))
        painter.drawText(box, RIGHT, worth)

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(1, self._items.row_height)

    def helpEvent(
        self, event: QHelpEvent, view: QAbstractItemView, option: QStyleOptionViewItem, index: Index
    ) -> bool:
        text = f"{index.data()} {self._items.worth(index.row())}" if index.isValid() else ""
        QToolTip.showText(event.globalPos(), tooltip(text), view)
        return True


class ItemList(QListWidget):
    """`held` has, for each row, the position of one copy in the allocation's owners."""

    menu_requested = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.held: tuple[int, ...] = ()
        self.worth: Callable[[int], str] = lambda _: ""
        self.row_height = self.fontMetrics().height() + 4
        self.setItemDelegate(_WithWorth(self))
        self.setProperty("role", "bare")
        self.setDragEnabled(True)
        self.setUniformItemSizes(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(self.menu_requested)
        self.itemDoubleClicked.connect(self.menu_requested)

    def startDrag(self, actions: Qt.DropAction) -> None:
        drag = QDrag(self)
        drag.setMimeData(item_data(self.held[self.currentRow()]))
        drag.setPixmap(self.viewport().grab(self.visualItemRect(self.currentItem())))
        drag.exec(Qt.DropAction.MoveAction)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self.menu_requested.emit()
        else:
            super().keyPressEvent(event)

    def fill(self, names: Sequence[str], spoken: str) -> None:
        self.setAccessibleName(spoken)
        self.clear()
        self.addItems(list(map(displayable, names)))
        self.setMinimumHeight(max(1, min(len(names), _FEWEST_ROWS)) * self.row_height + 4)
        self.updateGeometry()

    def sizeHint(self) -> QSize:
        return QSize(100, max(1, min(self.count(), _MOST_ROWS)) * self.row_height + 4)

    def minimumSizeHint(self) -> QSize:
        """Qt's own leaves room for a scroll bar, which a list of one or two never needs."""
        return QSize(1, self.minimumHeight())

"""The result for very many people: a table to search, and a chart of their choices."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QRectF, Qt, Signal
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from evenhand.explaining import best_choices, holders_by_item
from evenhand.wording import displayable, format_percent, grouped
from evenhand_gui.state.division import Division
from evenhand_gui.table.model import Index
from evenhand_gui.widgets.basics import tooltip
from evenhand_gui.widgets.canvas import Pen

_ROOT = QModelIndex()
_LONGEST_SHOWN = 600
_MOST_WRAPPED = 100
Row = tuple[str, int, str]


def draw_choices(counts: Mapping[str, int], pen: Pen, width: float) -> float:
    top, em = pen.heading("The best that each person got", width), pen.em
    everyone = sum(counts.values())
    for place, (label, count) in enumerate(counts.items(), 1):
        figure = f"{label}: {count:,} ({format_percent(Fraction(count, everyone))})"
        pen.text(QRectF(0, top, width, 1.3 * em), figure)
        bar = QRectF(0, top + 1.3 * em, width, 0.9 * em)
        pen.box(bar, pen.theme.raised)
        bar.setWidth(max(3, width * count / everyone))
        if count:
            pen.box(bar, pen.theme.warning if place == len(counts) else pen.theme.accent)
        top += 2.8 * em
    return top


def _rows(division: Division, by_item: bool) -> list[Row]:
    instance, allocation = division.instance, division.allocation
    if by_item:
        taken = allocation.counts.sum(axis=0).tolist()
        holders = map(", ".join, holders_by_item(instance, allocation))
        labels = map(division.draft.label, range(len(taken)))
        return list(zip(labels, taken, holders, strict=True))
    bundles = (", ".join(grouped(items)) for items in allocation.bundles.values())
    ranks = best_choices(instance, allocation).tolist()
    return list(zip(instance.agents, ranks, bundles, strict=True))


class _RosterModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.headings: tuple[str, ...] = ()
        self.rows: list[Row] = []
        # The positions of the rows that match the search, in the order shown.
        self.shown: list[int] = []
        self.sought, self._order = "", (-1, False)

    def arrange(self) -> None:
        self.beginResetModel()
        sought, (column, backwards) = self.sought.casefold(), self._order
        self.shown = [
            place
            for place, (name, _, others) in enumerate(self.rows)
            if sought in name.casefold() or sought in others.casefold()
        ]
        if column >= 0:
            self.shown.sort(key=lambda place: self.rows[place][column], reverse=backwards)
        self.endResetModel()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._order = column, order == Qt.SortOrder.DescendingOrder
        self.arrange()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self.shown)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self.headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        across = orientation == Qt.Orientation.Horizontal
        return self.headings[section] if across and role == Qt.ItemDataRole.DisplayRole else None

    def data(self, index: Index, role: int = 0) -> Any:
        if role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole):
            return None
        text = str(self.rows[self.shown[index.row()]][index.column()] or "–")
        text = text if len(text) <= _LONGEST_SHOWN else f"{text[:_LONGEST_SHOWN]}…"
        return displayable(text) if role == Qt.ItemDataRole.DisplayRole else tooltip(text)


class Roster(QTableView):
    """Who has what, by person or by item."""

    chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._model, self._by_item = _RosterModel(), False
        self.setModel(self._model)
        self.setAccessibleName("Who has what")
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        header = self.horizontalHeader()
        header.setStretchLastSection(True)
        header.setHighlightSections(False)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)
        self.selectionModel().currentRowChanged.connect(self._choose)

    def present(self, division: Division, by_item: bool) -> None:
        verb = "Gets" if division.draft.kind == "goods" else "Does"
        self._by_item, self._model.rows = by_item, _rows(division, by_item)
        self._model.headings = (
            ("Item", "Given out", "Goes to") if by_item else ("Person", "Best choice", verb)
        )
        self._model.arrange()
        longest = max((str(row[0]) for row in self._model.rows), key=len, default="")
        self.setColumnWidth(
            0, min(max(170, self.fontMetrics().horizontalAdvance(longest) + 24), 320)
        )
        self.setColumnWidth(1, 110)
        wraps = len(self._model.rows) <= _MOST_WRAPPED
        self.setWordWrap(wraps)
        mode = QHeaderView.ResizeMode.ResizeToContents if wraps else QHeaderView.ResizeMode.Fixed
        self.verticalHeader().setSectionResizeMode(mode)

    def search(self, text: str) -> None:
        self._model.sought = text.strip()
        self._model.arrange()
        self.selectRow(0)

    def _choose(self, index: QModelIndex) -> None:
        if index.isValid() and not self._by_item:
            self.chosen.emit(self._model.shown[index.row()])

"""The draft as a Qt table."""

from collections.abc import Collection, Mapping
from fractions import Fraction
from functools import cache
from typing import Any

import attrs
from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QApplication

from evenhand.model import APPRAISAL, Money, value_format
from evenhand.wording import displayable, format_percent
from evenhand_gui.state import edits
from evenhand_gui.state.draft import SHARE, Draft
from evenhand_gui.state.project import Project
from evenhand_gui.table.arrangement import TOTAL, Arrangement, Cell, Lane, Sieve
from evenhand_gui.table.blocks import tidy
from evenhand_gui.widgets import theme
from evenhand_gui.widgets.basics import dot, tooltip

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
# Qt asks for every role of every cell, and looking up an enum's member each time is slow.
_DISPLAY, _EDIT, _TIP, _BACKGROUND, _FOREGROUND, _ALIGN, _ICON, _SPOKEN = (
    getattr(Qt.ItemDataRole, f"{name}Role").value
    for name in [
        "Display",
        "Edit",
        "ToolTip",
        "Background",
        "Foreground",
        "TextAlignment",
        "Decoration",
        "AccessibleText",
    ]
)
_HEADER_ROLES = frozenset((_DISPLAY, _EDIT, _TIP, _ICON))
_FONT = Qt.ItemDataRole.FontRole.value
_RIGHT = (Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter).value
_FIXED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _FIXED | Qt.ItemFlag.ItemIsEditable
_HORIZONTAL = Qt.Orientation.Horizontal
_HEAT, _SHADES = 0.38, 100
# A cell's flags are kept with its roles, under a key that is no role.
_FLAGS = -1
_MOST_KEPT = 2500


@cache
def _shade(surface: str, colour: str, step: int) -> QColor:
    return theme.blend(QColor(surface), QColor(colour), _HEAT * step / _SHADES)


def _retyped(old: Draft, new: Draft) -> list[int] | None:
    """Whose values changed, if nothing else did."""
    rest = (field.name for field in attrs.fields(Draft) if field.name not in ("typed", "people"))
    if old.people != new.people or any(getattr(old, n) is not getattr(new, n) for n in rest):
        return None
    return [
        place
        for place, person in enumerate(new.people)
        if old.typed.get(person.id) != new.typed.get(person.id)
    ]


class ValuesModel(QAbstractTableModel):
    """`renamed` is for changes to the headers that could change their widths."""

    renamed = Signal()

    def __init__(self, project: Project, parent: QObject, *, editable: bool = True) -> None:
        super().__init__(parent)
        self.project = project
        self.draft: Draft = project.draft
        self.shaded = True
        self._editable = editable
        self._cells: dict[tuple[int, int], dict[int, Any]] = {}
        self._headings: dict[int, str] = {}
        # Kept through edits, so that a row does not jump away as it is typed into.
        self._shown_ids: list[int] | None = None
        self.arrangement = Arrangement.of(self.draft, False, None)
        project.changed.connect(self._follow)

    @property
    def concealed(self) -> bool:
        return self.project.concealed

    def arrange(self, down: bool, sieve: Sieve) -> None:
        self._shown_ids = None if sieve == Sieve() else sieve.apply(self.draft)
        self._reset(self.draft, Arrangement.of(self.draft, down, self._shown_ids))

    def _reset(self, draft: Draft, arrangement: Arrangement) -> None:
        self.beginResetModel()
        self.draft, self.arrangement, self._cells, self._headings = draft, arrangement, {}, {}
        self.endResetModel()

    def _follow(self) -> None:
        new, old, before = self.project.draft, self.draft, self.arrangement
        if new is old:
            return
        if self._shown_ids is not None and len(new.items) > len(old.items):
            known = {*self._shown_ids, *(item.id for item in old.items)}
            self._shown_ids += [item.id for item in new.items if item.id not in known]
        after = Arrangement.of(new, before.down, self._shown_ids)
        if (after.lanes, after.lines) != (before.lanes, before.lines):
            self._reset(new, after)
            return
        self.draft, self.arrangement = new, after
        self.redraw(_retyped(old, new))
        if new.items is not old.items or new.terms is not old.terms:
            self.headerDataChanged.emit(self.items_run, 0, after.lines - 1)
        if (new.people, new.terms) != (old.people, old.terms) or new.items is not old.items:
            self.renamed.emit()

    def redraw(self, retyped: Collection[int] | None = None) -> None:
        """If only some people's values were `retyped`, everyone else is left as they are."""
        if not self.draft.people:
            self._cells = {}
            return
        shown = self.arrangement
        lanes = list(map(shown.place_of, retyped)) if retyped else [0, shown.lanes - 1]
        first, last = min(lanes), max(lanes)
        self._cells = {
            key: cell
            for key, cell in self._cells.items()
            if not first <= shown.turned(*key)[0] <= last
        }
        for person in retyped or range(len(self.draft.people)):
            self._headings.pop(person, None)
        self.dataChanged.emit(
            self.index(*shown.turned(first, 0)), self.index(*shown.turned(last, shown.lines - 1))
        )
        self.headerDataChanged.emit(self.people_run, first, last)

    @property
    def items_run(self) -> Qt.Orientation:
        return Qt.Orientation.Vertical if self.arrangement.down else _HORIZONTAL

    @property
    def people_run(self) -> Qt.Orientation:
        return _HORIZONTAL if self.arrangement.down else Qt.Orientation.Vertical

    def rowCount(self, parent: Index = _ROOT) -> int:
        return self.arrangement.lines if self.arrangement.down else self.arrangement.lanes

    def columnCount(self, parent: Index = _ROOT) -> int:
        return self.arrangement.lanes if self.arrangement.down else self.arrangement.lines

    def cell(self, index: Index) -> Cell:
        shown = self.arrangement
        place, line = shown.turned(max(0, index.row()), max(0, index.column()))
        return Cell(shown.lane_at(place), shown.item_at(line))

    def index_of(self, lane: Lane, item: int) -> QModelIndex:
        shown = self.arrangement
        return self.index(*shown.turned(shown.place_of(lane), shown.line_of(item) or 0))

    def is_open(self, lane: Lane, item: int) -> bool:
        """Whether a cell can be read and typed into."""
        if isinstance(lane, str):
            return item >= 0
        return item == SHARE or (item >= 0 and not self.concealed)

    def flags(self, index: Index) -> Qt.ItemFlag:
        if (flags := self._described(index).get(_FLAGS)) is None:
            is_open = self._editable and self.is_open(*self.cell(index))
            flags = self._described(index)[_FLAGS] = _EDITABLE if is_open else _FIXED
        return flags

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if role not in _HEADER_ROLES:
            return None
        if orientation == self.items_run:
            if role == _ICON:
                return None
            if (item := self.arrangement.item_at(section)) < 0:
                return "Share" if item == SHARE else "Total"
            name = self.draft.items[item].name if role == _EDIT else self.draft.label(item)
            return (
                tooltip(f"{name}. {self.about(item)}".strip(". "))
                if role == _TIP
                else displayable(name)
            )
        if section >= self.arrangement.lanes:
            return None
        lane = self.arrangement.lane_at(section)
        name = lane if isinstance(lane, str) else self.draft.people[lane].name
        if role == _ICON:
            return (
                None
                if isinstance(lane, str)
                else dot(theme.current().person(self.draft.people[lane].id))
            )
        if role == _DISPLAY and self.arrangement.down and isinstance(lane, int):
            if lane not in self._headings:
                self._headings[lane] = displayable(
                    f"{name}\n{self._total(lane) or 'No values yet'}"
                )
            return self._headings[lane]
        return tooltip(name) if role == _TIP else name

    def _total(self, person: int) -> str:
        draft = self.draft
        if not draft.has_answered(person):
            return ""
        total = (value_format(draft.money))(draft.total_and_largest(person)[0])
        return "•••" if self.concealed else f"Total {total}" if self.arrangement.down else total

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        return (self._cells.get((index.row(), index.column())) or self._described(index)).get(role)

    def look(self, index: Index) -> tuple[str, Any, Any, Any, Any]:
        """A cell's text, and its colour, background, alignment and font, or None for the usual."""
        role = self._described(index).get
        return role(_DISPLAY, ""), role(_FOREGROUND), role(_BACKGROUND), role(_ALIGN), role(_FONT)

    def _described(self, index: Index) -> dict[int, Any]:
        key = index.row(), index.column()
        if key not in self._cells:
            if len(self._cells) > _MOST_KEPT:
                self._cells.clear()
            self._cells[key] = self._describe(*self.cell(index))
        return self._cells[key]

    def text(self, lane: Lane, item: int) -> str:
        if isinstance(lane, str):
            return self.draft.details(item).get(lane, "") if item >= 0 else ""
        return self.draft.people[lane].share if item == SHARE else self.draft.text(lane, item)

    def _describe(self, lane: Lane, item: int) -> dict[int, Any]:
        colours = theme.current()
        if isinstance(lane, str):
            return self._detail(lane, item)
        if item == TOTAL:
            total = self._total(lane) or "0" * (not self.concealed)
            quiet = {_BACKGROUND: QColor(colours.window), _FOREGROUND: QColor(colours.quiet)}
            return {_DISPLAY: total, _EDIT: total, _ALIGN: _RIGHT, **quiet}
        if item >= 0 and self.concealed:
            return {
                _DISPLAY: "•••" * self.draft.has_answered(lane),
                _ALIGN: _RIGHT,
                _SPOKEN: "hidden",
            }
        text = self.text(lane, item)
        cell: dict[int, Any] = {_DISPLAY: text, _EDIT: text, _ALIGN: _RIGHT}
        number = self.draft.weight(lane) if item == SHARE else self.draft.reading(lane, item)
        if isinstance(number, str):
            tint = theme.blend(QColor(colours.surface), QColor(colours.bad), 0.16 if text else 0.06)
            cell |= {_DISPLAY: f"⚠ {text}", _BACKGROUND: tint, _FOREGROUND: QColor(colours.bad)}
        elif item >= 0:
            cell |= self._value(lane, item, text, number)
        elif text != (percent := format_percent(number / self.draft.total_weight)):
            cell[_DISPLAY] = f"{text}  ({percent})"
        if rule := self.rule(lane, item):
            cell[_DISPLAY] = f"{rule[0]} {cell[_DISPLAY]}"
        if isinstance(number, str) or rule:
            remark = self.remark(lane, item)
            cell |= {_TIP: tooltip(remark), _SPOKEN: f"{text}. {remark}"}
        return cell

    def _detail(self, heading: str, item: int) -> dict[int, Any]:
        text, money = self.text(heading, item), self.draft.money
        cell = {
            _DISPLAY: displayable(text),
            _EDIT: text,
            _TIP: tooltip(text),
            _FOREGROUND: QColor(theme.current().quiet),
        }
        if heading == APPRAISAL and text and isinstance(number := self.draft.value(text), Fraction):
            cell |= {_DISPLAY: (money or Money()).format(number), _ALIGN: _RIGHT}
        return cell

    def _value(self, person: int, item: int, text: str, number: Fraction) -> dict[int, Any]:
        draft, colours, cell = self.draft, theme.current(), dict[int, Any]()
        if draft.money and not text and draft.appraisal(item):
            font = QFont(QApplication.font())
            font.setItalic(True)
            cell |= {_FONT: font, _TIP: "The appraised value, since this cell is empty."}
            return cell | {_DISPLAY: draft.money.format(number), _FOREGROUND: QColor(colours.quiet)}
        if draft.money and text and (number * 100).denominator == 1:
            cell[_DISPLAY] = draft.money.format(number)
        if number > 0 and self.shaded:
            largest = draft.total_and_largest(person)[1]
            step = (
                _SHADES
                * number.numerator
                * largest.denominator
                // (number.denominator * largest.numerator)
            )
            colour = colours.accent if draft.kind == "goods" else colours.warning
            cell[_BACKGROUND] = _shade(colours.surface, colour, step)
        return cell

    def about(self, item: int) -> str:
        return " · ".join(
            f"{heading}: {text}" for heading, text in self.draft.details(item).items()
        )

    def rule(self, lane: Lane, item: int) -> tuple[str, str] | None:
        """A rule on a cell, as a sign and a sentence."""
        if isinstance(lane, str) or item < 0:
            return None
        who, what = self.draft.people[lane], self.draft.items[item]
        if self.draft.is_promised(lane, item):
            return "★", f"{what.name} is promised to {who.name}."
        if (who.id, what.id) in self.draft.forbidden:
            return "⊘", f"{who.name} may not have {what.name}."
        return None

    def remark(self, lane: Lane, item: int) -> str:
        """What is wrong with a cell, or else the rule on it."""
        if isinstance(lane, str) or not self.is_open(lane, item):
            return ""
        if problem := self.draft.cell_problem(lane, item):
            return f"⚠ {problem.text}"
        return " ".join(self.rule(lane, item) or ())

    def setData(self, index: Index, value: Any, role: int = _EDIT) -> bool:
        if str(value).strip() != self.data(index, _EDIT):
            self.project.edit(typed_into(self.draft, {self.cell(index): str(value)}), "typing")
        return True


def typed_into(draft: Draft, cells: Mapping[Cell, str]) -> Draft:
    values = {(lane, item): tidy(t) for (lane, item), t in cells.items() if isinstance(lane, int)}
    details = {
        (lane, item): tidy(text) if lane == APPRAISAL else text
        for (lane, item), text in cells.items()
        if isinstance(lane, str) and item >= 0
    }
    draft = edits.set_cells(draft, values) if values else draft
    return edits.set_details(draft, details) if details else draft

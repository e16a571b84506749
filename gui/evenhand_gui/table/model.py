"""The draft as a Qt table: a row per person; columns for the share, each item, and the total."""

from fractions import Fraction
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor

from evenhand.wording import format_number, format_percent
from evenhand_gui.state import edits
from evenhand_gui.state.draft import SHARE, Draft
from evenhand_gui.state.project import Project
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
_RIGHT = (Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter).value
_FIXED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _FIXED | Qt.ItemFlag.ItemIsEditable
_HORIZONTAL = Qt.Orientation.Horizontal
_HEAT = 0.38


def item_of(column: int) -> int:
    """The item in a column; column 0 gives SHARE."""
    return column + SHARE


def column_of(item: int) -> int:
    return item - SHARE


class ValuesModel(QAbstractTableModel):
    def __init__(self, project: Project, parent: QObject, *, editable: bool = True) -> None:
        super().__init__(parent)
        self.project = project
        self.draft: Draft = project.draft
        self.shaded = True
        self._editable = editable
        self._cells: dict[tuple[int, int], dict[int, Any]] = {}
        project.changed.connect(self._follow)

    @property
    def concealed(self) -> bool:
        return self.project.concealed

    def _follow(self) -> None:
        new, old = self.project.draft, self.draft
        if new is old:
            return
        if (len(new.people), len(new.items)) == (len(old.people), len(old.items)):
            self.draft = new
            self.redraw()
        else:
            self.beginResetModel()
            self.draft, self._cells = new, {}
            self.endResetModel()
        if new.people and new.people != old.people:
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, len(new.people) - 1)
        if new.items is not old.items or new.terms is not old.terms:
            self.headerDataChanged.emit(_HORIZONTAL, 0, self.columnCount() - 1)

    def redraw(self) -> None:
        self._cells = {}
        if self.draft.people:
            last = self.index(self.rowCount() - 1, self.columnCount() - 1)
            self.dataChanged.emit(self.index(0, 0), last)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self.draft.people)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self.draft.items) + 2

    def is_item(self, column: int) -> bool:
        return 0 < column <= len(self.draft.items)

    def flags(self, index: Index) -> Qt.ItemFlag:
        column = index.column()
        if self._editable and (column == 0 or (self.is_item(column) and not self.concealed)):
            return _EDITABLE
        return _FIXED

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if role not in (_DISPLAY, _EDIT, _TIP, _ICON):
            return None
        if orientation != _HORIZONTAL:
            person = self.draft.people[section]
            if role == _ICON:
                return dot(theme.current().person(person.id))
            name = person.name
        elif role == _ICON:
            return None
        elif self.is_item(section):
            item = item_of(section)
            name = self.draft.items[item].name if role == _EDIT else self.draft.label(item)
            name += f". {self.about(item)}" if role == _TIP and self.about(item) else ""
        else:
            name = "Total" if section else "Share"
        return tooltip(name) if role == _TIP else name

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        key = index.row(), index.column()
        if key not in self._cells:
            if len(self._cells) > 20_000:
                self._cells.clear()
            self._cells[key] = self._describe(*key)
        return self._cells[key].get(role)

    def _describe(self, person: int, column: int) -> dict[int, Any]:
        draft, colours, item = self.draft, theme.current(), item_of(column)
        if column and self.concealed:
            filled = any(draft.total_and_largest(person))
            return {_DISPLAY: "•••" if filled else "", _ALIGN: _RIGHT, _SPOKEN: "hidden"}
        if column and not self.is_item(column):
            total = (draft.money.format if draft.money else format_number)(
                draft.total_and_largest(person)[0]
            )
            quiet = {_BACKGROUND: QColor(colours.window), _FOREGROUND: QColor(colours.quiet)}
            return {_DISPLAY: total, _EDIT: total, _ALIGN: _RIGHT, **quiet}
        text = draft.text(person, item) if column else draft.people[person].share
        cell: dict[int, Any] = {_DISPLAY: text, _EDIT: text, _ALIGN: _RIGHT}
        number = draft.reading(person, item) if column else draft.weight(person)
        if isinstance(number, str):
            tint = theme.blend(QColor(colours.surface), QColor(colours.bad), 0.16 if text else 0.06)
            cell |= {_DISPLAY: f"⚠ {text}", _BACKGROUND: tint, _FOREGROUND: QColor(colours.bad)}
        elif not column and text != (percent := format_percent(number / draft.total_weight)):
            cell[_DISPLAY] = f"{text}  ({percent})"
        elif column and number > 0 and self.shaded:
            heat = float(number / Fraction(draft.total_and_largest(person)[1]))
            colour = QColor(colours.accent if draft.kind == "goods" else colours.warning)
            cell[_BACKGROUND] = theme.blend(QColor(colours.surface), colour, _HEAT * heat)
        if (
            column
            and text
            and draft.money
            and not isinstance(number, str)
            and (number * 100).denominator == 1
        ):
            cell[_DISPLAY] = draft.money.format(number)
        if (
            column
            and not text
            and draft.money
            and draft.appraisal(item)
            and not isinstance(number, str)
        ):
            cell |= {
                _DISPLAY: f"({draft.money.format(number)})",
                _FOREGROUND: QColor(colours.quiet),
            }
            cell.pop(_BACKGROUND, None)
        if column and (rule := self.rule(person, item)):
            cell[_DISPLAY] = f"{rule[0]} {cell[_DISPLAY]}"
        if isinstance(number, str) or (column and self.rule(person, item)):
            cell[_TIP] = tooltip(self.remark(person, column))
            cell[_SPOKEN] = f"{text}. {self.remark(person, column)}"
        return cell

    def about(self, item: int) -> str:
        return " · ".join(
            f"{heading}: {text}" for heading, text in self.draft.details(item).items()
        )

    def rule(self, person: int, item: int) -> tuple[str, str] | None:
        """A rule on a cell, as a sign and a sentence."""
        who, what = self.draft.people[person], self.draft.items[item]
        if self.draft.is_promised(person, item):
            return "★", f"{what.name} is promised to {who.name}."
        if (who.id, what.id) in self.draft.forbidden:
            return "⊘", f"{who.name} may not have {what.name}."
        return None

    def remark(self, person: int, column: int) -> str:
        """What is wrong with a cell, or else the rule on it."""
        if column and (self.concealed or not self.is_item(column)):
            return ""
        if problem := self.draft.cell_problem(person, item_of(column)):
            return f"⚠ {problem.text}"
        return " ".join(self.rule(person, item_of(column)) or ()) if column else ""

    def setData(self, index: Index, value: Any, role: int = _EDIT) -> bool:
        if str(value).strip() != self.data(index, _EDIT):
            cell = {(index.row(), item_of(index.column())): tidy(str(value))}
            self.project.edit(edits.set_cells(self.draft, cell), "typing")
        return True

"""The draft as a Qt table."""

from collections.abc import Collection, Mapping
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
from PySide6.QtGui import QIcon

from evenhand.model import APPRAISAL, value_format
from evenhand.wording import displayable
from evenhand_gui.state import edits
from evenhand_gui.state.draft import Draft
from evenhand_gui.state.entries import SHARE
from evenhand_gui.state.project import Project
from evenhand_gui.table.arrangement import TOTAL, Arrangement, Cell, Lane, Sieve
from evenhand_gui.table.blocks import tidy
from evenhand_gui.table.looks import (
    ALIGN,
    BACKGROUND,
    DISPLAY,
    EDIT,
    FONT,
    FOREGROUND,
    HIDDEN,
    ICON,
    TIP,
    Look,
    detail_look,
    hidden_look,
    number_look,
    remark_on,
    total_look,
)
from evenhand_gui.widgets import theme
from evenhand_gui.widgets.basics import dot, tooltip

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_HEADER_ROLES = frozenset((DISPLAY, EDIT, TIP, ICON))
_FIXED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _FIXED | Qt.ItemFlag.ItemIsEditable
_HORIZONTAL = Qt.Orientation.Horizontal
# A cell's flags are kept with its roles, under a key that is no role.
_FLAGS = -1
_MOST_KEPT = 2500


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
        self._cells: dict[tuple[int, int], Look] = {}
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

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if role not in _HEADER_ROLES:
            return None
        if orientation == self.items_run:
            return (
                None
                if role == ICON
                else self._item_heading(self.arrangement.item_at(section), role)
            )
        if section >= self.arrangement.lanes:
            return None
        if isinstance(lane := self.arrangement.lane_at(section), str):
            return None if role == ICON else tooltip(lane) if role == TIP else lane
        return self._person_heading(lane, role)

    def _item_heading(self, item: int, role: int) -> str:
        if item < 0:
            return "Share" if item == SHARE else "Total"
        name = self.draft.items[item].name if role == EDIT else self.draft.label(item)
        return (
            tooltip(f"{name}. {self.about(item)}".strip(". ")) if role == TIP else displayable(name)
        )

    def _person_heading(self, place: int, role: int) -> QIcon | str:
        person = self.draft.people[place]
        if role == ICON:
            return dot(theme.current().person(person.id))
        if role == DISPLAY and self.arrangement.down:
            if place not in self._headings:
                total = self._total(place) or "No values yet"
                self._headings[place] = displayable(f"{person.name}\n{total}")
            return self._headings[place]
        return tooltip(person.name) if role == TIP else person.name

    def _total(self, person: int) -> str:
        if not self.draft.has_answered(person):
            return ""
        total = value_format(self.draft.money)(self.draft.total_and_largest(person)[0])
        return HIDDEN if self.concealed else f"Total {total}" if self.arrangement.down else total

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        return (self._cells.get((index.row(), index.column())) or self._described(index)).get(role)

    def look(self, index: Index) -> tuple[str, Any, Any, Any, Any]:
        """A cell's text, and its colour, background, alignment and font, or None for the usual."""
        role = self._described(index).get
        return role(DISPLAY, ""), role(FOREGROUND), role(BACKGROUND), role(ALIGN), role(FONT)

    def _described(self, index: Index) -> Look:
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

    def _describe(self, lane: Lane, item: int) -> Look:
        if isinstance(lane, str):
            return detail_look(self.draft, lane, self.text(lane, item))
        if item == TOTAL:
            return total_look(self._total(lane) or "0" * (not self.concealed))
        if item >= 0 and self.concealed:
            return hidden_look(self.draft.has_answered(lane))
        return number_look(self.draft, lane, item, self.text(lane, item), self.shaded)

    def about(self, item: int) -> str:
        return " · ".join(
            f"{heading}: {text}" for heading, text in self.draft.details(item).items()
        )

    def remark(self, lane: Lane, item: int) -> str:
        is_open = isinstance(lane, int) and self.is_open(lane, item)
        return remark_on(self.draft, int(lane), item) if is_open else ""

    def setData(self, index: Index, value: Any, role: int = EDIT) -> bool:
        if str(value).strip() != self.data(index, EDIT):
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
    draft = edits.follow_the_sign(draft, (text for cell, text in cells.items() if cell in values))
    return edits.set_details(draft, details) if details else draft

"""The open work, its undo history, and the file that it belongs to."""

from pathlib import Path

import attrs
from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from evenhand.files import Fields
from evenhand_gui.state import edits
from evenhand_gui.state.division import Division
from evenhand_gui.state.draft import Draft
from evenhand_gui.state.saving import CONCEALED_KEY
from evenhand_gui.state.work import Work


class _Change(QUndoCommand):
    """Works share whatever did not change, so keeping both whole costs little."""

    def __init__(self, project: "Project", after: Work, text: str) -> None:
        super().__init__(text)
        self._project, self._before, self._after = project, project.work, after

    def redo(self) -> None:
        self._project.show(self._after)

    def undo(self) -> None:
        self._project.show(self._before)


class Project(QObject):
    changed = Signal()
    replaced = Signal()
    concealment_changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.work = Work(Draft())
        self.path: Path | None = None
        # Outside the history, so that Undo never uncovers anyone's points.
        self.concealed = False
        self.has_asked = False
        self.history = QUndoStack(self)

    @property
    def draft(self) -> Draft:
        return self.work.draft

    @property
    def is_modified(self) -> bool:
        return not self.history.isClean()

    def show(self, work: Work) -> None:
        self.work = work
        self.changed.emit()

    def replace(
        self,
        work: Work,
        path: Path | None = None,
        *,
        unsaved: bool = False,
        concealed: bool = False,
    ) -> None:
        self.path, self.work = path, work
        self.concealed, self.has_asked = concealed, False
        self.history.clear()
        if unsaved:
            self.history.resetClean()
        self.changed.emit()
        self.replaced.emit()

    def conceal(self, concealed: bool) -> None:
        self.concealed = concealed
        self.concealment_changed.emit()

    @property
    def extra_fields(self) -> Fields:
        return {CONCEALED_KEY: True} if self.concealed else {}

    def edit(self, draft: Draft, text: str) -> None:
        work = attrs.evolve(self.work, draft=draft)
        if (
            work.division
            and not self.work.is_out_of_date
            and edits.only_describes(self.draft, draft)
        ):
            work = attrs.evolve(work, division=attrs.evolve(work.division, draft=draft))
        self._push(work, text)

    def set_division(self, division: Division, text: str) -> None:
        self._push(attrs.evolve(self.work, division=division), text)

    def draw_lots(self, seed: int) -> None:
        drawn = attrs.evolve(self.work, draft=edits.draw_lots(self.draft, seed), lots=seed)
        self._push(drawn, "draw lots")

    def set_title(self, title: str) -> None:
        if title != self.work.title:
            self._push(attrs.evolve(self.work, title=title), "change the title")

    def _push(self, work: Work, text: str) -> None:
        self.history.push(_Change(self, work, text))

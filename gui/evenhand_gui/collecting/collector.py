"""Writing the workbooks, and merging the replies into the table."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from evenhand.explaining import measure_of
from evenhand.files import Reply, match_reply, write_requests
from evenhand.wording import counted, join_names
from evenhand_gui.collecting.merging import Added, Answers, with_replies
from evenhand_gui.collecting.questions import Questions
from evenhand_gui.state.draft import Problem
from evenhand_gui.state.engine import Engine
from evenhand_gui.state.project import Project
from evenhand_gui.state.settings import Settings
from evenhand_gui.state.tasks import read_replies
from evenhand_gui.table.prompts import awaited, unvalued
from evenhand_gui.widgets import dialogs

_SUFFIXES = (".xlsx", ".xls", ".ods", ".csv")
_LARGEST_REPLY = 3_000_000


def _may_be_a_reply(path: Path) -> bool:
    try:
        return path.suffix.lower() in _SUFFIXES and path.stat().st_size <= _LARGEST_REPLY
    except OSError:
        return False


class Collector(QObject):
    written = Signal(Path, str)
    # With whether nothing in the replies needs a look.
    merged = Signal(str, bool)
    mended = Signal(str)

    def __init__(
        self, project: Project, engine: Engine, settings: Settings, parent: QWidget
    ) -> None:
        super().__init__(parent)
        self._project = project
        self._engine = engine
        self._settings = settings
        self._parent = parent
        self._is_faulty = False
        project.changed.connect(self._follow)

    def _follow(self) -> None:
        if self._is_faulty and not isinstance(self._project.draft.built, Problem):
            self._is_faulty = False
            self.mended.emit("Every value can be read now.")

    def ask(self) -> None:
        work = self._project.work
        if problem := work.draft.name_problem():
            self._engine.trouble.emit(problem.text)
            return
        title = "Choose a folder for the workbooks, one for each person"
        if folder := dialogs.choose_folder(self._parent.window(), title, self._settings.folder):
            inventory = work.draft.inventory(work.title)
            people = awaited(work.draft)
            if not people and self._project.has_asked and (empty := unvalued(work.draft)):
                people = [inventory.people[person] for person in empty]
                inventory = inventory.part(sorted(set().union(*empty.values())))
            people = people or list(inventory.people)
            done = partial(self._written, folder, people)
            self._engine.files.submit(
                write_requests, inventory, folder, people, done=done, failed=self._engine.complain
            )

    def _written(self, folder: Path, people: Sequence[str], paths: list[Path]) -> None:
        self._project.has_asked = True
        self._project.changed.emit()
        self.written.emit(
            folder,
            f"Wrote {counted(len(paths), 'workbook')}, for {join_names(people)}, in the folder "
            f"{folder.name}. Send each person theirs, and save this division. Drop the replies "
            f"on this window when they come.",
        )

    def choose_replies(self) -> None:
        filters = {"Replies": _SUFFIXES}
        if paths := dialogs.choose_several(
            self._parent.window(), "Open replies", self._settings.folder, filters
        ):
            self.take(
                paths,
                lambda: self._engine.trouble.emit(
                    "That is not a reply: it has no column to fill in."
                ),
            )

    def take(self, paths: Sequence[Path], otherwise: Callable[[], object]) -> None:
        """Merge those that are replies. If none is, do `otherwise`."""
        if not any(map(_may_be_a_reply, paths)):
            otherwise()
            return
        self._engine.files.submit(
            read_replies,
            list(paths),
            done=partial(self._read, otherwise),
            failed=self._engine.complain,
        )

    def _read(self, otherwise: Callable[[], object], read: tuple[list[Reply], list[str]]) -> None:
        (replies, remarks), work = read, self._project.work
        if not replies:
            otherwise()
            return
        if not work.draft.people:
            self._engine.trouble.emit(
                f"{replies[0].file} is a reply from {replies[0].person}. Open the division that "
                f"it belongs to first."
            )
            return
        inventory = work.draft.inventory(work.title)
        matched = [(reply, match_reply(reply, inventory)) for reply in replies]
        questions = Questions(work.draft, inventory, matched, self._parent.window())
        remarks += (note for reply in replies for note in reply.notes)

        def merge(answers: Answers) -> None:
            self._merge([*remarks, *questions.omissions()], answers, questions.added())

        if questions.choosers:
            questions.settled.connect(merge)
            questions.open()
        else:
            merge(questions.answers())
            questions.deleteLater()

    def _merge(self, remarks: list[str], answers: Answers, added: Added) -> None:
        if not answers:
            return
        draft, cells = with_replies(self._project.draft, answers, added)
        self._project.has_asked = True
        self._project.edit(draft, "take in replies")
        problems = (draft.cell_problem(*cell) for cell, text in cells.items() if text)
        faults = [f"⚠ {problem.text}" for problem in problems if problem][:3]
        names = [draft.people[person].name for person in answers]
        remarks = [*remarks, *faults]
        if not isinstance(draft.built, Problem):
            remarks += measure_of(draft.built).doubts(names)
        elif not faults and not (awaited(draft) or unvalued(draft)):
            remarks += (faults := [f"⚠ {draft.built.text}"])
        self._is_faulty, is_clean = bool(faults), not remarks
        if added:
            remarks.append(f"Added {join_names(list(added))} to the list.")
        if any(not text and draft.appraisal(item) for (_, item), text in cells.items()):
            remarks.append("Empty cells count as the appraised value, and are in italics.")
        if not (awaited(draft) or unvalued(draft)):
            then = "Correct that, and then" if faults else "so you can"
            remarks.append(f"Everyone has replied{'.' if faults else ','} {then} press Divide.")
        self.merged.emit(
            " ".join([f"Took in the values from {join_names(names)}.", *remarks]), is_clean
        )

"""Writing the workbooks, and merging the replies into the table."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from evenhand.files import Reply, match_reply, write_requests
from evenhand.wording import counted, join_names
from evenhand_gui.collecting.questions import Answers, Questions
from evenhand_gui.state import edits
from evenhand_gui.state.draft import Problem
from evenhand_gui.state.engine import Engine
from evenhand_gui.state.jobs import read_replies
from evenhand_gui.state.project import Project
from evenhand_gui.state.settings import Settings
from evenhand_gui.table.prompts import awaited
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
        self._project, self._engine, self._settings, self._parent = (
            project,
            engine,
            settings,
            parent,
        )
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
            people = awaited(work.draft) or inventory.people
            done = partial(self._written, folder, people)
            self._engine.files.submit(
                write_requests, inventory, folder, people, done=done, failed=self._engine.complain
            )

    def _written(self, folder: Path, people: Sequence[str], paths: list[Path]) -> None:
        self._project.has_asked = True
        self._project.changed.emit()
        self.written.emit(
            folder,
            f"Wrote {counted(len(paths), 'workbook')}, for {join_names(people)}. Send each person "
            "theirs, and save this division. Drop the replies on this window when they come.",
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
        merge = partial(
            self._merge, [*remarks, *(note for reply in replies for note in reply.notes)]
        )
        if questions.choosers:
            questions.settled.connect(
                lambda answers: merge(answers, questions.omissions(), questions.added())
            )
            questions.open()
        else:
            merge(questions.answers())
            questions.deleteLater()

    def _merge(
        self,
        remarks: list[str],
        answers: Answers,
        omissions: Sequence[str] = (),
        added: Sequence[str] = (),
    ) -> None:
        remarks = [*remarks, *omissions]
        draft, cells = self._project.draft, dict[tuple[int, int], str]()
        if added:
            draft = edits.add_items(draft, len(added), added)
            remarks.append(
                f"Added {join_names(added)} to the list. Ask the others for their values."
            )
        blanks: dict[str, int] = {}
        for person, values in answers.items():
            # An empty reply accepts every appraisal, and must not look like no reply.
            accepts = not any(values.values())
            cells |= {(person, i): draft.appraisal(i) if accepts else t for i, t in values.items()}
            name = draft.people[person].name
            blank = [item for item, text in values.items() if not text and draft.appraisal(item)]
            if blank and draft.money:
                blanks[name] = len(blank)
            if unasked := [
                item.name
                for place, item in enumerate(draft.items)
                if place not in values and item.name not in added
            ]:
                remarks.append(f"{name}'s reply has no line for {join_names(unasked, 4)}.")
        if not answers:
            return
        is_clean = not remarks
        if blanks:
            counts = join_names([f"{count:,} of {name}'s" for name, count in blanks.items()])
            remarks.append(f"Empty cells count as the appraised value, in italics: {counts}.")
        self._project.has_asked = True
        self._project.edit(draft := edits.set_cells(draft, cells), "take in replies")
        problems = (draft.cell_problem(*cell) for cell, text in cells.items() if text)
        remarks += (faults := [f"⚠ {problem.text}" for problem in problems if problem][:3])
        self._is_faulty = bool(faults)
        names = join_names([draft.people[person].name for person in answers])
        then = "Correct that, and then" if faults else "so you can"
        ending = (
            []
            if awaited(draft)
            else [f"Everyone has replied{'.' if faults else ','} {then} press Divide."]
        )
        self.merged.emit(
            " ".join([f"Took in the values from {names}.", *remarks, *ending]),
            is_clean and not faults,
        )

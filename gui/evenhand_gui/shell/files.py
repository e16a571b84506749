"""Starting, opening, saving and recovering work."""

from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path

import attrs
from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMessageBox

from evenhand.errors import EvenhandError
from evenhand.extending import Document
from evenhand.files import SUFFIX, Fields, example, read_bytes
from evenhand.wording import file_stem
from evenhand_gui.collecting.collector import Collector
from evenhand_gui.importing.preview import NOTHING_KNOWN, Foreknown, ImportPreview
from evenhand_gui.setup.guide import Guide
from evenhand_gui.setup.jobs import ANYTHING, Job
from evenhand_gui.setup.ways import Way
from evenhand_gui.shell.workspace import Workspace
from evenhand_gui.state.engine import Engine
from evenhand_gui.state.project import Project
from evenhand_gui.state.recovery import Recovery
from evenhand_gui.state.saving import CONCEALED_KEY, ORIGIN_KEY, open_work, save_work
from evenhand_gui.state.settings import Settings
from evenhand_gui.state.work import Work
from evenhand_gui.table.random_dialog import RandomDialog
from evenhand_gui.widgets import dialogs
from evenhand_gui.widgets.notice import Notice

_Answer = QMessageBox.StandardButton
_DOCUMENTS = {"Evenhand document": [SUFFIX]}


class Files(QObject):
    saved = Signal()

    def __init__(
        self, project: Project, engine: Engine, settings: Settings, workspace: Workspace
    ) -> None:
        super().__init__(workspace)
        self._project, self._engine, self._settings = project, engine, settings
        self._workspace = workspace
        self._example: Work | None = None
        self.recovery = Recovery(project, engine, self)
        self.recovery_notice = Notice()
        self.collector = Collector(project, engine, settings, workspace)

    @property
    def name(self) -> str:
        project = self._project
        return project.path.name if project.path else project.work.title or "Untitled division"

    def may_discard(self) -> bool:
        self._workspace.table.commit()
        if not self._project.is_modified or self._was_only_tried():
            return True
        question = f"Save the changes to {self.name}?"
        answer = dialogs.ask(
            self._workspace.window(), question, _Answer.Save, _Answer.Discard, _Answer.Cancel
        )
        return answer == _Answer.Discard or (answer == _Answer.Save and self.save())

    def _was_only_tried(self) -> bool:
        """An example that was only divided holds nothing of the user's own."""
        work, opened = self._project.work, self._example
        is_same = opened is not None and work.draft is opened.draft and work.title == opened.title
        is_own = self._project.path or (work.division and work.division.is_by_hand)
        return is_same and not is_own

    def begin(
        self,
        work: Work,
        path: Path | None = None,
        *,
        unsaved: bool = False,
        concealed: bool = False,
    ) -> bool:
        """Asked only now that the new work is in hand, so a failed open costs nothing."""
        if not self.may_discard():
            return False
        self._project.replace(work, path, unsaved=unsaved, concealed=concealed)
        return True

    def new(self, job: Job = ANYTHING) -> None:
        # Asked first here, or Cancel would throw away all the answers to the guide.
        if self.may_discard():
            guide = Guide(self._workspace.window(), job)
            guide.completed.connect(self._guided)
            guide.file_requested.connect(partial(self.choose_and_open, job))
            guide.open()

    def _guided(self, work: Work, way: Way) -> None:
        self._project.replace(work, unsaved=True)
        if way == "private":
            self._workspace.enter_in_private()
        elif way == "apart":
            self.collector.ask()

    def new_random(self) -> None:
        dialog = RandomDialog(self._workspace.window())
        dialog.completed.connect(self.begin)
        dialog.open()

    def open_example(self, name: str) -> None:
        self.begin_example(Work.of(Document(example(name))))

    def begin_example(self, work: Work) -> None:
        if self.begin(work):
            self._example = work

    def choose_and_open(self, job: Job = ANYTHING, shares: Mapping[str, str] | None = None) -> None:
        readable = [info for info in self._engine.catalogue.formats if info.reads]
        everything = [suffix for info in readable for suffix in info.suffixes] or [".*"]
        filters = {
            "Tables and documents": everything,
            **{info.title: info.suffixes for info in readable},
        }
        if path := dialogs.choose_to_open(self._workspace.window(), self._settings.folder, filters):
            if job.kind and path.suffix.lower() != SUFFIX:
                self.open(path, Foreknown(job.read_options, shares=shares or {}), job)
            else:
                self.take([path])

    def take(self, paths: list[Path]) -> None:
        """Replies are merged into the open work. Anything else is opened."""
        self._workspace.table.commit()
        self.collector.take(paths, partial(self.open, paths[0]))

    def open(self, path: Path, known: Foreknown = NOTHING_KNOWN, job: Job = ANYTHING) -> None:
        path = path.absolute()
        if path.suffix.lower() == SUFFIX and known == NOTHING_KNOWN:
            opened = partial(self._opened, path)
            self._engine.files.submit(open_work, path, done=opened, failed=self._engine.complain)
            return
        try:
            data = read_bytes(path)
        except EvenhandError as error:
            self._engine.complain(error)
            return
        preview = ImportPreview(self._engine, data, path.name, self._workspace.window(), known)
        preview.imported.connect(partial(self._imported, path, job))
        preview.open()

    def open_text(self, text: str) -> None:
        data = text.encode(errors="replace")
        preview = ImportPreview(self._engine, data, "pasted text.txt", self._workspace.window())
        preview.imported.connect(lambda work: self.begin(work, unsaved=True))
        preview.open()

    def _opened(self, path: Path, opened: tuple[Work, Fields]) -> None:
        if self.begin(opened[0], path, concealed=bool(opened[1][CONCEALED_KEY])):
            self._settings.remember(path)

    def _imported(self, path: Path, job: Job, work: Work) -> None:
        # The source is never the path to save to, so Save cannot overwrite a spreadsheet.
        work = job.applied_to(work)
        if self.begin(attrs.evolve(work, title=work.title or path.stem)):
            self._settings.remember(path)
            if job.asks_limits:
                self._workspace.table.choose_limits()

    def save(self) -> bool:
        return self._save_to(self._project.path) if self._project.path else self.save_as()

    def save_as(self) -> bool:
        self._workspace.table.commit()
        stem = file_stem(self._project.work.title) or "Division"
        suggestion = self._project.path or self._settings.folder / f"{stem}{SUFFIX}"
        path = dialogs.choose_to_save(self._workspace.window(), "Save", suggestion, _DOCUMENTS)
        return path is not None and self._save_to(path)

    def _save_to(self, path: Path) -> bool:
        self._workspace.table.commit()
        try:
            save_work(self._project.work, path, self._project.extra_fields)
        except EvenhandError as error:
            self._engine.trouble.emit(f"Not saved. {error} Your work is still here; try Save As.")
            return False
        self._project.path = path
        self._project.history.setClean()
        self._settings.remember(path)
        self.recovery.write()
        self.saved.emit()
        return True

    def offer_recovery(self) -> None:
        orphans = self.recovery.orphans()
        self.recovery_notice.tell(
            "Evenhand closed unexpectedly, and kept a copy of your unsaved work."
            if orphans
            else "",
            {
                "Recover it": lambda: self._recover(orphans[0]),
                "Discard it": lambda: self._forget(orphans[0]),
            },
        )

    def _recover(self, orphan: Path) -> None:
        recovered = partial(self._recovered, orphan)
        self._engine.files.submit(open_work, orphan, done=recovered, failed=self._engine.complain)

    def _recovered(self, orphan: Path, opened: tuple[Work, Fields]) -> None:
        work, origin = opened[0], opened[1][ORIGIN_KEY]
        path = Path(origin) if isinstance(origin, str) else None
        if self.begin(work, path, unsaved=True, concealed=bool(opened[1][CONCEALED_KEY])):
            # The old copy becomes this run's own, so that there is never a moment without one.
            with suppress(OSError):
                orphan.replace(self.recovery.path)
            self.offer_recovery()

    def _forget(self, orphan: Path) -> None:
        with suppress(OSError):
            orphan.unlink()
        self.offer_recovery()

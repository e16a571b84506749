"""A copy of unsaved work that survives a crash."""

import uuid
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from evenhand.errors import EvenhandError
from evenhand.extending import user_folder
from evenhand.files import SUFFIX
from evenhand_gui.state.engine import Engine
from evenhand_gui.state.project import Project
from evenhand_gui.state.saving import ORIGIN_KEY, save_work

_DELAY_MS = 1000
# A larger table is written by a worker, so that typing never waits for the disk.
_MOST_CELLS_HERE = 20_000


def _lock_for(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_suffix(".lock")))
    # Stale only once its process has gone, however old it is.
    lock.setStaleLockTime(0)
    return lock


class Recovery(QObject):
    def __init__(self, project: Project, engine: Engine, parent: QObject) -> None:
        super().__init__(parent)
        self._project, self._engine = project, engine
        self.path = user_folder() / "recovery" / f"{uuid.uuid4().hex}{SUFFIX}"
        with suppress(OSError):
            self.path.parent.mkdir(parents=True, exist_ok=True)
        self._lock = _lock_for(self.path)
        self._lock.tryLock(0)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self.write)
        project.changed.connect(self._schedule)
        project.concealment_changed.connect(self._schedule)
        project.history.cleanChanged.connect(self._schedule)

    def _schedule(self) -> None:
        # Not restarted by later changes, or steady typing would put it off for ever.
        if not self._timer.isActive():
            self._timer.start()

    def write(self) -> None:
        project = self._project
        if not project.is_modified:
            self._remove()
            return
        origin = {ORIGIN_KEY: project.path and str(project.path)}
        arguments = project.work, self.path, project.extra_fields | origin
        if len(project.draft.people) * len(project.draft.items) <= _MOST_CELLS_HERE:
            try:
                save_work(*arguments)
            except EvenhandError as error:
                self._failed(error)
        elif self._engine.files.is_idle:
            self._engine.files.submit(
                save_work, *arguments, done=self._written, failed=self._failed
            )
        else:
            self._schedule()

    def _written(self, _: None) -> None:
        if not self._project.is_modified:
            self._remove()

    def _failed(self, error: EvenhandError) -> None:
        self._engine.trouble.emit(f"Unsaved work could not be copied for recovery. {error}")

    def _remove(self) -> None:
        with suppress(OSError):
            self.path.unlink()

    def orphans(self) -> list[Path]:
        """Copies whose program is no longer running, newest first."""
        found = []
        for path in self.path.parent.glob(f"*{SUFFIX}"):
            if (lock := _lock_for(path)).tryLock(0):
                found.append(path)
                lock.unlock()
        return sorted(found, key=lambda path: -path.stat().st_mtime)

    def close(self) -> None:
        self._timer.stop()
        self._remove()
        self._lock.unlock()

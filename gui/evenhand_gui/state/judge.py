"""Keeps the verdicts on one allocation, filling them in as the workers answer."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from evenhand.errors import EvenhandError
from evenhand.extending import NotionInfo
from evenhand.model import Allocation, Instance, Verdict
from evenhand_gui.state.engine import Engine
from evenhand_gui.state.lanes import Lane, Task
from evenhand_gui.state.tasks import failed_verdict, judge_many

# Quick verdicts arrive sooner than this, so "Checking" does not flicker past on every move.
_SETTLE_MS = 120


class Judge(QObject):
    """With `slow_seconds` of 0, slow notions are left out. `only` names a few to keep to."""

    changed = Signal()

    def __init__(self, engine: Engine, parent: QObject, slow_seconds: float = 5) -> None:
        super().__init__(parent)
        self.verdicts: dict[str, Verdict] = {}
        self.notions: list[NotionInfo] = []
        self.only: Sequence[str] = ()
        self._engine = engine
        self._slow_seconds = slow_seconds
        self._subject: tuple[Instance, Allocation] | None = None
        self._tasks: list[Task] = []
        self._settle = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._settle.timeout.connect(self._ask_the_rest)
        engine.catalogue_changed.connect(self._ask)

    @property
    def is_complete(self) -> bool:
        return bool(self.notions) and len(self.verdicts) == len(self.notions)

    def consider(self, instance: Instance, allocation: Allocation) -> None:
        self._subject = instance, allocation
        self._ask()

    def notions_for(self, instance: Instance) -> list[NotionInfo]:
        applicable = self._engine.catalogue.notions_of(instance)
        named = [notion for notion in applicable if notion.name in self.only]
        return [notion for notion in named or applicable if self._slow_seconds or not notion.slow]

    def stop(self) -> None:
        self._subject = None
        self._ask()

    def _ask(self) -> None:
        for task in self._tasks:
            task.discard()
        self._tasks, self.verdicts, self.notions = [], {}, []
        self._settle.stop()
        if self._subject is not None:
            self.notions = self.notions_for(self._subject[0])
            self._submit(self._engine.quick, [n.name for n in self.notions if _is_quick(n)])
            self._settle.start()

    def _ask_the_rest(self) -> None:
        # One task each, so that a checker that hangs or dies costs only its own verdict.
        for notion in sorted(self.notions, key=lambda notion: notion.slow):
            if not _is_quick(notion):
                self._submit(self._engine.slow, [notion.name])
        if not self.verdicts:
            self.changed.emit()

    def _submit(self, lane: Lane, names: list[str]) -> None:
        assert self._subject is not None
        failed = partial(self._failed, names)
        self._tasks.append(
            lane.submit(
                judge_many, *self._subject, names, self._slow_seconds, done=self._add, failed=failed
            )
        )

    def _add(self, verdicts: dict[str, Verdict]) -> None:
        self.verdicts |= verdicts
        self.changed.emit()

    def _failed(self, names: list[str], error: EvenhandError) -> None:
        self._add(dict.fromkeys(names, failed_verdict(error)))


def _is_quick(notion: NotionInfo) -> bool:
    return notion.source.built_in and not notion.slow

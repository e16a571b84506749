"""Tasks run in worker processes, with their answers delivered on the window's thread."""

import queue
import threading
from collections.abc import Callable
from typing import Any, TypeVar

import attrs
from PySide6.QtCore import QObject, Qt, Signal

from evenhand.engine.isolation import Progress, Worker
from evenhand.errors import CancelledError, EvenhandError, PluginError

_T = TypeVar("_T")
Failed = Callable[[EvenhandError], object]


@attrs.define(eq=False)
class Task:
    call: Callable[[Worker, "Task"], Any]
    done: Callable[[Any], object]
    failed: Failed
    cancelled: threading.Event = attrs.field(factory=threading.Event)
    wanted: bool = True

    def cancel(self) -> None:
        """Stop it. A search still answers with its best so far; anything else fails."""
        self.cancelled.set()

    def discard(self) -> None:
        """Stop it, and hear no more of it."""
        self.wanted = False
        self.cancel()


class Lane(QObject):
    """One worker, taking its tasks in order."""

    _arrived = Signal(object, object, object)

    def __init__(self, known_failures: dict[str, str], parent: QObject) -> None:
        super().__init__(parent)
        self.worker = Worker(known_failures)
        self._tasks: queue.SimpleQueue[Task | None] = queue.SimpleQueue()
        self._unanswered: set[Task] = set()
        self._arrived.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        self._thread = threading.Thread(target=self._work, name="evenhand-lane", daemon=True)
        self._thread.start()

    @property
    def is_idle(self) -> bool:
        return not self._unanswered

    def submit(
        self,
        function: Callable[..., _T],
        /,
        *arguments: Any,
        done: Callable[[_T], object],
        failed: Failed,
        progress: Progress | None = None,
        **keywords: Any,
    ) -> Task:
        def call(worker: Worker, task: Task) -> _T:
            def relay(news: object) -> None:
                self._arrived.emit(task, progress, news)

            listener = None if progress is None else relay
            return worker.run(
                function, *arguments, cancel=task.cancelled, progress=listener, **keywords
            )

        return self._enqueue(Task(call, done, failed))

    def restart(self) -> None:
        """The next task gets a new process, which loads the plugins afresh."""
        for task in self._unanswered:
            task.cancel()
        self._enqueue(Task(lambda worker, _: worker.close(), lambda _: None, lambda _: None))

    def _enqueue(self, task: Task) -> Task:
        self._unanswered.add(task)
        self._tasks.put(task)
        return task

    def _work(self) -> None:
        while (task := self._tasks.get()) is not None:
            try:
                if task.cancelled.is_set():
                    raise CancelledError("Cancelled.")
                self._arrived.emit(task, task.done, task.call(self.worker, task))
            except EvenhandError as error:
                self._arrived.emit(task, task.failed, error)
            except Exception as error:
                self._arrived.emit(task, task.failed, PluginError(f"The work failed: {error!r}"))
        self.worker.close()

    def _deliver(self, task: Task, receiver: Callable[[Any], object], answer: object) -> None:
        if receiver in (task.done, task.failed):
            self._unanswered.discard(task)
        if task.wanted:
            receiver(answer)

    def close(self) -> None:
        for task in self._unanswered:
            task.discard()
        self._tasks.put(None)
        while self._thread.is_alive():
            self.worker.kill()
            self._thread.join(0.05)

"""What an executor is given to do: a batch of rows, made in a worker that is kept warm."""

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import attrs

from evenhand.engine.isolation import Worker
from evenhand.errors import CancelledError, PluginError
from evenhand.lab.experiments.design import FAILED, Design, Row, Task
from evenhand.lab.experiments.rows import make_rows

# By process and experiment: a forked process must not use its parent's, nor a rerun the old code.
_idle: dict[tuple[int, str], list[Worker]] = {}
_lock = threading.Lock()


@contextmanager
def worker_for(experiment: str) -> Iterator[Worker]:
    key = os.getpid(), experiment
    with _lock:
        stale = [other[1] for other in _idle if other[0] == key[0] and other != key]
        worker = _idle[key].pop() if _idle.get(key) else Worker()
    for each in stale:
        dismiss_workers(each)
    try:
        yield worker
    finally:
        with _lock:
            _idle.setdefault(key, []).append(worker)


def dismiss_workers(experiment: str) -> None:
    with _lock:
        workers = _idle.pop((os.getpid(), experiment), [])
    for worker in workers:
        worker.close()


@attrs.frozen
class Batch:
    """The `design` has only the plugins' names. The plugins themselves are `packed`."""

    experiment: str
    design: Design
    packed: bytes
    path: Sequence[str]
    tasks: Sequence[Task]


def run_batch(
    batch: Batch,
    cancel: threading.Event | None = None,
    take: Callable[[list[Row]], None] | None = None,
) -> list[Row]:
    """An executor in this process passes `cancel`, and `take` to get each row as it comes."""
    rows: list[Row] = []

    def hear(made: list[Row]) -> None:
        rows.extend(made)
        if take is not None:
            take(made)

    one_by_one, cancel = not batch.design.is_steady, cancel or threading.Event()
    with worker_for(batch.experiment) as worker:
        while (tasks := batch.tasks[len(rows) :]) and not cancel.is_set():
            try:
                arguments = batch.packed, batch.path, tasks, one_by_one
                hear(worker.run(make_rows, *arguments, cancel=cancel, progress=hear))
            except CancelledError:
                break
            except PluginError as error:
                if one_by_one and len(rows) < len(batch.tasks):
                    hear([batch.design.row(batch.tasks[len(rows)], FAILED, str(error))])
                one_by_one = True
    return rows

"""Handing an experiment's batches to an executor, and gathering the rows."""

import secrets
import sys
import threading
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any

import attrs

from evenhand.errors import InputError
from evenhand.extending import Algorithm, Checker, Parameter, checked_time_limit
from evenhand.lab.experiments.batches import Batch, dismiss_workers, run_batch, worker_for
from evenhand.lab.experiments.design import UNSETTLED, Design, Row, Task, examine, label_of
from evenhand.lab.experiments.ledger import Ledger
from evenhand.lab.experiments.subjects import factors_of, subjects_of
from evenhand.model import Instance
from evenhand.wording import counted

_POLL_SECONDS = 0.2
# A batch is worth sending, and yet little is lost with it. Its size is in values.
_STEADY_BATCH, _WATCHED_BATCH, _LEAST_BATCHES = 30_000, 5000, 16


@attrs.frozen
class Ending:
    ledger: Ledger
    planned: int

    @property
    def is_complete(self) -> bool:
        return len(self.ledger) == self.planned

    @property
    def troubles(self) -> list[str]:
        """What a reader of the summary must know."""
        ledger, notes = self.ledger, []
        algorithm, status = map(ledger.columns.index, ("algorithm", "status"))
        if ledger.outdated:
            notes.append(
                f"{counted(ledger.outdated, 'row')} came from another version of a plugin, or "
                "another time limit, and had to be made again."
            )
        faulty: dict[tuple[str, str], list[Row]] = {}
        for row in ledger.rows:
            if row[status] not in ("ok", "declined"):
                faulty.setdefault((row[algorithm], row[status]), []).append(row)
        notes += [
            f"{label} {fate} on {counted(len(rows), 'instance')}, such as {rows[0][0]}. "
            f"{rows[0][-2]}"
            for (label, fate), rows in faulty.items()
        ]
        if unsettled := sum(UNSETTLED in row[-2] for row in ledger.rows):
            notes.append(
                f"A slow notion ran out of time in {counted(unsettled, 'row')}. Means leave those "
                "out, and its intervals allow for either answer. A longer time limit would help."
            )
        if not self.is_complete:
            notes.append(f"It was stopped after {len(ledger):,} of {self.planned:,} rows.")
        return notes


def _listed(given: Any) -> tuple[Any, ...]:
    listed = (
        tuple(given) if isinstance(given, Iterable) and not isinstance(given, str) else (given,)
    )
    if twice := [label for label, count in Counter(map(label_of, listed)).items() if count > 1]:
        raise InputError(f"{twice[0]} is named twice.")
    return listed


def _packed(design: Design) -> bytes:
    import cloudpickle

    try:
        return bytes(cloudpickle.dumps(design))
    except Exception as error:
        raise InputError(f"A plugin object cannot be sent to another process: {error}.") from None


def _batches(tasks: Sequence[Task], design: Design) -> Iterable[list[Task]]:
    most_values = _STEADY_BATCH if design.is_steady else _WATCHED_BATCH
    batch, values, most_tasks = list[Task](), 0, len(tasks) / _LEAST_BATCHES
    for task in tasks:
        if (
            batch
            and task[0] is not batch[-1][0]
            and (values >= most_values or len(batch) >= most_tasks)
        ):
            yield batch
            batch, values = [], 0
        *_, agents, items = factors_of(task[0])
        batch.append(task)
        values += agents * items
    yield from [batch] * bool(batch)


def run_experiment(
    algorithms: Iterable[str | Algorithm],
    instances: Iterable[Instance],
    checks: Iterable[str | Checker],
    *,
    time_limit: float | None,
    jobs: int,
    executor: Executor | None,
    output: Path | None,
    progress: Callable[[int, int], None],
) -> Ending:
    """Ctrl-C ends it early, with the rows so far. `progress` is told how many of how many."""
    limit = None if time_limit is None else checked_time_limit(time_limit)
    design, subjects = Design(_listed(algorithms), _listed(checks), limit), subjects_of(instances)
    jobs = int(Parameter("jobs", 1, minimum=1, maximum=1024).convert(jobs))
    if not design.algorithms or not subjects:
        raise InputError("An experiment needs at least one algorithm and one instance.")
    if executor is not None and not isinstance(executor, Executor):
        raise InputError(
            "The executor must be a concurrent.futures.Executor. With Dask, that is "
            "client.get_executor()."
        )
    if len(set(design.columns)) < len(design.columns):
        raise InputError("A notion has the name of one of the experiment's own columns.")
    name, path, cancel = secrets.token_hex(8), list(map(str, sys.path)), threading.Event()
    with ExitStack() as ending:
        ending.callback(dismiss_workers, name)
        with worker_for(name) as worker:
            kinds = sorted({factors_of(subject)[0] for subject in subjects})
            setups, is_steady = worker.run(examine, _packed(design), path, kinds)
        design = attrs.evolve(design, setups=setups, is_steady=is_steady)
        packed, labels = _packed(design), tuple(map(label_of, design.algorithms))
        named = attrs.evolve(design, algorithms=labels, checks=tuple(map(label_of, design.checks)))
        plan = {
            (s.title, label): setup
            for s in subjects
            for label, setup in zip(labels, setups, strict=True)
        }
        ledger = Ledger(design.columns, plan, output)
        ending.callback(ledger.settle)
        tasks = [
            (s, place)
            for s in subjects
            for place, label in enumerate(labels)
            if (s.title, label) not in ledger
        ]
        work: Callable[[Batch], list[Row]] = run_batch
        if is_own := executor is None:
            executor = ending.enter_context(ThreadPoolExecutor(jobs, "evenhand-experiment"))
            work = partial(run_batch, cancel=cancel, take=ledger.add)
        assert executor is not None
        waiting: set[Future[list[Row]]] = set()
        ending.callback(cancel.set)
        ending.callback(lambda: [future.cancel() for future in waiting])
        try:
            for batch in _batches(tasks, design):
                waiting.add(executor.submit(work, Batch(name, named, packed, path, batch)))
            while waiting:
                progress(len(ledger), len(plan))
                for future in wait(waiting, _POLL_SECONDS, FIRST_COMPLETED).done:
                    rows = future.result()
                    ledger.add([] if is_own else rows)
                    waiting.remove(future)
        except KeyboardInterrupt:
            pass
    progress(len(ledger), len(plan))
    return Ending(ledger, len(plan))

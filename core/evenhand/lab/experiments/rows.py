"""Making an experiment's rows. This runs in a worker, where a plugin may hang or die."""

import threading
from collections.abc import Callable, Sequence
from typing import Any

import attrs

from evenhand.engine import Result, execute, judge, parse_request
from evenhand.errors import EvenhandError, NotApplicableError
from evenhand.explaining import measure_of
from evenhand.extending import guard
from evenhand.lab.experiments.design import (
    FAILED,
    NOTION_FAILED,
    UNSETTLED,
    WELFARE,
    Design,
    Row,
    Task,
    label_of,
    unpack,
)
from evenhand.model import Allocation, Instance


def make_rows(
    packed: bytes,
    path: Sequence[str],
    tasks: Sequence[Task],
    one_by_one: bool,
    cancel: threading.Event,
    progress: Callable[[list[Row]], None],
) -> list[Row]:
    """Sent `one_by_one`, the rows tell the parent which task a lost worker was on."""
    design, rows, made = unpack(packed, path), [], None
    with guard.only_deadlines():
        for task in tasks:
            if made is None or made[0] is not task[0]:
                made = task[0], _Judge(design, task[0].make())
            row = _row(design, task, made[1], cancel)
            if cancel.is_set():
                break
            rows.append(row)
            if one_by_one:
                progress([rows.pop()])
    return rows


@attrs.frozen
class _Figures:
    cells: list[object]
    notes: list[str]
    has_failure: bool


class _Judge:
    """Algorithms often agree on an instance, and then share their figures."""

    def __init__(self, design: Design, instance: Instance) -> None:
        self.instance, self._design = instance, design
        self._known: dict[Allocation, _Figures] = {}

    def figures(self, result: Result) -> _Figures:
        if result.allocation not in self._known:
            self._known[result.allocation] = self._judged(result)
        return self._known[result.allocation]

    def _judged(self, result: Result) -> _Figures:
        claimed = {c.notion: c.verdict for c in result.claims if c.kept is not None}
        cells, notes, has_failure = list[object](), list[str](), False
        for check in self._design.checks:
            verdict = claimed.get(check) if isinstance(check, str) else None
            try:
                if verdict is None:
                    request, limit = parse_request(check), self._design.time_limit
                    verdict = judge(self.instance, result.allocation, *request, limit)
            except EvenhandError as error:
                has_failure |= not isinstance(error, NotApplicableError)
                cells += [None, None]
                notes.append(str(error))
                continue
            cells += [verdict.holds, None if verdict.factor is None else _rough(verdict.factor)]
            if verdict.holds is None:
                notes.append(f"{label_of(check)} {UNSETTLED}")
        rough = measure_of(self.instance).welfare(result.allocation)
        return _Figures(
            cells + [getattr(rough, name, None) for name in WELFARE], notes, has_failure
        )


def _rough(factor: Any) -> float:
    try:
        return float(factor)
    except OverflowError:
        return float("inf")


def _row(design: Design, task: Task, judging: _Judge, cancel: threading.Event) -> Row:
    try:
        wanted, parameters = design.methods[task[1]]
        result = execute(
            judging.instance, wanted, parameters, time_limit=design.time_limit, cancel=cancel
        )
    except EvenhandError as error:
        status = "declined" if isinstance(error, NotApplicableError) else FAILED
        return design.row(task, status, str(error))
    figures = judging.figures(result)
    broken = [f"Its claim of {c.notion} fails. {c.verdict.text}" for c in result.broken_claims]
    status = "broke a claim" if broken else NOTION_FAILED if figures.has_failure else "ok"
    results = [*figures.cells, result.optimal, result.stopped, round(result.seconds, 6)]
    return design.row(task, status, " ".join(broken + figures.notes), results)

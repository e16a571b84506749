"""Making an experiment's rows. This runs in a worker, where a plugin may hang or die."""

import hashlib
import importlib.metadata
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from pathlib import Path
from types import CodeType
from typing import Any

import attrs

from evenhand.engine import Result, execute, judge, parse_request
from evenhand.errors import EvenhandError, InputError, NotApplicableError
from evenhand.explaining import welfare
from evenhand.extending import Algorithm, Checker, guard, registry, settle
from evenhand.lab.experiments.subjects import FACTORS, Subject, factors_of
from evenhand.model import Allocation, Instance, Verdict

Row = list[str]
# A subject, and the position of an algorithm.
Task = tuple[Subject, int]
WELFARE = ("total", "nash", "worst")


def label_of(request: str | Algorithm | Checker) -> str:
    if isinstance(request, str):
        return request
    if not isinstance(request, Algorithm | Checker):
        raise InputError(f"{request!r:.60} is neither a plugin nor the name of one.")
    return request.name


@attrs.frozen(slots=False)
class Design:
    """`setups` has, for each algorithm, a digest of the code and settings behind its rows."""

    algorithms: tuple[str | Algorithm, ...]
    checks: tuple[str | Checker, ...]
    time_limit: float | None
    setups: tuple[str, ...] = ()
    # Whether every plugin is built in and quick, so that no row needs watching on its own.
    is_steady: bool = False

    @cached_property
    def methods(self) -> list[tuple[Algorithm, dict[str, Any]]]:
        """Each algorithm with its parameters, looked up once, in the process that runs them."""
        found = [(registry().algorithms.get(a), p) for a, p in map(parse_request, self.algorithms)]
        return [(each, settle(each.name, each.parameters, given)) for each, given in found]

    @property
    def columns(self) -> list[str]:
        verdicts = [label_of(check) + end for check in self.checks for end in ("", "_factor")]
        results = [*verdicts, *WELFARE, "optimal", "stopped", "seconds"]
        return ["instance", *FACTORS, "algorithm", "status", *results, "note", "setup"]

    def row(self, task: Task, status: str, note: str, results: Sequence[object] = ()) -> Row:
        subject, place = task
        cells = results or [None] * (2 * len(self.checks) + len(WELFARE) + 3)
        named = subject.title, *factors_of(subject), label_of(self.algorithms[place]), status
        return [*map(_text, (*named, *cells)), " ".join(note.split()), self.setups[place]]


def _text(cell: object) -> str:
    return "" if cell is None else f"{cell:.12g}" if type(cell) is float else str(cell)


def unpack(packed: bytes, path: Sequence[str]) -> Design:
    """A plugin object may use modules that only its caller's path has."""
    import cloudpickle

    sys.path += [entry for entry in path if entry not in sys.path]
    design: Design = cloudpickle.loads(packed)
    return design


def examine(
    packed: bytes, path: Sequence[str], kinds: Sequence[str]
) -> tuple[tuple[str, ...], bool]:
    """Refuse what is mistyped. Returns the design's `setups`, and whether it `is_steady`."""
    design, loaded, codes, is_steady = unpack(packed, path), registry(), [], True
    shelves: list[Any] = [loaded.algorithms] * len(design.algorithms) + [loaded.notions] * len(
        design.checks
    )
    for shelf, request in zip(shelves, (*design.algorithms, *design.checks), strict=True):
        wanted, parameters = parse_request(request)
        plugin = shelf.get(wanted)
        settle(plugin.name, plugin.parameters, parameters)
        if not set(kinds) & set(plugin.kinds):
            raise InputError(f"{plugin.name} is for {plugin.kinds[0]}, and these are {kinds[0]}.")
        is_slow = getattr(plugin, "slow", False) or getattr(plugin, "time_limit", None)
        is_steady &= shelf.is_built_in(plugin) and not is_slow
        codes.append(
            "" if shelf.is_built_in(plugin) else _code_of(plugin.function, shelf.source_of(plugin))
        )
    common = (
        importlib.metadata.version("evenhand"),
        design.time_limit,
        codes[len(design.algorithms) :],
    )
    digests = (
        hashlib.sha256(repr((own, common)).encode()) for own in codes[: len(design.algorithms)]
    )
    return tuple(f"s{digest.hexdigest()[:7]}" for digest in digests), is_steady


def _code_of(function: object, source: object) -> str:
    """What changes when a plugin is edited: its file, or else its function's own instructions."""
    if not isinstance(code := getattr(function, "__code__", None), CodeType):
        return ""
    if source is not None and Path(code.co_filename).is_file():
        return Path(code.co_filename).read_bytes().hex()
    return repr(list(_instructions(code)))


def _instructions(code: CodeType) -> Iterator[object]:
    yield code.co_code, code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _instructions(constant)
        else:
            yield sorted(map(repr, constant)) if isinstance(constant, frozenset) else constant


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


class _Judge:
    """Algorithms often agree on an instance, and then share their figures."""

    def __init__(self, design: Design, instance: Instance) -> None:
        self.instance, self._design = instance, design
        self._known: dict[Allocation, list[object]] = {}

    def figures(self, result: Result) -> list[object]:
        if (allocation := result.allocation) not in self._known:
            claimed = {c.notion: c.verdict for c in result.claims if c.kept is not None}
            cells: list[object] = []
            for check in self._design.checks:
                verdict = claimed.get(check) if isinstance(check, str) else None
                verdict = self._verdict(allocation, check) if verdict is None else verdict
                cells += [verdict.holds, None if verdict.factor is None else _rough(verdict.factor)]
            rough = welfare(self.instance, allocation)
            self._known[allocation] = cells + [getattr(rough, name, None) for name in WELFARE]
        return self._known[allocation]

    def _verdict(self, allocation: Allocation, check: str | Checker) -> Verdict:
        try:
            return judge(self.instance, allocation, *parse_request(check), self._design.time_limit)
        except NotApplicableError:
            return Verdict(None)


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
        figures = judging.figures(result)
    except EvenhandError as error:
        return design.row(
            task, "declined" if isinstance(error, NotApplicableError) else "failed", str(error)
        )
    broken = " ".join(
        f"Its claim of {c.notion} fails. {c.verdict.text}" for c in result.broken_claims
    )
    results = [*figures, result.optimal, result.stopped, round(result.seconds, 6)]
    return design.row(task, "broke a claim" if broken else "ok", broken, results)

"""What an experiment runs, and the columns that follow from that."""

import hashlib
import importlib.metadata
import sys
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import attrs

from evenhand.engine import parse_request
from evenhand.errors import InputError
from evenhand.extending import Algorithm, Checker, registry, settle
from evenhand.lab.experiments.fingerprints import fingerprint
from evenhand.lab.experiments.subjects import FACTORS, Subject, factors_of

Row = list[str]
# A subject, and the position of an algorithm.
Task = tuple[Subject, int]
WELFARE = ("total", "nash", "worst")
FAILED, NOTION_FAILED = "failed", "had a notion fail"
# In a note, after a notion's name.
UNSETTLED = "is unsettled."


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
    design, loaded = unpack(packed, path), registry()
    algorithms = [_examined(loaded.algorithms, each, kinds) for each in design.algorithms]
    notions = [_examined(loaded.notions, each, kinds) for each in design.checks]
    common = importlib.metadata.version("evenhand"), design.time_limit, notions
    digests = (hashlib.sha256(repr((own, common)).encode()).hexdigest() for own in algorithms)
    # The letter keeps a spreadsheet from taking it for a number.
    setups = tuple(f"s{digest[:7]}" for digest in digests)
    return setups, all(is_steady for _, is_steady in (*algorithms, *notions))


def _examined(
    shelf: Any, request: str | Algorithm | Checker, kinds: Sequence[str]
) -> tuple[str, bool]:
    wanted, parameters = parse_request(request)
    plugin = shelf.get(wanted)
    settle(plugin.name, plugin.parameters, parameters)
    if not set(kinds) & set(plugin.kinds):
        raise InputError(f"{plugin.name} is for {plugin.kinds[0]}, and these are {kinds[0]}.")
    for claim in getattr(plugin, "claims", ()):
        registry().notions.get(claim.notion)
    if shelf.is_built_in(plugin):
        return "", not (getattr(plugin, "slow", False) or getattr(plugin, "time_limit", None))
    source = shelf.source_of(plugin)
    return f"{source and source.target and source.origin}{fingerprint(plugin)}", False

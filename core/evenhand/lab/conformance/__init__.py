"""Testing a plugin: its behaviour, and every guarantee that it declares."""

import threading
import time
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from evenhand.errors import InputError
from evenhand.extending import (
    Algorithm,
    Checker,
    DeclaredAlgorithm,
    DeclaredNotion,
    checked_time_limit,
    registry,
    settle,
)
from evenhand.lab.case import Case
from evenhand.lab.conformance.algorithms import check_algorithm
from evenhand.lab.conformance.notions import check_notion
from evenhand.lab.conformance.prober import Prober
from evenhand.lab.conformance.report import Report
from evenhand.lab.conformance.sizes import Sizes
from evenhand.lab.watching import Watch
from evenhand.wording import quoted

TIME_LIMIT = 20.0
# For one case: several runs of a search, or of a slow notion, fit into it.
_PATIENCE = 20.0

__all__ = ["TIME_LIMIT", "Report", "assert_plugin_passes", "check_plugin"]


class PluginAssertionError(AssertionError):
    """Each of the members is None, or empty, where no instance is to blame."""

    def __init__(self, text: str, case: Case | None = None) -> None:
        super().__init__(text)
        self.instance = case and case.instance
        self.parameters = dict(case.parameters) if case else {}
        self.allocation = case and case.allocation


def check_plugin(
    plugin: str | Algorithm | Checker,
    claims: Sequence[str | Checker] = (),
    time_limit: float = TIME_LIMIT,
    seed: int = 0,
    *,
    agents: int | None = None,
    items: int | None = None,
    parameters: Mapping[str, Any] | None = None,
    cancel: threading.Event | None = None,
    progress: Callable[[Any], None] = lambda _: None,
) -> Report:
    found, fixed = _find(plugin), dict(parameters or {})
    settle(found.name, found.parameters, fixed)
    if claims and isinstance(found, DeclaredNotion):
        raise InputError("Only an algorithm can be tried against a claim.")
    with Watch(_PATIENCE) as watch:
        prober = Prober(
            deadline=time.monotonic() + checked_time_limit(time_limit),
            seed=seed,
            sizes=Sizes(agents, items),
            fixed=fixed,
            watch=watch,
            cancel=cancel or threading.Event(),
            progress=progress,
        )
        if isinstance(found, DeclaredNotion):
            return check_notion(found, prober)
        return check_algorithm(found, claims, prober)


def _find(plugin: str | Algorithm | Checker) -> DeclaredAlgorithm | DeclaredNotion:
    loaded = registry()
    if isinstance(plugin, Algorithm) or plugin in loaded.algorithms.entries:
        return loaded.algorithms.get(plugin)
    if isinstance(plugin, str) and plugin not in loaded.notions.entries:
        if plugin in loaded.formats.entries:
            raise InputError(f"{plugin} is a file format; only algorithms and notions are tested.")
        raise InputError(
            f"No algorithm or notion named {quoted(plugin)} is loaded. See `evenhand plugins`."
        )
    return loaded.notions.get(plugin)


def assert_plugin_passes(
    plugin: str | Algorithm | Checker,
    *,
    claims: Sequence[str | Checker] = (),
    time_limit: float = TIME_LIMIT,
    seed: int = 0,
    agents: int | None = None,
    items: int | None = None,
    parameters: Mapping[str, Any] | None = None,
) -> None:
    """`evenhand plugin check` for a test suite: raises AssertionError with a shrunk counterexample.

    The error has the counterexample's `instance`, `parameters` and `allocation`. `claims` are
    notions to try beyond those that an algorithm declares. `agents` and `items` are the most that
    a case has, and `parameters` are held fixed.
    """
    listed = [claims] if isinstance(claims, str | Checker) else claims
    report = check_plugin(
        plugin, listed, time_limit, seed, agents=agents, items=items, parameters=parameters
    )
    if not report.passed:
        raise PluginAssertionError("\n".join(report.lines()), report.failing_case)

"""Testing a plugin: its behaviour, and every guarantee that it declares."""

import threading
from collections.abc import Callable, Sequence

from evenhand.errors import InputError
from evenhand.extending import Algorithm, Checker, checked_time_limit, registry
from evenhand.lab.conformance.algorithms import check_algorithm
from evenhand.lab.conformance.notions import check_notion
from evenhand.lab.conformance.prober import Prober
from evenhand.lab.conformance.report import Report
from evenhand.wording import quoted

TIME_LIMIT = 20.0

__all__ = ["TIME_LIMIT", "Report", "assert_plugin_passes", "check_plugin"]


def check_plugin(
    plugin: str | Algorithm | Checker,
    claims: Sequence[str] = (),
    time_limit: float = TIME_LIMIT,
    seed: int = 0,
    cancel: threading.Event | None = None,
    progress: Callable[[str], None] = lambda _: None,
) -> Report:
    loaded = registry()
    prober = Prober(checked_time_limit(time_limit), seed, cancel or threading.Event(), progress)
    if isinstance(plugin, Algorithm) or plugin in loaded.algorithms.entries:
        return check_algorithm(loaded.algorithms.get(plugin), claims, prober)
    if isinstance(plugin, str) and plugin not in loaded.notions.entries:
        if plugin in loaded.formats.entries:
            raise InputError(f"{plugin} is a file format; only algorithms and notions are tested.")
        raise InputError(
            f"No algorithm or notion named {quoted(plugin)} is loaded. See `evenhand plugins`."
        )
    if claims:
        raise InputError("Only an algorithm can be tried against a claim.")
    return check_notion(loaded.notions.get(plugin), prober)


def assert_plugin_passes(
    plugin: str | Algorithm | Checker,
    *,
    claims: Sequence[str] = (),
    time_limit: float = TIME_LIMIT,
    seed: int = 0,
) -> None:
    """`evenhand plugin check` for a test suite: raises AssertionError with a shrunk counterexample.

    `claims` are notions to try beyond those that an algorithm declares.
    """
    report = check_plugin(plugin, [claims] if isinstance(claims, str) else claims, time_limit, seed)
    if not report.passed:
        raise AssertionError("\n".join(report.lines()))

"""Where a command's work runs: here, or in a worker if any third-party plugin is present."""

import atexit
import functools
from collections.abc import Callable
from typing import Any, TypeVar

from evenhand.cli.terminal import tell
from evenhand.engine.isolation import Worker
from evenhand.explaining import Catalogue, catalogue
from evenhand.extending import find_sources

_T = TypeVar("_T")


@functools.cache
def _worker() -> Worker | None:
    if all(source.built_in for source in find_sources()):
        return None
    worker = Worker()
    atexit.register(worker.close)
    return worker


def run(function: Callable[..., _T], /, *arguments: Any, **keywords: Any) -> _T:
    worker = _worker()
    if worker is None:
        return function(*arguments, **keywords)
    return worker.run(function, *arguments, **keywords)


@functools.cache
def loaded() -> Catalogue:
    return run(catalogue)


def report_failures() -> None:
    for failure in loaded().failures:
        tell(f"Note: plugin {failure.source.name} ({failure.source.origin}): {failure.reason}")
    for note in loaded().notes:
        tell(f"Note: plugin {note}")

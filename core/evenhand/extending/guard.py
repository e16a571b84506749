"""The one door through which plugin code is called, so that every failure names its plugin."""

import math
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from evenhand.errors import EvenhandError, PluginError

# A worker sets this, to tell its parent whom to blame for a hang or a crash, and after how long.
# It gets the plugin now running, then the one whose time is up soonest and its seconds left.
watcher: Callable[[str, str, float], None] | None = None

_CORE = Path(__file__).parents[1]
_calls: list[tuple[float, str]] = []
_is_terse = False


class StillRunning(BaseException):
    """Raised inside a plugin that loops. It is no Exception, so that the plugin passes it on."""

    def __str__(self) -> str:
        return "it took so long on one small instance that it was stopped"


class plugin_call:
    """Turn whatever the plugin raises, except the `passing` errors, into a PluginError."""

    def __init__(
        self, who: str, patience: float | None = None, passing: tuple[type[EvenhandError], ...] = ()
    ) -> None:
        self._who, self._patience, self._passing = who, patience, passing

    def __enter__(self) -> None:
        due = math.inf if self._patience is None else time.monotonic() + self._patience
        _calls.append((due, self._who))
        self._announce()

    def __exit__(self, _kind: object, error: BaseException | None, _trace: object) -> None:
        _calls.pop()
        self._announce()
        if error is not None and not isinstance(error, (KeyboardInterrupt, *self._passing)):
            raise PluginError(f"{self._who} failed: {describe_failure(error)}") from error

    def _announce(self) -> None:
        if watcher is not None and not (_is_terse and self._patience is None):
            deadline, overdue = min(_calls, default=(math.inf, ""))
            watcher(_calls[-1][1] if _calls else "", overdue, deadline - time.monotonic())


@contextmanager
def only_deadlines() -> Iterator[None]:
    """Keep quiet about calls with no time limit, since telling costs more than a small one does."""
    global _is_terse
    _is_terse = True
    try:
        yield
    finally:
        _is_terse = False


def describe_failure(error: BaseException) -> str:
    """One line on what went wrong, and where in the plugin."""
    if isinstance(error, SystemExit):
        what = f"it tried to exit the program (status {error.code})"
    elif isinstance(error, EvenhandError | StillRunning):
        what = str(error).rstrip(".")
    else:
        what = f"{type(error).__name__}: {error}".rstrip(": .")
    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if not frame.filename.startswith("<")
        and _CORE not in Path(frame.filename).parents
        and not {"contextlib.py", "importlib", "pluggy"} & set(Path(frame.filename).parts)
    ]
    if not frames:
        return what if what.endswith("?") else f"{what}."
    innermost = [frame for frame in frames if frame.filename == frames[0].filename][-1]
    return f"{what} ({Path(innermost.filename).name}, line {innermost.lineno})."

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


@contextmanager
def plugin_call(
    who: str, patience: float | None = None, passing: tuple[type[EvenhandError], ...] = ()
) -> Iterator[None]:
    """Turn whatever the plugin raises, except the `passing` errors, into a PluginError."""
    _calls.append((math.inf if patience is None else time.monotonic() + patience, who))
    _announce()
    try:
        yield
    except BaseException as error:
        if isinstance(error, (KeyboardInterrupt, *passing)):
            raise
        raise PluginError(f"{who} failed: {describe_failure(error)}") from error
    finally:
        _calls.pop()
        _announce()


def _announce() -> None:
    if watcher is not None:
        deadline, overdue = min(_calls, default=(math.inf, ""))
        watcher(_calls[-1][1] if _calls else "", overdue, deadline - time.monotonic())


def describe_failure(error: BaseException) -> str:
    """One line on what went wrong, and where in the plugin."""
    if isinstance(error, SystemExit):
        what = f"it tried to exit the program (status {error.code})"
    elif isinstance(error, EvenhandError):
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

"""The parent's side of a worker process. Every job ends in a result or an error."""

import math
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, TypeVar

from evenhand.errors import CancelledError, PluginError
from evenhand.extending import find_sources, loading_label

_T = TypeVar("_T")
Progress = Callable[[Any], None]

_POLL_SECONDS = 0.05
# How long a cancelled job has to end by itself: a search, and then anything else.
_SEARCH_GRACE = 2.0
_GRACE = 0.3


class _LostError(PluginError):
    def __init__(self, who: str, reason: str) -> None:
        super().__init__(f"{who or 'The worker process'} failed: {reason}")
        self.who, self.reason = who, reason


def _launch() -> tuple[list[str], dict[str, str]]:
    # Workers run side by side, where NumPy's own threads would only wait for each other.
    environment = {"OPENBLAS_NUM_THREADS": "1", **os.environ}
    if not getattr(sys, "frozen", False):
        # -P keeps the working directory off the import path.
        return [sys.executable, "-P", "-m", "evenhand.engine.isolation.child"], environment
    # The download has no Python to call, but its command line program can be a worker.
    program = Path(sys.executable).resolve().with_stem("evenhand")
    return [str(program), "--worker"], environment | {"PYINSTALLER_RESET_ENVIRONMENT": "1"}


def _read_replies(stream: IO[bytes], replies: queue.SimpleQueue[Any]) -> None:
    with stream, suppress(Exception):
        while True:
            replies.put(pickle.load(stream))
    replies.put(("gone",))


def _relay_printing(stream: IO[bytes]) -> None:
    """Pass on what plugins print. Our own standard error may be closed; theirs never is."""
    with stream:
        while printed := os.read(stream.fileno(), 65536):
            if sys.__stderr__ is not None:
                with suppress(OSError):
                    os.write(2, printed)


class Worker:
    """A child process, started on first use, kept warm, and replaced if it is lost.

    Workers that share `known_failures` need only one of them to be killed by a plugin's import.
    One thread runs the jobs; `kill` may come from any.
    """

    def __init__(self, known_failures: dict[str, str] | None = None) -> None:
        self._known_failures = {} if known_failures is None else known_failures
        self._relay: threading.Thread | None = None
        self._process: subprocess.Popen[bytes] | None = None
        self._replies: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def run(
        self,
        function: Callable[..., _T],
        /,
        *arguments: Any,
        cancel: threading.Event | None = None,
        progress: Progress | None = None,
        **keywords: Any,
    ) -> _T:
        """Call a function in the child. With `progress`, it is passed `cancel` and `progress`."""
        cancel = cancel or threading.Event()
        self._start(cancel)
        if cancel.is_set():
            raise CancelledError("Cancelled.")
        self._send(pickle.dumps((function, arguments, keywords, progress is not None)))
        answer: _T = self._await(cancel, _GRACE if progress is None else _SEARCH_GRACE, progress)
        return answer

    def kill(self) -> None:
        if (process := self._process) is not None:
            process.kill()

    def close(self) -> None:
        process, self._process = self._process, None
        if process is not None:
            process.kill()
            process.wait()
            if self._relay is not None:
                self._relay.join(_GRACE)
            with suppress(OSError):
                assert process.stdin is not None
                process.stdin.close()

    def _start(self, cancel: threading.Event) -> None:
        while self._process is None or self._process.poll() is not None:
            self.close()
            command, environment = _launch()
            self._process = subprocess.Popen(
                command,
                env=environment,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                # The terminal's Ctrl-C is for the parent, which tells the child.
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
            printing = (self._process.stderr,)
            self._relay = threading.Thread(target=_relay_printing, args=printing, daemon=True)
            self._relay.start()
            self._replies = queue.SimpleQueue()
            reading = (self._process.stdout, self._replies)
            threading.Thread(target=_read_replies, args=reading, daemon=True).start()
            self._send(dict(self._known_failures))
            try:
                self._await(cancel, _SEARCH_GRACE, None)
            except _LostError as lost:
                suspects = {loading_label(s) for s in find_sources() if not s.built_in}
                if lost.who not in suspects:
                    raise
                self._known_failures[lost.who] = lost.reason

    def _send(self, message: object) -> None:
        assert self._process is not None and self._process.stdin is not None
        # A dead child is reported by `_await`, which knows whom to blame.
        with suppress(OSError):
            pickle.dump(message, self._process.stdin)
            self._process.stdin.flush()

    def _await(self, cancel: threading.Event, grace: float, progress: Progress | None) -> Any:
        running = overdue = ""
        began, deadline, give_up = time.monotonic(), math.inf, math.inf
        while True:
            try:
                kind, *content = self._replies.get(timeout=_POLL_SECONDS)
                if kind == "done":
                    return content[0]
                if kind == "error":
                    raise content[0]
                if kind == "gone":
                    raise self._death(running)
                if kind == "watch":
                    running, overdue, seconds_left = content
                    deadline = time.monotonic() + seconds_left
                elif progress is not None:
                    progress(content[0])
            except queue.Empty:
                pass
            except KeyboardInterrupt:
                cancel.set()
            now = time.monotonic()
            if cancel.is_set() and give_up == math.inf:
                give_up = now + grace
                self._send("cancel")
            if now > give_up:
                self.close()
                raise CancelledError("Cancelled before there was a result.")
            if now > deadline:
                self.close()
                waited = f"{now - began:.0f} seconds"
                raise _LostError(overdue, f"it was still running after {waited}, and was stopped.")

    def _death(self, who: str) -> _LostError:
        assert self._process is not None
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(1)
        status = self._process.returncode
        self.close()
        return _LostError(who, f"its process ended suddenly (status {status}).")

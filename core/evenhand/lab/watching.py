"""Naming the case on which a plugin loops or dies, which the plugin itself cannot report."""

import ctypes
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from evenhand.errors import PluginError
from evenhand.extending import StillRunning
from evenhand.lab.case import Case

_POLL_SECONDS = 0.1


class Watch:
    """Interrupts Python code that stays on one case for too long. Use it as a context."""

    def __init__(self, patience: float) -> None:
        self._patience, self._watched = patience, threading.get_ident()
        self._lock, self._ended = threading.Lock(), threading.Event()
        self._due: float | None = None
        self.has_struck = False

    def __enter__(self) -> "Watch":
        self._thread = threading.Thread(target=self._watch, name="evenhand-watch", daemon=True)
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._ended.set()
        self._thread.join()

    @contextmanager
    def timing(self) -> Iterator[None]:
        self._due = time.monotonic() + self._patience
        try:
            yield
        finally:
            with self._lock:
                self._due = None

    def _watch(self) -> None:
        while not self._ended.wait(_POLL_SECONDS):
            with self._lock:
                if self._due is not None and time.monotonic() > self._due:
                    self._due, self.has_struck = None, True
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(
                        ctypes.c_ulong(self._watched), ctypes.py_object(StillRunning)
                    )


class Follower:
    """Takes progress: text is shown, and the latest case kept. As a context, it names that case."""

    def __init__(self, show: Callable[[str], Any]) -> None:
        self._show = show
        self.case: Case | None = None

    def __enter__(self) -> "Follower":
        return self

    def __exit__(self, _kind: object, error: BaseException | None, _trace: object) -> None:
        if isinstance(error, PluginError) and self.case is not None:
            raise PluginError(f"{error} The instance: {'; '.join(self.case.lines())}.") from error

    def __call__(self, news: str | Case) -> None:
        if isinstance(news, Case):
            self.case = news
        else:
            self._show(news)

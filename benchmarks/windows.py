"""A real window for the benchmarks, apart from the user's own settings."""

import gc
import os
import tempfile
import time
from contextlib import contextmanager

from PySide6.QtWidgets import QApplication

import evenhand
from evenhand_gui.shell.window import Window
from evenhand_gui.state.work import Work
from evenhand_gui.widgets import theme


def until(condition):
    """Run the window until something is true, and return its longest pause."""
    longest = 0
    while True:
        started = time.perf_counter()
        QApplication.processEvents()
        longest = max(longest, time.perf_counter() - started)
        if condition():
            return longest
        time.sleep(0.0005)


def rest(seconds):
    end = time.perf_counter() + seconds
    return until(lambda: time.perf_counter() > end)


def load(window, instance, **details):
    window.project.replace(Work.of(evenhand.Document(instance, **details)))
    until(lambda: window.engine.is_idle)


@contextmanager
def open_window():
    if not os.environ.get("DISPLAY"):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as os.environ["EVENHAND_HOME"]:
        theme.prepare(QApplication.instance() or QApplication([]))
        window = Window()
        window.resize(1280, 720)
        window.show()
        gc.freeze()  # as the launcher does
        until(lambda: window.engine.catalogue.algorithms and window.engine.is_idle)
        try:
            yield window
        finally:
            window.project.history.setClean()
            window.close()

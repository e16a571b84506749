"""Shows a running task, and lets it be cancelled."""

import time

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QWidget

from evenhand_gui.state.lanes import Task
from evenhand_gui.widgets.basics import Label, button, row


class BusyBar(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.task: Task | None = None
        self.label = Label()
        self.cancel = button("Cancel", self.ask_to_stop, tip="A search keeps its best so far.")
        self._bar = QProgressBar(textVisible=False)
        self._bar.setFixedSize(180, 10)
        self._bar.setAccessibleName("Progress")
        self._clock = QTimer(self, interval=100)
        self._clock.timeout.connect(self._tick)
        self._started = 0.0
        self.buttons = row(self.cancel)
        self.setLayout(row(self._bar, (self.label, 1), self.buttons, gap=12))
        self.hide()

    def watch(self, task: Task, text: str, seconds: float | None = None) -> None:
        """Follow a task in place of any other. With `seconds`, the bar fills over that time."""
        self.drop()
        self.task, self._started = task, time.monotonic()
        self.label.setText(text)
        self._bar.setRange(0, round(min(seconds or 0, 10**6) * 1000))
        self._bar.setValue(0)
        self.cancel.setEnabled(True)
        # The first tick shows the bar, so that a quick task never makes the page jump.
        self._clock.start()

    def _tick(self) -> None:
        self.show()
        self._bar.setValue(
            min(round((time.monotonic() - self._started) * 1000), self._bar.maximum())
        )

    def ask_to_stop(self) -> None:
        if self.task is not None:
            self.task.cancel()
            self.label.setText("Stopping…")
            self.cancel.setEnabled(False)

    def finish(self) -> None:
        self.task = None
        self._clock.stop()
        self.hide()

    def drop(self) -> None:
        """Abandon the task, if there is one."""
        if self.task is not None:
            self.task.discard()
        self.finish()

"""A field that says when its text is worth acting on."""

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QLineEdit

_TYPING_MS = 500


class PausedLine(QLineEdit):
    """`settled` follows an edit, at a pause in the typing or on leaving the field."""

    settled = Signal()

    def __init__(self, name: str, example: str) -> None:
        super().__init__(placeholderText=example)
        self.setAccessibleName(name)
        pause = QTimer(self, singleShot=True, interval=_TYPING_MS)
        pause.timeout.connect(self._settle)
        self.textEdited.connect(lambda _: pause.start())
        self.editingFinished.connect(self._settle)

    def _settle(self) -> None:
        if self.isModified():
            self.setModified(False)
            self.settled.emit()

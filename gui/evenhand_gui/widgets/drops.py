"""Files dropped on a window. They are only ever copied: after a move, the source deletes them."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QWidget

_COPY = Qt.DropAction.CopyAction


class FileDrops(QObject):
    """Takes every file dropped on a window, or refuses them all if there is no `open_files`."""

    def __init__(
        self, window: QWidget, open_files: Callable[[list[Path]], None] | None = None
    ) -> None:
        super().__init__(window)
        self._open_files = open_files
        window.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Show and isinstance(watched, QWidget):
            # The native window hears of a drop before a text field does, which would take a move.
            if (native := watched.windowHandle()) is not None:
                native.installEventFilter(self)
            return False
        if not isinstance(event, QDropEvent):
            return False
        files = [url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()]
        if not files:
            return False
        if self._open_files is None or not event.possibleActions() & _COPY:
            event.ignore()
            return True
        event.setDropAction(_COPY)
        event.accept()
        if event.type() == QEvent.Type.Drop:
            self._open_files(list(map(Path, files)))
        return True

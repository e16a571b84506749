"""A screen that does its work only while it can be seen."""

from PySide6.QtCore import QEvent
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget


class Page(QWidget):
    _outdated = True

    def refresh(self) -> None:
        """Bring the page up to date with whatever it shows."""
        raise NotImplementedError

    def recolour(self) -> None:
        """Redo anything that has the theme's colours built in."""

    def invalidate(self) -> None:
        self._outdated = not self.isVisible()
        if self.isVisible():
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        if self._outdated:
            self._outdated = False
            self.refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.StyleChange and self.layout() is not None:
            self.recolour()

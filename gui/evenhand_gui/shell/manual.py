"""The manual, for those who have the app and no checkout."""

import importlib.metadata
import re

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import QDialog, QWidget

from evenhand_gui.widgets.basics import STRETCH, button, column, row
from evenhand_gui.widgets.prose import Prose

_FIRST = "user-guide.md"


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("User guide")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(820, 620)
        self.text = Prose("The user guide")
        self.text.anchorClicked.connect(self.follow)
        self._home = button("‹ User guide", lambda: self.follow(QUrl(_FIRST)))
        buttons = row(self._home, STRETCH, button("Close", self.reject))
        self.setLayout(column((self.text, 1), buttons, margin=12))
        self.follow(QUrl(_FIRST))

    def follow(self, link: QUrl) -> None:
        """A link that leads out of the manual does nothing."""
        if re.fullmatch(r"[a-z-]+\.md", page := link.path()):
            package = importlib.metadata.distribution("evenhand")
            markdown = package.read_text(f"extra_metadata/docs/{page}") or ""
            self.text.setMarkdown(re.sub(r"!\[[^]]*\]\([^)]*\)", "", markdown))
            self._home.setEnabled(page != _FIRST)
            self.text.setFocus()
        if link.hasFragment():
            self._scroll_to(link.fragment())

    def _scroll_to(self, anchor: str) -> None:
        document = self.text.document()
        for block in map(document.findBlockByNumber, range(document.blockCount())):
            if block.blockFormat().headingLevel() and (
                "-".join(re.findall(r"\w+", block.text().lower())) == anchor
            ):
                self.text.moveCursor(QTextCursor.MoveOperation.End)
                self.text.setTextCursor(QTextCursor(block))

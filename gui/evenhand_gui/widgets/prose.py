"""A panel of text that scrolls."""

from collections.abc import Sequence

from PySide6.QtWidgets import QTextBrowser


class Prose(QTextBrowser):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setProperty("role", "bare")
        self.setOpenLinks(False)
        self.document().setDocumentMargin(12)

    def write(self, blocks: Sequence[str]) -> None:
        place = self.verticalScrollBar().value()
        self.setHtml("".join(blocks))
        self.verticalScrollBar().setValue(place)

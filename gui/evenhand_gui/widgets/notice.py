"""A message in the flow of a page, with buttons for what can be done about it."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QPushButton

from evenhand_gui.widgets.basics import Label, button, clear, restyle, row

_LONGEST = 1500


class Notice(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "notice")
        self.label = Label()
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.buttons: dict[str, QPushButton] = {}
        self._row = row()
        self.setLayout(row((self.label, 1), self._row, margin=8))
        self.hide()

    def tell(
        self,
        text: str,
        actions: Mapping[str, Callable[[], object]] | None = None,
        is_good: bool = False,
    ) -> None:
        """Show a message, or with none, hide."""
        if not text and self.isHidden() and not self.label.text():
            self.buttons = {}
            return
        restyle(self, "good", is_good)
        self.label.setText(text if len(text) <= _LONGEST else f"{text[:_LONGEST]}…")
        self.setAccessibleName(text)
        clear(self._row)
        self.buttons = {name: button(name, action) for name, action in (actions or {}).items()}
        for made in self.buttons.values():
            self._row.addWidget(made)
        self.setVisible(bool(text))

    def announce(self, text: str, is_good: bool = False) -> None:
        self.tell(text, {"Dismiss": self.hide}, is_good)

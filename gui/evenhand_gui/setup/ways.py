"""Asking how people will give their values."""

from typing import Literal

from PySide6.QtWidgets import (
    QRadioButton,
    QWidget,
)

from evenhand.model import Kind
from evenhand_gui.widgets.basics import STRETCH, Label, column

Way = Literal["together", "private", "apart"]
_APART = "You send them out, and drop the replies on this window. None shows anyone else's numbers."


class Option(QRadioButton):
    """A choice with a `note` to go under it."""

    def __init__(self, title: str, explanation: str = "") -> None:
        super().__init__(title)
        self.note = Label(role="quiet")
        self.note.setIndent(24)
        self.explain(explanation)

    def explain(self, text: str) -> None:
        self.note.setText(text)
        self.setAccessibleDescription(text)


class WaysForm(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.options: dict[Way, Option] = {
            "together": Option("Together, in one table"),
            "private": Option("In private, one person at a time"),
            "apart": Option("Apart, each in a workbook of their own", _APART),
        }
        parts = (part for option in self.options.values() for part in (option, option.note))
        self.setLayout(column(*parts, STRETCH))
        self.options["together"].setChecked(True)

    @property
    def chosen(self) -> Way:
        return next(way for way, option in self.options.items() if option.isChecked())

    def explain(self, kind: Kind, in_sums: bool) -> None:
        together, private = "in money or points of their own", "spreads 1000 points over the items"
        if in_sums:
            what = "for each item" if kind == "goods" else "to be spared each chore"
            together, private = (
                f"{verb} the most that they would pay {what}" for verb in ("with", "says")
            )
        self.options["together"].explain(f"Each person fills in their part, {together}.")
        self.options["private"].explain(
            f"The computer goes round. Each person {private}, without seeing anyone else's. "
            f"The explanation of the result does show {'the sums' if in_sums else 'points'}."
        )

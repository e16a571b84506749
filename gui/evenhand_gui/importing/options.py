"""The choices about a whole file, each offered only where it could matter."""

from typing import Any

import attrs
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QWidget

from evenhand.extending import Document, ReadOptions
from evenhand_gui.widgets.basics import (
    Label,
    column,
    yield_width,
)
from evenhand_gui.widgets.paused_line import PausedLine

_ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255",
              "cp1256", "mac_roman", "cp850", "cp932", "gb18030", "cp949")  # fmt: skip

_OPTIONS: dict[str, tuple[str, dict[Any, str]]] = {
    "kind": ("What is divided", {"goods": "Things that people want", "chores": "Chores"}),
    "ranks": ("The answers are", {False: "Values or costs", True: "Ranks: 1 is best"}),
    "transpose": ("Orientation", {False: "People in rows", True: "People in columns"}),
    "decimal": ("Decimal mark", {".": "Point: 1,234.5", ",": "Comma: 1.234,5"}),
    "sheet": ("Sheet", {str(number): f"Sheet number {number}" for number in range(1, 10)}),
    "header": ("First row", {True: "Names", False: "Values"}),
    "names": ("First column", {True: "Names", False: "Values"}),
    "encoding": ("Text encoding", {name: name for name in _ENCODINGS}),
}


class OptionsForm(QWidget):
    # With the name of the option.
    changed = Signal(str)

    def __init__(self, options: ReadOptions) -> None:
        super().__init__()
        self.choices: dict[str, QComboBox] = {}
        for option, (title, choices) in _OPTIONS.items():
            self.choices[option] = chooser = QComboBox()
            chooser.setAccessibleName(title)
            yield_width(chooser)
            self._offer(option, choices, getattr(options, option))
            chooser.activated.connect(lambda _, option=option: self.changed.emit(option))
        self.scores = PausedLine("Scores for rankings", "Best first: 5,3,1")
        self.scores.settled.connect(lambda: self.changed.emit("scores"))
        fields: dict[str, QWidget] = {**self.choices, "scores": self.scores}
        self._rows = {
            name: (Label(field.accessibleName(), "quiet"), field) for name, field in fields.items()
        }
        self.setLayout(column(*(part for pair in self._rows.values() for part in pair), gap=2))

    @property
    def chosen(self) -> dict[str, Any]:
        scores = tuple(self.scores.text().split(",")) if self.scores.text().strip() else None
        return {option: each.currentData() for option, each in self.choices.items()} | {
            "scores": scores
        }

    def choose(self, option: str, value: object) -> None:
        chooser = self.choices[option]
        if chooser.findData(value) < 0:
            chooser.addItem(str(value), value)
        chooser.setCurrentIndex(chooser.findData(value))

    def show_guesses(self, document: Document) -> None:
        understood = attrs.asdict(document.understood)
        if document.sheets:
            chosen = self.choices["sheet"].currentIndex() and understood["sheet"]
            self._offer("sheet", {name: name for name in document.sheets}, chosen)
        for option, chooser in self.choices.items():
            place = -1 if understood[option] is None else chooser.findData(understood[option])
            chooser.setItemText(
                0, f"{chooser.itemText(place)} (guess)" if place > 0 else "Automatic"
            )
            self._show(option, place > 0 or (option == "encoding" and not document.sheets))
        self._show("scores", understood["ranks"] or understood["transpose"] is None)

    def show_all(self) -> None:
        for option in self._rows:
            self._show(option, True)

    def _show(self, option: str, is_useful: bool) -> None:
        """An option that the user has set stays, so that it can be set back."""
        for part in self._rows[option]:
            part.setVisible(is_useful or self.chosen[option] is not None)

    def _offer(self, option: str, choices: dict[Any, str], chosen: object) -> None:
        chooser = self.choices[option]
        chooser.clear()
        chooser.addItem("Automatic", None)
        for value, text in choices.items():
            chooser.addItem(text, value)
        chooser.setCurrentIndex(list(choices).index(chosen) + 1 if chosen in choices else 0)

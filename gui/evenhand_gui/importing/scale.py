"""Saying what each answer in words is worth."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QWidget

from evenhand_gui.widgets.basics import Label, clear, column

_USUAL = ("0", "1", "2", "3", "forbidden")


class ScaleEditor(QWidget):
    chosen = Signal(str, str)

    def __init__(self) -> None:
        super().__init__()
        self.fields: dict[str, QComboBox] = {}
        self._shown: dict[str, str] = {}
        self._grid = QGridLayout()
        self._grid.setColumnStretch(0, 1)
        self.setLayout(column(Label("What each answer is worth", bold=True), self._grid, gap=4))
        self.hide()

    def present(self, scale: Mapping[str, str | None]) -> None:
        if scale.keys() != self.fields.keys():
            clear(self._grid)
            self.fields = {word: self._add(place, word) for place, word in enumerate(scale)}
        self._shown = {word: worth or "" for word, worth in scale.items()}
        for word, field in self.fields.items():
            if not field.hasFocus() or not field.currentText():
                field.setCurrentText(self._shown[word])
        self.setVisible(bool(scale))

    def _add(self, place: int, word: str) -> QComboBox:
        field = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        field.addItems(list(_USUAL))
        field.setAccessibleName(f"What {word} is worth")
        editor = field.lineEdit()
        assert editor is not None
        editor.setPlaceholderText("Choose…")
        field.setCurrentText("")
        for signal in (field.activated, editor.editingFinished):
            signal.connect(partial(self._edited, word, field))
        self._grid.addWidget(Label(word[:60]), place, 0)
        self._grid.addWidget(field, place, 1)
        return field

    def _edited(self, word: str, field: QComboBox, *_: object) -> None:
        if (text := field.currentText().strip()) != self._shown.get(word, text):
            self._shown[word] = text
            self.chosen.emit(word, text)

"""The strip on which predict mode offers its choices and marks the answer."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QApplication, QComboBox, QFrame, QPushButton, QSizePolicy

from evenhand.teaching import Prediction
from evenhand_gui.widgets.basics import button, caption, clear, row, scaled_font
from evenhand_gui.widgets.fitted_label import FittedLabel

_MOST_BUTTONS = 9
_HINT = "Step forward. Before each choice, answer by its number, or press → to skip."


class Quiz(QFrame):
    """While `predicting` it stays in view, so that the stage below does not move."""

    answered = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "notice")
        self.prediction: Prediction | None = None
        self.predicting = False
        self.buttons: list[QPushButton] = []
        self.label = FittedLabel()
        self._right = self._asked = 0
        self._choices, self._type = row(gap=4), scaled_font(1)
        self.setLayout(row(self.label, self._choices, gap=0))
        self.setContentsMargins(8, 0, 8, 0)
        self.hide()

    def set_scale(self, scale: float) -> None:
        self._type = scaled_font(scale)
        self.label.set_type(self._type)
        self.setFixedHeight(self.label.height() + 4)

    def tell(self, text: str) -> None:
        self.prediction, self.buttons = None, []
        if self.isAncestorOf(QApplication.focusWidget() or self.window()):
            (self.parentWidget() or self).setFocus()
        clear(self._choices)
        self.label.setText(text or _HINT * self.predicting)
        self.label.show()
        self.setVisible(bool(self.label.text()))

    def reset_score(self) -> None:
        self._right = self._asked = 0

    def ask(self, prediction: Prediction) -> None:
        self.tell("")
        self.label.hide()
        self.prediction = prediction
        if len(prediction.choices) > _MOST_BUTTONS:
            chooser = QComboBox(placeholderText="Choose…")
            chooser.setAccessibleName(prediction.prompt)
            chooser.addItems([choice.label for choice in prediction.choices])
            chooser.activated.connect(self.answer)
            self._choices.addWidget(chooser)
            return
        for place, choice in enumerate(prediction.choices):
            offer = button(
                f"{place + 1}. {caption(choice.label, 18)}", partial(self.answer, place), "tight"
            )
            offer.setFont(self._type)
            offer.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            self.buttons.append(offer)
            self._choices.addWidget(offer, 1)

    def answer(self, place: int) -> None:
        if self.prediction is None or place >= len(self.prediction.choices):
            return
        choice = self.prediction.choices[place]
        self._asked += 1
        self._right += choice.right
        self.answered.emit()
        verdict = "✓ Right." if choice.right else "✗ Not quite."
        self.tell(f"{verdict} {choice.reason} ({self._right} of {self._asked} so far)")

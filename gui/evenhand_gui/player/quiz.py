"""The strip on which predict mode asks its question and answers it."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QApplication, QComboBox, QFrame, QGridLayout, QPushButton

from evenhand_gui.player.prediction import Prediction
from evenhand_gui.widgets.basics import Label, button, caption, clear, column

_MOST_BUTTONS = 12


class Quiz(QFrame):
    answered = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "notice")
        self.prediction: Prediction | None = None
        self.buttons: list[QPushButton] = []
        self.label = Label()
        self._right = self._asked = 0
        self._choices = QGridLayout()
        self.setLayout(column(self.label, self._choices, gap=4, margin=8))
        self.hide()

    def tell(self, text: str) -> None:
        self.prediction, self.buttons = None, []
        if self.isAncestorOf(QApplication.focusWidget() or self.window()):
            # The focus would otherwise leave the player with the button, and its keys would stop.
            (self.parentWidget() or self).setFocus()
        clear(self._choices)
        self.label.setText(text)
        self.setVisible(bool(text))

    def reset_score(self) -> None:
        self._right = self._asked = 0

    def ask(self, prediction: Prediction) -> None:
        self.tell(f"{prediction.prompt} Click, or press its number. The → key skips the question.")
        self.prediction = prediction
        if len(prediction.choices) > _MOST_BUTTONS:
            chooser = QComboBox(placeholderText="Choose…")
            chooser.setAccessibleName(prediction.prompt)
            chooser.addItems([choice.label for choice in prediction.choices])
            chooser.activated.connect(self.answer)
            self._choices.addWidget(chooser, 0, 0)
            return
        across = max(2, (self.parentWidget() or self).width() // 170)
        for place, choice in enumerate(prediction.choices):
            self.buttons.append(
                button(f"{place + 1}. {caption(choice.label, 18)}", partial(self.answer, place))
            )
            self._choices.addWidget(self.buttons[-1], *divmod(place, across))

    def answer(self, place: int) -> None:
        if self.prediction is None or place >= len(self.prediction.choices):
            return
        choice = self.prediction.choices[place]
        self._asked += 1
        self._right += choice.right
        self.answered.emit()
        verdict = "✓ Right." if choice.right else "✗ Not quite."
        self.tell(f"{verdict} {choice.reason} ({self._right} of {self._asked} so far)")

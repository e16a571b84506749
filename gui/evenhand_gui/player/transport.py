"""The buttons, scrub bar and speed control."""

from collections.abc import Callable

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QComboBox, QPushButton, QSlider, QWidget

from evenhand_gui.widgets.basics import Label, button, column, row

_SPEEDS = {"½×": 2400, "1×": 1200, "2×": 600, "4×": 300, "10×": 120}


class Transport(QWidget):
    stepped = Signal(int)
    jumped = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName("Step")
        self.slider.valueChanged.connect(self.jumped)
        self.first = self._control("|◀", "First step (Home)", self.to_start)
        self.back = self._control("◀", "Back (Left)", lambda: self.stepped.emit(-1))
        self.play = self._control("Play", "Play or pause (Space)", self.toggle)
        self.next = self._control("▶", "Next (Right)", lambda: self.stepped.emit(1))
        self.last = self._control("▶|", "Last step (End)", self.to_end)
        self.play.setMinimumWidth(self.fontMetrics().horizontalAdvance("Pause") + 28)
        self.unit, self.speed = QComboBox(), QComboBox()
        self.unit.addItems(["By line", "By item"])
        self.unit.setAccessibleName("Size of a step (I)")
        self.speed.addItems(list(_SPEEDS))
        self.speed.setCurrentText("1×")
        self.speed.setAccessibleName("Speed (+ and −)")
        for chooser in (self.unit, self.speed):
            chooser.setToolTip(chooser.accessibleName())
        self._place = Label(role="quiet", wrap=False)
        self.timer = QTimer(self, interval=_SPEEDS["1×"])
        self.timer.timeout.connect(lambda: self.stepped.emit(1))
        self.speed.currentTextChanged.connect(lambda speed: self.timer.setInterval(_SPEEDS[speed]))
        controls = row(
            self.first, self.back, self.play, self.next, self.last, self.unit, self.speed, gap=4
        )
        scrub = row((self.slider, 1), self._place)
        self._layout = column(controls, (scrub, 1), gap=6)
        self.setLayout(self._layout)

    @staticmethod
    def _control(text: str, name: str, clicked: Callable[[], object]) -> QPushButton:
        control = button(text, clicked, "tight", name)
        control.setAccessibleName(name)
        return control

    def set_narrow(self, narrow: bool) -> None:
        directions = self._layout.Direction
        self._layout.setDirection(directions.BottomToTop if narrow else directions.LeftToRight)

    @property
    def by_item(self) -> bool:
        return self.unit.currentIndex() == 1

    def to_start(self) -> None:
        self.jumped.emit(0)

    def to_end(self) -> None:
        self.jumped.emit(self.slider.maximum())

    def toggle(self) -> None:
        self.set_playing(not self.timer.isActive())

    def set_playing(self, playing: bool) -> None:
        if playing and self.slider.value() == self.slider.maximum():
            self.to_start()
        self.timer.start() if playing else self.timer.stop()
        self.play.setText("Pause" if playing else "Play")

    def change_speed(self, by: int) -> None:
        self.speed.setCurrentIndex(min(max(self.speed.currentIndex() + by, 0), len(_SPEEDS) - 1))

    def toggle_unit(self) -> None:
        self.unit.setCurrentIndex(1 - self.unit.currentIndex())

    def show_place(self, count: int, total: int) -> None:
        self.slider.blockSignals(True)
        self.slider.setRange(0, total)
        self.slider.setValue(count)
        self.slider.blockSignals(False)
        self._place.setText(f"Step {count:,} of {total:,}")
        if count == total:
            self.set_playing(False)

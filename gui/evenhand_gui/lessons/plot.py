"""The best factor for two people, plotted against the first one's weight."""

from fractions import Fraction
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSlider, QWidget

from evenhand.model import AdditiveInstance
from evenhand.teaching import Judged, best_by_weight, curve_picture, worst_weight
from evenhand.wording import join_names
from evenhand_gui.state.engine import Engine
from evenhand_gui.widgets.basics import (
    STRETCH,
    Label,
    bind_key,
    button,
    column,
    framed,
    row,
    scaled_font,
)
from evenhand_gui.widgets.busy import BusyBar
from evenhand_gui.widgets.canvas import Canvas, stacked
from evenhand_gui.widgets.marks import draw_picture


class Plot(QWidget):
    def __init__(self, engine: Engine) -> None:
        super().__init__()
        self._engine = engine
        self.points: dict[Fraction, Judged] = {}
        self._name = ""
        self.summary, self.detail = Label(scale=1.2, bold=True), Label()
        self.busy, self.canvas = BusyBar(), Canvas("The best factor against the weight")
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setRange(1, 99)
        self.slider.setAccessibleName("The first person's weight, in hundredths")
        self.slider.valueChanged.connect(lambda value: self._choose(Fraction(value, 100)))
        worst = button("Go to the worst", self._go_to_worst)
        # Under the plot's own axis, so that the handle lines up with the marker.
        self._track = row(self.slider)
        card = framed(column(self.canvas, self._track, margin=12), "card")
        self.setLayout(column(row((self.summary, 1), worst), self.busy, card, self.detail, STRETCH))
        for key, by in (("Right", 1), ("Left", -1), ("PgDown", 5), ("PgUp", -5)):
            bind_key(self, key, partial(self._move, by))
        bind_key(self, "Home", self._go_to_worst)
        self.set_scale(1)

    def set_scale(self, scale: float) -> None:
        self.summary.setFont(scaled_font(1.2 * scale, bold=True))
        for widget in (self.canvas, self.detail):
            widget.setFont(scaled_font(scale))
        em = self.canvas.fontMetrics().height()
        self._track.setContentsMargins(3 * em, 0, em, 0)

    def _move(self, by: int) -> None:
        self.slider.setValue(self.slider.value() + by)

    def blank(self, message: str) -> None:
        self.busy.drop()
        self.points = {}
        self.canvas.set_drawing(stacked())
        self.summary.setText(message)
        self.detail.setText("")

    def load(self, instance: AdditiveInstance) -> None:
        self.blank("Solving at each weight…")
        self._name = instance.agents[0]
        task = self._engine.search.submit(
            best_by_weight,
            instance,
            done=self._present,
            failed=lambda error: self.blank(str(error)),
        )
        self.busy.watch(task, "")

    def _present(self, points: dict[Fraction, Judged]) -> None:
        self.busy.finish()
        self.points = points
        self._go_to_worst()

    def _go_to_worst(self) -> None:
        if self.points:
            self.slider.setValue(round(worst_weight(self.points) * 100))
            self._choose(worst_weight(self.points))

    def _choose(self, weight: Fraction) -> None:
        if (entry := self.points.get(weight)) is None:
            return
        curve = partial(curve_picture, self.points, weight, self._name)
        self.summary.setText(curve(20).description)
        self.canvas.set_drawing(partial(draw_picture, curve, ()), self.summary.text())
        bundles = [
            f"{name} has {join_names(items)}" for name, items in entry.allocation.bundles.items()
        ]
        self.detail.setText(f"In the best division, {'; '.join(bundles)}. {entry.verdict.text}")

"""The best factor for two people, plotted against the first one's weight."""

from fractions import Fraction
from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPen, QPolygonF
from PySide6.QtWidgets import QSlider, QWidget

from evenhand.model import AdditiveInstance, exact_text
from evenhand.wording import format_factor, join_names
from evenhand_gui.lessons.computing import Judged, best_by_weight, worst_weight
from evenhand_gui.state.engine import Engine
from evenhand_gui.widgets.basics import STRETCH, Label, button, column, framed, row
from evenhand_gui.widgets.busy import BusyBar
from evenhand_gui.widgets.canvas import CENTRE, RIGHT, Canvas, Pen, stacked

# An unbounded chore factor is drawn at the top edge.
_HIGHEST = 10.0


def draw_curve(
    points: dict[Fraction, Judged], chosen: Fraction, name: str, pen: Pen, width: float
) -> float:
    em, theme = pen.em, pen.theme
    factors = {
        weight: float(min(entry.verdict.factor or 0, _HIGHEST)) for weight, entry in points.items()
    }
    # The axis stays put while the values are changed, so that curves can be compared.
    low, high = (0.95, 1.33) if max(factors.values()) > 1 else (0.72, 1.03)
    low, high = min(low, min(factors.values()) - 0.03), max(high, max(factors.values()) + 0.03)
    area = QRectF(3 * em, 1.5 * em, width - 4 * em, 15 * em)

    def at(weight: Fraction | float, factor: float) -> QPointF:
        down = (high - factor) / (high - low)
        return QPointF(
            area.left() + float(weight) * area.width(), area.top() + down * area.height()
        )

    pen.heading("The best factor of any division", width)
    spacing = next(step for step in (0.05, 0.1, 0.5, 2) if (high - low) / step <= 9)
    for level in (n * spacing for n in range(int(low / spacing) + 1, int(high / spacing) + 1)):
        pen.line(at(0, level), at(1, level), theme.raised)
        pen.text(
            QRectF(0, at(0, level).y() - em / 2, 2.6 * em, em), f"{level:.2f}", theme.quiet, RIGHT
        )
    pen.line(area.bottomLeft(), area.bottomRight(), theme.border)
    for tenth in range(0, 11, 2):
        box = QRectF(at(tenth / 10, low).x() - 2 * em, area.bottom() + 2, 4 * em, em)
        pen.text(box, f"{tenth / 10:g}", theme.quiet, CENTRE)
    pen.text(
        QRectF(0, area.bottom() + 1.2 * em, width, em), f"{name}’s weight", theme.quiet, CENTRE
    )
    pen.line(at(chosen, low), at(chosen, high), theme.quiet)
    pen.painter.setPen(QPen(QColor(theme.accent), 2.5))
    pen.painter.drawPolyline(QPolygonF([at(*point) for point in factors.items()]))
    spot = at(chosen, factors[chosen])
    pen.box(QRectF(spot.x() - 5, spot.y() - 5, 10, 10), theme.surface, theme.text, 2)
    label = QRectF(min(spot.x() + 12, width - 3 * em), spot.y() - em / 2, 3 * em, em)
    pen.text(label, f"{factors[chosen]:.3f}", bold=True)
    return area.bottom() + 2.4 * em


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
        track, em = row(self.slider), self.fontMetrics().height()
        track.setContentsMargins(3 * em, 0, em, 0)
        card = framed(column(self.canvas, track, margin=12), "card")
        self.setLayout(column(row((self.summary, 1), worst), self.busy, card, self.detail, STRETCH))

    def blank(self, message: str) -> None:
        self.busy.drop()
        self.points = {}
        self.canvas.set_drawing(stacked())
        self.summary.setText(message)
        self.detail.setText("")

    def load(self, instance: AdditiveInstance) -> None:
        self.blank("Solving at each weight…")
        self._name = instance.agents[0]
        job = self._engine.search.submit(
            best_by_weight,
            instance,
            done=self._present,
            failed=lambda error: self.blank(str(error)),
        )
        self.busy.watch(job, "")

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
        weights = f"{exact_text(weight)} and {exact_text(1 - weight)}"
        self.summary.setText(
            f"At weights {weights}, the best factor is {format_factor(entry.verdict.factor)}."
        )
        self.canvas.set_drawing(
            partial(draw_curve, self.points, weight, self._name), self.summary.text()
        )
        bundles = [
            f"{name} has {join_names(items)}" for name, items in entry.allocation.bundles.items()
        ]
        self.detail.setText(f"In the best division, {'; '.join(bundles)}. {entry.verdict.text}")

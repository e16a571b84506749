"""What one person fills in privately: points to spread, or sums of money."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QLineEdit, QSlider, QSpinBox, QWidget

from evenhand.model import split_amount
from evenhand_gui.setup.points import BUDGET, scale_to_budget
from evenhand_gui.state.draft import Draft
from evenhand_gui.widgets.amounts import amount_field
from evenhand_gui.widgets.basics import STRETCH, Label, button, column, row, scrolling

_ONE_OF = "{} (one of {:,})"


class PointsForm(QWidget):
    changed = Signal()
    request, noun = f"spread {BUDGET} points", "points"

    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self.explanation = (
            "Give more points to what you want more. Twice the points means twice as valuable."
            if draft.kind == "goods"
            else "Give more points to what you mind more. No points means that you do not mind it."
        )
        self.status = Label(bold=True)
        self.fields: list[QSpinBox] = []
        grid = QGridLayout()
        for place, item in enumerate(draft.items):
            spin, slider = QSpinBox(maximum=BUDGET), QSlider(Qt.Orientation.Horizontal)
            slider.setMaximum(BUDGET)
            spin.setAccessibleName(f"Points for {item.name}")
            slider.setAccessibleName(f"Points for {item.name}")
            slider.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            slider.valueChanged.connect(spin.setValue)
            spin.valueChanged.connect(slider.setValue)
            spin.valueChanged.connect(self.changed)
            self.fields.append(spin)
            for across, widget in enumerate((Label(draft.label(place, _ONE_OF)), slider, spin)):
                grid.addWidget(widget, place, across)
        grid.setColumnStretch(0, 2)
        grid.setColumnStretch(1, 3)
        self.scale = button(
            f"Make it add up to {BUDGET}", self._scale, tip="Keeps the proportions."
        )
        self.setLayout(
            column((scrolling(column(grid, STRETCH)), 1), row((self.status, 1), self.scale))
        )

    def _scale(self) -> None:
        points = scale_to_budget([spin.value() for spin in self.fields])
        for spin, value in zip(self.fields, points, strict=True):
            spin.setValue(value)

    def wipe(self) -> None:
        for spin in self.fields:
            spin.setValue(0)

    def cells(self) -> list[str]:
        return [str(spin.value()) for spin in self.fields]

    def check(self) -> bool:
        left = BUDGET - sum(spin.value() for spin in self.fields)
        state = f"{left} points left" if left > 0 else f"{-left} points too many"
        self.status.setText(state if left else f"✓ All {BUDGET} points are used")
        return left == 0


class SumsForm(QWidget):
    changed = Signal()
    noun = "sums"

    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft, goods = draft, draft.kind == "goods"
        self.request = (
            "what is each item worth to you?" if goods else "what does each chore cost you?"
        )
        self.explanation = (
            "Give the most that you would pay for it. You may be charged that much. A debt has "
            "a minus sign."
            if goods
            else "Give the most that you would pay to be spared it. You may be charged that much."
        )
        self.status = Label(bold=True)
        self.fields: list[QLineEdit] = []
        grid = QGridLayout()
        for place, item in enumerate(draft.items):
            self.fields.append(amount_field(f"Sum for {item.name}", "0" if goods else ""))
            self.fields[-1].textChanged.connect(self.changed)
            grid.addWidget(Label(draft.label(place, _ONE_OF)), place, 0)
            grid.addWidget(self.fields[-1], place, 1)
        self.setLayout(column((scrolling(column(grid, STRETCH)), 1), self.status))

    def wipe(self) -> None:
        for field in self.fields:
            # Unlike clear(), this empties the undo history too.
            field.setText("")

    def cells(self) -> list[str]:
        return [split_amount(field.text().strip())[0] for field in self.fields]

    def check(self) -> bool:
        assert self._draft.money is not None
        sums = list(map(self._draft.value, self.cells()))
        for item, reading in zip(self._draft.items, sums, strict=True):
            if isinstance(reading, str):
                self.status.setText(f"{item.name}: {reading}")
                return False
        pairs = zip(sums, self._draft.copies.tolist(), strict=True)
        total = sum(each * count for each, count in pairs if not isinstance(each, str))
        self.status.setText(f"In all: {self._draft.money.format(total)}")
        return True

"""The computer goes round, and each person spreads their points unseen."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QGridLayout, QMessageBox, QSlider, QSpinBox, QWidget

from evenhand_gui.setup.points import BUDGET, scale_to_budget
from evenhand_gui.state import edits
from evenhand_gui.state.project import Project
from evenhand_gui.widgets.basics import (
    STRETCH,
    Label,
    button,
    caption,
    column,
    framed,
    row,
    scrolling,
)
from evenhand_gui.widgets.dialogs import Dialog, ask

MOST_ITEMS = 300


class PrivateEntry(Dialog):
    """Each person's points go into the table at once, so stopping halfway loses none of them."""

    def __init__(self, project: Project, parent: QWidget) -> None:
        super().__init__(parent, "Private entry", "")
        self.resize(640, 560)
        self._project = project
        self._person = 0
        self.heading, self._explanation = Label(scale=1.4, bold=True), Label(role="quiet")
        for label in (self.heading, self._explanation):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.remaining = Label(bold=True)
        self.spins: list[QSpinBox] = []
        grid = QGridLayout()
        for place, item in enumerate(project.draft.items):
            spin, slider = QSpinBox(maximum=BUDGET), QSlider(Qt.Orientation.Horizontal)
            slider.setMaximum(BUDGET)
            spin.setAccessibleName(f"Points for {item.name}")
            slider.setAccessibleName(f"Points for {item.name}")
            slider.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            slider.valueChanged.connect(spin.setValue)
            spin.valueChanged.connect(slider.setValue)
            spin.valueChanged.connect(self._count)
            self.spins.append(spin)
            for across, widget in enumerate((Label(item.name), slider, spin)):
                grid.addWidget(widget, place, across)
        grid.setColumnStretch(0, 2)
        grid.setColumnStretch(1, 3)
        self.scale = button(
            f"Make it add up to {BUDGET}", self._scale, tip="Keeps the proportions."
        )
        self._form = framed(
            column((scrolling(column(grid, STRETCH)), 1), row((self.remaining, 1), self.scale))
        )
        self.skip = button("Skip this person", self._next)
        self.buttons.insertWidget(0, self.skip)
        self.cancel.setText("Stop")
        self.set_body(column(STRETCH, self.heading, self._explanation, (self._form, 1000), STRETCH))
        self._hand_over()

    @property
    def _name(self) -> str:
        return self._project.draft.people[self._person].name

    def _hand_over(self) -> None:
        self._form.hide()
        for spin in self.spins:
            spin.setValue(0)
        self.heading.setText(f"Pass the computer to {self._name}")
        place = f"{self._person + 1} of {len(self._project.draft.people)}"
        self._explanation.setText(f"Person {place}. Everyone else, please look away.")
        self.confirm.setText(f"I am {caption(self._name, 24)}")
        self.confirm.setEnabled(True)
        self.confirm.setFocus()
        self.skip.show()

    def _begin(self) -> None:
        self.heading.setText(f"{self._name}, spread {BUDGET} points")
        self._explanation.setText(
            "Give more points to what you want more. Twice the points means twice as valuable."
            if self._project.draft.kind == "goods"
            else "Give more points to what you mind more. No points means that you do not mind it."
        )
        self.confirm.setText("Done, hide my points")
        self.skip.hide()
        self._form.show()
        self.spins[0].setFocus()
        self.spins[0].selectAll()
        self._count()

    def _count(self) -> None:
        left = BUDGET - sum(spin.value() for spin in self.spins)
        state = f"{left} points left" if left > 0 else f"{-left} points too many"
        self.remaining.setText(state if left else f"✓ All {BUDGET} points are used")
        self.confirm.setEnabled(left == 0)

    def _scale(self) -> None:
        points = scale_to_budget([spin.value() for spin in self.spins])
        for spin, value in zip(self.spins, points, strict=True):
            spin.setValue(value)

    def proceed(self) -> None:
        if self._form.isHidden():
            self._begin()
            return
        cells = {(self._person, item): str(spin.value()) for item, spin in enumerate(self.spins)}
        self._project.edit(edits.set_cells(self._project.draft, cells), "private entry")
        self._next()

    def _next(self) -> None:
        self._person += 1
        if self._person == len(self._project.draft.people):
            self.accept()
        else:
            self._hand_over()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        entered = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if entered and any(spin.hasFocus() for spin in self.spins[:-1]):
            self.focusNextChild()
        else:
            super().keyPressEvent(event)

    def reject(self) -> None:
        no, yes = QMessageBox.StandardButton.No, QMessageBox.StandardButton.Yes
        question = "Stop, and lose the points on this screen? Earlier people's are kept."
        if not any(spin.value() for spin in self.spins) or ask(self, question, no, yes) == yes:
            super().reject()

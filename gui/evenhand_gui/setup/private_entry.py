"""The computer goes round, and each person gives their values unseen."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QMessageBox, QWidget

from evenhand_gui.setup.value_forms import PointsForm, SumsForm
from evenhand_gui.state import edits
from evenhand_gui.state.project import Project
from evenhand_gui.widgets.basics import (
    STRETCH,
    Label,
    button,
    caption,
    column,
)
from evenhand_gui.widgets.dialogs import Dialog, ask

MOST_ITEMS = 300


class PrivateEntry(Dialog):
    """Each person's values go into the table at once, so stopping halfway loses none of them."""

    def __init__(self, project: Project, parent: QWidget) -> None:
        super().__init__(parent, "Private entry", "")
        self.resize(640, 560)
        self._project = project
        self._person = 0
        self.heading, self._explanation = Label(scale=1.4, bold=True), Label(role="quiet")
        for label in (self.heading, self._explanation):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.form: SumsForm | PointsForm = (SumsForm if project.draft.money else PointsForm)(
            project.draft
        )
        self.form.changed.connect(self._check)
        self.skip = button("Skip this person", self._next)
        self.buttons.insertWidget(0, self.skip)
        self.cancel.setText("Stop")
        self.set_body(column(STRETCH, self.heading, self._explanation, (self.form, 1000), STRETCH))
        self._hand_over()

    @property
    def _name(self) -> str:
        return self._project.draft.people[self._person].name

    def _hand_over(self) -> None:
        self.form.hide()
        self.form.wipe()
        self.heading.setText(f"Pass the computer to {self._name}")
        place = f"{self._person + 1} of {len(self._project.draft.people)}"
        self._explanation.setText(f"Person {place}. Everyone else, please look away.")
        self.confirm.setText(f"I am {caption(self._name, 24)}")
        self.confirm.setEnabled(True)
        self.confirm.setFocus()
        self.skip.show()

    def _begin(self) -> None:
        self.heading.setText(f"{self._name}, {self.form.request}")
        self._explanation.setText(self.form.explanation)
        self.confirm.setText(f"Done, hide my {self.form.noun}")
        self.skip.hide()
        self.form.show()
        self.form.fields[0].setFocus()
        self.form.fields[0].selectAll()
        self._check()

    def _check(self) -> None:
        self.confirm.setEnabled(self.form.check())

    def proceed(self) -> None:
        if self.form.isHidden():
            self._begin()
            return
        cells = {(self._person, item): text for item, text in enumerate(self.form.cells())}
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
        if entered and any(field.hasFocus() for field in self.form.fields[:-1]):
            self.focusNextChild()
        else:
            super().keyPressEvent(event)

    def reject(self) -> None:
        no, yes = QMessageBox.StandardButton.No, QMessageBox.StandardButton.Yes
        question = f"Stop, and lose the {self.form.noun} on this screen? Earlier people's are kept."
        if set(self.form.cells()) <= {"", "0"} or ask(self, question, no, yes) == yes:
            super().reject()

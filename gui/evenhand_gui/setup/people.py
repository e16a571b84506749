"""Asking who takes part, and with what shares."""

from PySide6.QtWidgets import (
    QGridLayout,
    QLineEdit,
    QWidget,
)

from evenhand.errors import InputError
from evenhand.wording import format_percent, quoted
from evenhand_gui.state import edits
from evenhand_gui.state.draft import Draft
from evenhand_gui.state.entries import SHARE
from evenhand_gui.widgets.basics import STRETCH, Label, column, scrolling

_HINT = "Write shares as you like: 2, 1/3 or 25%. A new line appears when you fill the last."


class PeopleForm(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.lines: list[tuple[QLineEdit, QLineEdit, Label]] = []
        self._grid = QGridLayout()
        for place, heading in enumerate(("Name", "Share", "Of the whole")):
            self._grid.addWidget(Label(heading, "quiet", wrap=False), 0, place)
        self._grid.setColumnStretch(0, 1)
        for _ in range(3):
            self._add_line()
        self.setLayout(column(Label(_HINT, "quiet"), (scrolling(column(self._grid, STRETCH)), 1)))
        self.setFocusProxy(self.lines[0][0])

    @property
    def named(self) -> list[tuple[str, str]]:
        """Each name with its share, as typed."""
        people = ((name.text().strip(), share.text()) for name, share, _ in self.lines)
        return [person for person in people if person[0]]

    def check(self) -> None:
        """Raises InputError for the first thing that is wrong."""
        if not self.named:
            raise InputError("Enter at least one name.")
        draft = edits.new_draft("goods", self.named, ())
        shares = (draft.cell_problem(person, SHARE) for person in range(len(draft.people)))
        if problem := draft.name_problem() or next(filter(None, shares), None):
            raise InputError(problem.text)
        in_percent = [person for person in draft.people if person.share.endswith("%")]
        if 0 < len(in_percent) < len(draft.people) and draft.total_weight != 1:
            raise InputError(
                f"{quoted(in_percent[0].share)} is a percentage, so write every share as one."
            )

    def _add_line(self) -> None:
        number = len(self.lines) + 1
        name, share, part = QLineEdit(), QLineEdit("1"), Label(role="quiet", wrap=False)
        name.setAccessibleName(f"Name of person {number}")
        share.setAccessibleName(f"Share of person {number}")
        share.setFixedWidth(90)
        previous = self.lines[-1][1] if self.lines else None
        self.lines.append((name, share, part))
        for place, widget in enumerate((name, share, part)):
            self._grid.addWidget(widget, number, place)
        if previous is not None and self.isVisible():
            self.setTabOrder(previous, name)
            self.setTabOrder(name, share)
        name.textChanged.connect(self._follow)
        share.textChanged.connect(self._follow)

    def _follow(self) -> None:
        if self.lines[-1][0].text():
            self._add_line()
        for _, _, part in self.lines:
            part.setText("")
        draft = edits.new_draft("goods", self.named, ()) if self.named else Draft()
        parts = (part for name, _, part in self.lines if name.text().strip())
        for person, part in enumerate(parts):
            weight = draft.weight(person)
            part.setText(
                "?" if isinstance(weight, str) else format_percent(weight / draft.total_weight)
            )

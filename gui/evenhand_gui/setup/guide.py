"""Four short questions that make a new table."""

from collections import Counter
from fractions import Fraction

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QGridLayout,
    QLayout,
    QLineEdit,
    QPlainTextEdit,
    QRadioButton,
    QStackedWidget,
    QWidget,
)

from evenhand.errors import InputError
from evenhand.model import Kind
from evenhand.wording import format_percent, quoted
from evenhand_gui.state import edits
from evenhand_gui.state.draft import SHARE, Draft
from evenhand_gui.state.work import Work
from evenhand_gui.widgets.basics import STRETCH, Label, button, column, framed, scrolling
from evenhand_gui.widgets.dialogs import Dialog

_QUESTIONS = (
    "What are you dividing?",
    "Who takes part, and with what share?",
    "What is there to divide?",
    "How will people say what things are worth?",
)


def _option(choice: QRadioButton, explanation: str) -> QWidget:
    choice.setAccessibleDescription(explanation)
    note = Label(explanation, "quiet")
    note.setIndent(24)
    return note


class Guide(Dialog):
    """`completed` carries the work, and whether values are to be entered in private."""

    completed = Signal(Work, bool)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "New division", "Next")
        self.resize(600, 480)
        self.title = QLineEdit(placeholderText="A name for this division (optional)")
        self.title.setAccessibleName("Title")
        self.goods = QRadioButton("Things that people want")
        self.chores = QRadioButton("Chores that have to be done")
        self.together = QRadioButton("Together, in one table")
        self.private = QRadioButton("In private, one person at a time")
        self.items = QPlainTextEdit(placeholderText="House\nCar\nPiano", tabChangesFocus=True)
        self.items.setAccessibleName("Items, one on each line")
        self.people: list[tuple[QLineEdit, QLineEdit, Label]] = []
        self._grid = QGridLayout()
        self._step, self._question = Label(role="quiet"), Label(scale=1.4, bold=True)
        self.problem = Label(role="bad")
        self._pages = QStackedWidget()
        for page in (
            self._kind_page(),
            self._people_page(),
            self._items_page(),
            self._values_page(),
        ):
            self._pages.addWidget(framed(page))
        self.back = button("Back", lambda: self._go(self._pages.currentIndex() - 1))
        self.buttons.insertWidget(2, self.back)
        self.set_body(column(self._step, self._question, (self._pages, 1), self.problem))
        self.goods.setChecked(True)
        self.together.setChecked(True)
        self._go(0)

    def _kind_page(self) -> QLayout:
        return column(
            self.goods,
            _option(self.goods, "An estate, ministries, prizes. A larger share should get more."),
            self.chores,
            _option(self.chores, "Shifts, duties, reviews. A larger share should do more."),
            Label(),
            self.title,
            STRETCH,
        )

    def _people_page(self) -> QLayout:
        for place, heading in enumerate(("Name", "Share", "Of the whole")):
            self._grid.addWidget(Label(heading, "quiet", wrap=False), 0, place)
        self._grid.setColumnStretch(0, 1)
        for _ in range(3):
            self._add_person()
        hint = "Write shares as you like: 2, 1/3 or 25%. A new line appears when you fill the last."
        return column(Label(hint, "quiet"), (scrolling(column(self._grid, STRETCH)), 1))

    def _items_page(self) -> QLayout:
        hint = "One on each line. Repeat a line if there are several of the same."
        return column(Label(hint, "quiet"), (self.items, 1))

    def _values_page(self) -> QLayout:
        return column(
            self.together,
            _option(self.together, "Each person fills in a row, in money or points of their own."),
            self.private,
            _option(
                self.private,
                "The computer goes round. Each person spreads 1000 points over the items, "
                "without seeing anyone else's. The explanation of the result does show points.",
            ),
            STRETCH,
        )

    def _add_person(self) -> None:
        number = len(self.people) + 1
        name, share, part = QLineEdit(), QLineEdit("1"), Label(role="quiet", wrap=False)
        name.setAccessibleName(f"Name of person {number}")
        share.setAccessibleName(f"Share of person {number}")
        share.setFixedWidth(90)
        previous = self.people[-1][1] if self.people else None
        self.people.append((name, share, part))
        for place, widget in enumerate((name, share, part)):
            self._grid.addWidget(widget, number, place)
        if previous is not None and self.isVisible():
            self.setTabOrder(previous, name)
            self.setTabOrder(name, share)
        name.textChanged.connect(self._people_changed)
        share.textChanged.connect(self._people_changed)

    def _people_changed(self) -> None:
        if self.people[-1][0].text():
            self._add_person()
        named = [entry for entry in self.people if entry[0].text().strip()]
        for _, _, part in self.people:
            part.setText("")
        draft = self._draft(()) if named else Draft()
        for person, (_, _, part) in enumerate(named):
            weight = draft.weight(person)
            known = isinstance(weight, Fraction)
            part.setText(format_percent(Fraction(weight) / draft.total_weight) if known else "?")

    def _draft(self, items: tuple[str, ...]) -> Draft:
        kind: Kind = "goods" if self.goods.isChecked() else "chores"
        people = [(name.text().strip(), share.text()) for name, share, _ in self.people]
        if not (named := [person for person in people if person[0]]):
            raise InputError("Enter at least one name.")
        return edits.new_draft(kind, named, items)

    def _item_names(self) -> tuple[str, ...]:
        seen: Counter[str] = Counter()
        names = []
        for line in filter(None, map(str.strip, self.items.toPlainText().splitlines())):
            seen[line] += 1
            names.append(line if seen[line] == 1 else f"{line} ({seen[line]})")
        return tuple(names)

    def _check(self, step: int) -> None:
        if step == 0:
            return
        draft = self._draft(self._item_names() if step > 1 else ())
        shares = (draft.cell_problem(person, SHARE) for person in range(len(draft.people)))
        if problem := draft.name_problem() or next(filter(None, shares), None):
            raise InputError(problem.text)
        in_percent = [person for person in draft.people if person.share.endswith("%")]
        if 0 < len(in_percent) < len(draft.people) and draft.total_weight != 1:
            raise InputError(
                f"{quoted(in_percent[0].share)} is a percentage, so write every share as one."
            )
        if step > 1 and not draft.items:
            raise InputError("Enter at least one item.")

    def proceed(self) -> None:
        step = self._pages.currentIndex()
        try:
            self._check(step)
        except InputError as error:
            self.problem.setText(str(error))
            return
        if step + 1 < len(_QUESTIONS):
            self._go(step + 1)
            return
        work = Work(self._draft(self._item_names()), self.title.text().strip())
        self.accept()
        self.completed.emit(work, self.private.isChecked())

    def _go(self, step: int) -> None:
        self._pages.setCurrentIndex(step)
        self._step.setText(f"Step {step + 1} of {len(_QUESTIONS)}")
        self._question.setText(_QUESTIONS[step])
        self.problem.setText("")
        self.back.setEnabled(step > 0)
        self.confirm.setText("Next" if step + 1 < len(_QUESTIONS) else "Enter the values")
        (self.title, self.people[0][0], self.items, self.confirm)[step].setFocus()

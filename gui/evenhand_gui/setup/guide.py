"""A few short questions that make a new table."""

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
from evenhand.wording import format_percent, quoted, without_flags
from evenhand_gui.setup.jobs import ANYTHING, Job
from evenhand_gui.setup.limits import LIMITS_QUESTION, LimitsForm
from evenhand_gui.setup.money import QUESTION, MoneyForm
from evenhand_gui.state import edits
from evenhand_gui.state.draft import SHARE, Draft
from evenhand_gui.state.work import Work
from evenhand_gui.widgets.basics import STRETCH, Label, button, clear, column, framed, scrolling
from evenhand_gui.widgets.dialogs import Dialog

_KIND, _PEOPLE, _ITEMS, _MONEY, _LIMITS, _VALUES = range(6)


def _option(choice: QRadioButton, explanation: str) -> Label:
    choice.setAccessibleDescription(explanation)
    note = Label(explanation, "quiet")
    note.setIndent(24)
    return note


class Guide(Dialog):
    """`completed` carries the work, and how values are given: together, private or apart."""

    completed = Signal(Work, str)
    # With the share of each person who has been named.
    file_requested = Signal(object)

    def __init__(self, parent: QWidget, job: Job = ANYTHING) -> None:
        super().__init__(parent, job.title or "New division", "Next")
        self.resize(820 if job.has_limits else 700, 540)
        self._job = job
        self.title = QLineEdit(job.title, placeholderText="A name for this division (optional)")
        self.title.setAccessibleName("Title")
        self.goods = QRadioButton("Things that people want")
        self.chores = QRadioButton("Chores that have to be done")
        self.without_money = QRadioButton("No, only the items are divided")
        self.with_money = QRadioButton("Yes, people may pay each other")
        self.money: MoneyForm | None = None
        self.limits: LimitsForm | None = None
        self._limits_for: object = None
        self._money_page, self._limits_page = column(), column()
        self.together = QRadioButton("Together, in one table")
        self.private = QRadioButton("In private, one person at a time")
        self.apart = QRadioButton("Apart, each in a workbook of their own")
        self.items = QPlainTextEdit(placeholderText=job.samples, tabChangesFocus=True)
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
            self._money_page,
            self._limits_page,
            self._values_page(),
        ):
            self._pages.addWidget(framed(page))
        self.back = button("Back", lambda: self._turn(-1))
        self.buttons.insertWidget(2, self.back)
        self.set_body(column(self._step, self._question, (self._pages, 1), self.problem))
        kind = self.chores if job.kind == "chores" else self.goods
        for default in (
            kind,
            self.with_money if job.terms.get("money") else self.without_money,
            self.together,
        ):
            default.setChecked(True)
        self.from_file = button("Open a spreadsheet instead…", self._use_a_file)
        self.buttons.insertWidget(0, self.from_file)
        self.with_money.toggled.connect(self._show_place)
        self._go(self._steps[0])

    def _kind_page(self) -> QLayout:
        return column(
            self.goods,
            _option(self.goods, "An estate, ministries, prizes. A larger share should get more."),
            self.chores,
            _option(self.chores, "Shifts, duties, reviews. A larger share should do more."),
            Label(),
            framed(
                column(
                    Label(QUESTION, scale=1.15, bold=True),
                    self.without_money,
                    self.with_money,
                    _option(self.with_money, "Best for a house, savings, a debt or a rent."),
                )
            ),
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
        savings = Label("Leave out savings and other cash. They come in the next step.", "quiet")
        savings.hide()
        if not self._job.is_rent:
            self.with_money.toggled.connect(savings.setVisible)
        return column(Label(hint, "quiet"), savings, (self.items, 1))

    def _values_page(self) -> QLayout:
        self._together_note, self._private_note = (
            _option(self.together, ""),
            _option(self.private, ""),
        )
        apart = _option(
            self.apart,
            "You send them out, and drop the replies on this window. None shows anyone else's "
            "numbers.",
        )
        return column(
            self.together,
            self._together_note,
            self.private,
            self._private_note,
            self.apart,
            apart,
            STRETCH,
        )

    def _use_a_file(self) -> None:
        self.reject()
        named = {name.text().strip(): share.text() for name, share, _ in self.people}
        self.file_requested.emit({name: share for name, share in named.items() if name})

    def _explain_values(self) -> None:
        together, private, shown = (
            "in money or points of their own",
            "spreads 1000 points over the items",
            "points",
        )
        if self.with_money.isChecked():
            measure = "the most that they would pay " + (
                "for each item" if self.goods.isChecked() else "to be spared each chore"
            )
            together, private, shown = f"with {measure}", f"says {measure}", "the sums"
        self._together_note.setText(f"Each person fills in their part, {together}.")
        self._private_note.setText(
            f"The computer goes round. Each person {private}, without seeing anyone else's. "
            f"The explanation of the result does show {shown}."
        )
        self.together.setAccessibleDescription(self._together_note.text())
        self.private.setAccessibleDescription(self._private_note.text())

    def _ask_about_money(self) -> None:
        """The form follows the people and items, and keeps what was typed for those who stay."""
        earlier, self.money = self.money, MoneyForm(self._termed_draft(), self._job.is_rent)
        if earlier is not None:
            self.money.copy_from(earlier)
        clear(self._money_page)
        self._money_page.addWidget(self.money)

    def _termed_draft(self) -> Draft:
        terms = self._job.terms.copy()
        terms.pop("money", None)
        return self._draft(self._item_names()).under(terms)

    def _ask_about_limits(self) -> None:
        draft = self._termed_draft()
        if self._limits_for != (subject := (draft.people, self._item_names())):
            self._limits_for, self.limits = subject, LimitsForm(draft)
            clear(self._limits_page)
            self._limits_page.addWidget(self.limits)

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
        counts = Counter(items)
        draft = edits.new_draft(kind, named, list(counts))
        return edits.set_copies(draft, dict(enumerate(counts.values())))

    def _item_names(self) -> tuple[str, ...]:
        return tuple(filter(None, map(str.strip, self.items.toPlainText().splitlines())))

    def _check(self, step: int) -> None:
        if step == _KIND:
            return
        draft = self._draft(self._item_names() if step >= _ITEMS else ())
        shares = (draft.cell_problem(person, SHARE) for person in range(len(draft.people)))
        if problem := draft.name_problem() or next(filter(None, shares), None):
            raise InputError(problem.text)
        in_percent = [person for person in draft.people if person.share.endswith("%")]
        if 0 < len(in_percent) < len(draft.people) and draft.total_weight != 1:
            raise InputError(
                f"{quoted(in_percent[0].share)} is a percentage, so write every share as one."
            )
        if step >= _ITEMS and not draft.items:
            raise InputError("Enter at least one item.")

    @property
    def _steps(self) -> list[int]:
        asked = {
            _KIND: not self._job.kind,
            _MONEY: self.with_money.isChecked(),
            _LIMITS: self._job.has_limits,
        }
        return [step for step in range(self._pages.count()) if asked.get(step, True)]

    def _finished_draft(self) -> Draft:
        if self.money is not None and self.with_money.isChecked():
            return self.money.applied()
        return self.limits.applied() if self.limits else self._draft(self._item_names())

    def proceed(self) -> None:
        step = self._pages.currentIndex()
        try:
            self._check(step)
            draft = self._finished_draft() if step >= _MONEY else None
        except InputError as error:
            self.problem.setText(without_flags(str(error)))
            return
        if draft is None or step != _VALUES:
            self._turn(1)
            return
        self.accept()
        way = (
            "private"
            if self.private.isChecked()
            else "apart"
            if self.apart.isChecked()
            else "together"
        )
        self.completed.emit(Work(draft, self.title.text().strip()), way)

    def _turn(self, by: int) -> None:
        self._go(self._steps[self._steps.index(self._pages.currentIndex()) + by])

    def _show_place(self) -> None:
        place = self._steps.index(self._pages.currentIndex()) + 1
        self._step.setText(f"Step {place} of {len(self._steps)}")

    def _go(self, step: int) -> None:
        if step == _MONEY:
            self._ask_about_money()
        elif step == _LIMITS:
            self._ask_about_limits()
        self._explain_values()
        self._pages.setCurrentIndex(step)
        self._show_place()
        questions = (
            "What are you dividing?",
            self._job.people,
            self._job.items,
            "What is the rent?"
            if self._job.is_rent
            else "What money is there, and what can people pay?",
            LIMITS_QUESTION,
            "How will people say what things are worth?",
        )
        self._question.setText(questions[step])
        self.problem.setText("")
        self.back.setEnabled(step != self._steps[0])
        self.from_file.setVisible(step <= _ITEMS)
        self.confirm.setText("Enter the values" if step == _VALUES else "Next")
        first = (
            self.title,
            self.people[0][0],
            self.items,
            self.money or self,
            self.limits or self,
            self.confirm,
        )
        first[step].setFocus()

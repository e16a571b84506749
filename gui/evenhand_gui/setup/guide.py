"""A few short questions that make a new table."""

from collections import Counter

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QLayout,
    QLineEdit,
    QPlainTextEdit,
    QRadioButton,
    QStackedWidget,
    QWidget,
)

from evenhand.errors import InputError
from evenhand.model import Kind
from evenhand.wording import without_flags
from evenhand_gui.setup.jobs import ANYTHING, Job
from evenhand_gui.setup.limits import LIMITS_QUESTION, LimitsForm
from evenhand_gui.setup.money import QUESTION, MoneyForm
from evenhand_gui.setup.people import PeopleForm
from evenhand_gui.setup.ways import Option, WaysForm
from evenhand_gui.state import edits
from evenhand_gui.state.draft import Draft
from evenhand_gui.state.work import Work
from evenhand_gui.widgets.basics import STRETCH, Label, button, clear, column, framed
from evenhand_gui.widgets.dialogs import Dialog

_KIND, _PEOPLE, _ITEMS, _MONEY, _LIMITS, _VALUES = range(6)


class Guide(Dialog):
    """`completed` carries the work, and the Way in which values are given."""

    completed = Signal(Work, str)
    # With the share of each person who has been named.
    file_requested = Signal(object)

    def __init__(self, parent: QWidget, job: Job = ANYTHING) -> None:
        super().__init__(parent, job.title or "New division", "Next")
        self.resize(820 if job.asks_limits else 700, 540)
        self._job = job
        self.title = QLineEdit(job.title, placeholderText="A name for this division (optional)")
        self.title.setAccessibleName("Title")
        self.goods = Option(
            "Things that people want",
            "An estate, ministries, prizes. A larger share should get more.",
        )
        self.chores = Option(
            "Chores that have to be done", "Shifts, duties, reviews. A larger share should do more."
        )
        self.without_money = QRadioButton("No, only the items are divided")
        self.with_money = Option(
            "Yes, people may pay each other", "Best for a house, savings, a debt or a rent."
        )
        self.money: MoneyForm | None = None
        self.limits: LimitsForm | None = None
        self._limits_for: object = None
        self._money_page, self._limits_page = column(), column()
        self.people, self.ways = PeopleForm(), WaysForm()
        self.items = QPlainTextEdit(placeholderText=job.samples, tabChangesFocus=True)
        self.items.setAccessibleName("Items, one on each line")
        self._step, self._question = Label(role="quiet"), Label(scale=1.4, bold=True)
        self.problem = Label(role="bad")
        self._pages = QStackedWidget()
        for page in (
            self._kind_page(),
            column(self.people),
            self._items_page(),
            self._money_page,
            self._limits_page,
            column(self.ways),
        ):
            self._pages.addWidget(framed(page))
        self.back = button("Back", lambda: self._turn(-1))
        self.buttons.insertWidget(2, self.back)
        self.set_body(column(self._step, self._question, (self._pages, 1), self.problem))
        (self.chores if job.kind == "chores" else self.goods).setChecked(True)
        (self.with_money if job.has_money else self.without_money).setChecked(True)
        self.from_file = button("Open a spreadsheet instead…", self._use_a_file)
        self.buttons.insertWidget(0, self.from_file)
        self.with_money.toggled.connect(self._show_place)
        self._go(self._steps[0])

    def _kind_page(self) -> QLayout:
        money = column(
            Label(QUESTION, scale=1.15, bold=True),
            self.without_money,
            self.with_money,
            self.with_money.note,
        )
        kinds = self.goods, self.goods.note, self.chores, self.chores.note
        return column(*kinds, Label(), framed(money), Label(), self.title, STRETCH)

    def _items_page(self) -> QLayout:
        hint = "One on each line. Repeat a line if there are several of the same."
        savings = Label("Leave out savings and other cash. They come in the next step.", "quiet")
        savings.hide()
        if not self._job.is_rent:
            self.with_money.toggled.connect(savings.setVisible)
        return column(Label(hint, "quiet"), savings, (self.items, 1))

    def _use_a_file(self) -> None:
        self.reject()
        self.file_requested.emit(dict(self.people.named))

    def _ask_about_money(self) -> None:
        """The form follows the people and items, and keeps what was typed for those who stay."""
        earlier, self.money = self.money, MoneyForm(self._draft(), self._job.is_rent)
        if earlier is not None:
            self.money.copy_from(earlier)
        clear(self._money_page)
        self._money_page.addWidget(self.money)

    def _ask_about_limits(self) -> None:
        draft = self._draft()
        if self._limits_for != (subject := (draft.people, self._item_names())):
            self._limits_for, self.limits = subject, LimitsForm(draft)
            clear(self._limits_page)
            self._limits_page.addWidget(self.limits)

    @property
    def _kind(self) -> Kind:
        return "goods" if self.goods.isChecked() else "chores"

    def _draft(self) -> Draft:
        counts = Counter(self._item_names())
        draft = edits.new_draft(self._kind, self.people.named, list(counts))
        return edits.set_copies(draft, dict(enumerate(counts.values()))).under(self._job.limits)

    def _item_names(self) -> tuple[str, ...]:
        return tuple(filter(None, map(str.strip, self.items.toPlainText().splitlines())))

    def _check(self, step: int) -> None:
        if step >= _PEOPLE:
            self.people.check()
        if step >= _ITEMS and not self._item_names():
            raise InputError("Enter at least one item.")

    @property
    def _steps(self) -> list[int]:
        asked = {
            _KIND: not self._job.kind,
            _MONEY: self.with_money.isChecked(),
            _LIMITS: self._job.asks_limits,
        }
        return [step for step in range(self._pages.count()) if asked.get(step, True)]

    def _finished_draft(self) -> Draft:
        if self.money is not None and self.with_money.isChecked():
            return self.money.applied()
        return self.limits.applied() if self.limits else self._draft()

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
        self.completed.emit(Work(draft, self.title.text().strip()), self.ways.chosen)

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
        self.ways.explain(self._kind, self.with_money.isChecked())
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
            self.people,
            self.items,
            self.money or self,
            self.limits or self,
            self.confirm,
        )
        first[step].setFocus()

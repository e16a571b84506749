"""The Compare page: every method that applies, against every notion."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHeaderView

from evenhand.engine import Result, execute
from evenhand.errors import CancelledError, EvenhandError, NotApplicableError
from evenhand.explaining import ANSWERS, measure_of
from evenhand.extending import AlgorithmInfo
from evenhand.model import Verdict
from evenhand.wording import format_factor, join_names
from evenhand_gui.compare.brief import describe_briefly
from evenhand_gui.state.division import Division
from evenhand_gui.state.draft import Draft, Problem
from evenhand_gui.state.engine import Engine
from evenhand_gui.state.judge import Judge
from evenhand_gui.state.project import Project
from evenhand_gui.widgets import theme
from evenhand_gui.widgets.basics import MARKS, Label, button, column, row, tooltip
from evenhand_gui.widgets.busy import BusyBar
from evenhand_gui.widgets.page import Page
from evenhand_gui.widgets.tables import TextTable

_SLOW_CHECK_SECONDS = 1.5
_HINT = "Select a cell to read it in words. A number is the factor, where 1 would meet the test."


class ComparePage(Page):
    adopted = Signal()

    def __init__(self, project: Project, engine: Engine) -> None:
        super().__init__()
        self._project, self._engine = project, engine
        self._draft: Draft | None = None
        self._waiting: list[AlgorithmInfo] = []
        self._declined: list[str] = []
        self._first_figure = 1
        self.rows: list[tuple[Result, Judge] | EvenhandError] = []
        self.busy = BusyBar()
        self.table = TextTable("Methods against fairness tests")
        self.detail, self.skipped = Label(_HINT), Label(role="quiet")
        self.legend = Label(role="quiet", scale=0.93)
        self.adopt = button("Use this division", self._adopt)
        self._again = button("Run again", self._start)
        heading = Label("Every method on this table", scale=1.3, bold=True)
        self.setLayout(
            column(
                row((heading, 1), self._again, self.adopt),
                self.busy,
                (self.table, 1),
                self.detail,
                self.legend,
                self.skipped,
                margin=16,
            )
        )
        self.table.currentCellChanged.connect(self._explain)
        self.table.cellDoubleClicked.connect(self._adopt)
        project.changed.connect(self._follow)
        engine.catalogue_changed.connect(self._forget)

    def _follow(self) -> None:
        if self._project.draft is not self._draft:
            self._forget()

    def _forget(self) -> None:
        self._clear()
        self._draft = None
        self.invalidate()

    def _clear(self) -> None:
        self.busy.drop()
        for entry in self.rows:
            if isinstance(entry, tuple):
                entry[1].stop()
                entry[1].deleteLater()
        self.rows, self._declined = [], []
        self.table.setRowCount(0)
        self.adopt.setEnabled(False)

    def refresh(self) -> None:
        self._start()

    def recolour(self) -> None:
        for place in range(len(self.rows)):
            self._show_verdicts(place)

    def give_way(self) -> None:
        """Stop, so that other work gets the worker; the comparison restarts when next shown."""
        if self.busy.task is not None and not self.isVisible():
            self._forget()

    def _start(self) -> None:
        self._clear()
        self._draft = draft = self._project.draft
        self.skipped.setText("")
        self.detail.setText(draft.built.text if isinstance(draft.built, Problem) else _HINT)
        catalogue = self._engine.catalogue
        instance = None if isinstance(draft.built, Problem) else draft.built
        notions = catalogue.notions_of(instance) if instance else []
        self._first_figure = 1 + len(notions)
        self.legend.setText(" ".join(f"{n.label(draft.kind)}: {n.title}." for n in notions))
        columns = [
            ("Method", ""),
            *(
                (notion.label(draft.kind), f"{notion.title}. {notion.summary}")
                for notion in notions
            ),
            *(measure_of(instance).figure_headings.items() if instance else ()),
            ("Time", ""),
        ]
        self.table.set_columns([label for label, _ in columns])
        for place, (_, meaning) in enumerate(columns):
            if (heading := self.table.horizontalHeaderItem(place)) is not None:
                heading.setToolTip(tooltip(meaning))
        self.table.horizontalHeader().setMinimumSectionSize(
            self.fontMetrics().horizontalAdvance("? Unknown") + 10
        )
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.horizontalHeader().setSectionResizeMode(
            0, QHeaderView.ResizeMode.ResizeToContents
        )
        # Searches go last, so that the quick rows are there to read meanwhile.
        self._waiting = sorted(
            catalogue.algorithms.values(), key=lambda a: a.time_limit is not None
        )
        self._next()

    def _next(self) -> None:
        cancelled = self.busy.task is not None and self.busy.task.cancelled.is_set()
        self.busy.finish()
        if (
            cancelled
            or not self._waiting
            or self._draft is None
            or isinstance(self._draft.built, Problem)
        ):
            return
        info = self._waiting.pop(0)
        task = self._engine.search.submit(
            execute,
            self._draft.built,
            info.name,
            {},
            done=partial(self._add, info),
            failed=partial(self._failed, info),
            progress=lambda _: None,
        )
        self.busy.watch(task, f"Running: {info.title}", info.time_limit)

    def _failed(self, info: AlgorithmInfo, error: EvenhandError) -> None:
        if isinstance(error, NotApplicableError):
            self._declined.append(info.title)
            self.skipped.setText(f"Not for this table: {join_names(self._declined, 20)}.")
        elif not isinstance(error, CancelledError):
            self.table.put(len(self.rows), 0, f"⚠ {info.title} failed", str(error))
            self.rows.append(error)
        self._next()

    def _add(self, info: AlgorithmInfo, result: Result) -> None:
        place, judge = len(self.rows), Judge(self._engine, self, _SLOW_CHECK_SECONDS)
        self.rows.append((result, judge))
        title = f"⚠ {info.title}: claim broken" if result.broken_claims else info.title
        self.table.put(place, 0, title, info.guarantee)
        seconds = (
            f"{result.seconds:.1f} s" if result.seconds >= 1 else f"{result.seconds * 1000:.1f} ms"
        )
        figures = (
            *measure_of(result.instance).figures(result.allocation),
            "> " * result.stopped + seconds,
        )
        for across, text in enumerate(figures, self._first_figure):
            self.table.put(place, across, text)
        if result.stopped:
            self.table.put(
                place, self.table.columnCount() - 1, figures[-1], "Stopped before it finished."
            )
        judge.changed.connect(partial(self._show_verdicts, place))
        judge.consider(result.instance, result.allocation)
        self._next()

    def _show_verdicts(self, place: int) -> None:
        if not isinstance(entry := self.rows[place], tuple):
            return
        for across, notion in enumerate(entry[1].notions, 1):
            verdict = entry[1].verdicts.get(notion.name)
            if verdict is None:
                self.table.put(place, across, "…", "Checking")
            else:
                colour = theme.current().answer(verdict.holds)
                self.table.put(place, across, _cell_text(verdict), verdict.text, colour)

    def _explain(self, place: int, across: int) -> None:
        entry = self.rows[place] if 0 <= place < len(self.rows) else None
        self.adopt.setEnabled(isinstance(entry, tuple))
        if not isinstance(entry, tuple):
            self.detail.setText(_HINT if entry is None else str(entry))
            return
        result, judge = entry
        if 1 <= across <= len(judge.notions):
            notion = judge.notions[across - 1]
            verdict = judge.verdicts.get(notion.name)
            self.detail.setText(
                f"{notion.title}: {'checking…' if verdict is None else verdict.text}"
            )
        else:
            self.detail.setText(describe_briefly(result.instance, result.allocation))

    def _adopt(self) -> None:
        place = self.table.currentRow()
        if self._draft is not None and place >= 0 and isinstance(entry := self.rows[place], tuple):
            self._project.set_division(Division.of(self._draft, entry[0]), "adopt a division")
            self.adopted.emit()


def _cell_text(verdict: Verdict) -> str:
    if verdict.holds is False and verdict.factor is not None:
        factor = format_factor(verdict.factor).split(" ")[-1].replace("unbounded", "∞")
        return f"{MARKS[False]} {factor}"
    return f"{MARKS[verdict.holds]} {ANSWERS[verdict.holds]}"

"""Every allocation of a small instance, fairest first."""

from PySide6.QtWidgets import QHeaderView, QWidget

from evenhand.model import Instance
from evenhand.wording import counted, format_factor
from evenhand_gui.lessons.computing import Judged, every_allocation
from evenhand_gui.state.engine import Engine
from evenhand_gui.widgets import theme
from evenhand_gui.widgets.basics import MARKS, Label, column
from evenhand_gui.widgets.busy import BusyBar
from evenhand_gui.widgets.tables import TextTable


class Browser(QWidget):
    def __init__(self, engine: Engine) -> None:
        super().__init__()
        self._engine = engine
        self._judged: list[Judged] = []
        self.summary, self.witness = Label(scale=1.2, bold=True), Label(scale=1.1)
        self.witness.setMinimumHeight(3 * self.witness.fontMetrics().lineSpacing())
        self.busy, self.table = BusyBar(), TextTable("Every division")
        self.table.currentCellChanged.connect(self._explain)
        self.setLayout(column(self.summary, self.busy, (self.table, 1), self.witness))

    def blank(self, message: str) -> None:
        self.busy.drop()
        self._judged = []
        self.table.setRowCount(0)
        self.summary.setText(message)
        self.witness.setText("")

    def load(self, instance: Instance, notion: str) -> None:
        self.blank("Trying every division…")
        job = self._engine.search.submit(
            every_allocation,
            instance,
            notion,
            done=lambda judged: self._present(instance, notion, judged),
            failed=lambda error: self.blank(str(error)),
        )
        self.busy.watch(job, "")

    def _present(self, instance: Instance, notion: str, judged: list[Judged]) -> None:
        self.busy.finish()
        self._judged = judged
        label = self._engine.catalogue.notions[notion].label(instance.kind)
        passing, best = sum(bool(entry.verdict) for entry in judged), judged[0].verdict.factor
        tally = f"{passing:,} are" if passing > 1 else f"{passing or 'none'} is"
        text = f"Of {counted(len(judged), 'division')}, {tally} {label}."
        self.summary.setText(
            text if best in (None, 1) else f"{text} The best factor is {format_factor(best)}."
        )
        self.table.set_columns([f"{label} factor", *instance.agents, f"Breaks {label}"])
        self.table.setRowCount(len(judged))
        for place, entry in enumerate(judged):
            verdict, witness = entry.verdict, entry.verdict.witness
            factor = f"{MARKS[verdict.holds]} {format_factor(verdict.factor)}"
            self.table.put(place, 0, factor, verdict.text, theme.current().answer(verdict.holds))
            for across, items in enumerate(entry.allocation.bundles.values(), 1):
                self.table.put(place, across, ", ".join(items) or "–")
            pair = " → ".join(filter(None, (witness.agent, witness.other))) if witness else ""
            self.table.put(place, len(instance.agents) + 1, pair, verdict.text)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.setCurrentCell(0, 0)

    def _explain(self, place: int) -> None:
        if 0 <= place < len(self._judged):
            self.witness.setText(self._judged[place].verdict.text)

"""The Plugins window: what is loaded, what failed, and whether its claims stand up."""

import os
from functools import partial

from PySide6.QtCore import QUrl, Signal
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QCheckBox, QComboBox, QDialog, QPlainTextEdit, QWidget

from evenhand.errors import EvenhandError, PluginError
from evenhand.extending import (
    OFF_VARIABLE,
    AlgorithmInfo,
    Document,
    Failure,
    FormatInfo,
    NotionInfo,
    plugin_folder,
    third_party_enabled,
)
from evenhand.lab.conformance import Report, check_plugin
from evenhand.lab.watching import Follower
from evenhand_gui.state.engine import Engine
from evenhand_gui.widgets import theme
from evenhand_gui.widgets.basics import STRETCH, Label, button, column, row
from evenhand_gui.widgets.busy import BusyBar
from evenhand_gui.widgets.tables import TextTable

Entry = AlgorithmInfo | NotionInfo | FormatInfo | Failure


def _cells(entry: Entry) -> tuple[str, str, str, str]:
    if isinstance(entry, Failure):
        return entry.source.name, "⚠ Failed", entry.source.origin, entry.reason
    if isinstance(entry, AlgorithmInfo):
        return entry.name, "Algorithm", entry.source.origin, "; ".join(entry.claims) or "No claims"
    if isinstance(entry, NotionInfo):
        return entry.name, "Notion", entry.source.origin, entry.title
    return entry.name, "File format", entry.source.origin, " ".join(entry.suffixes)


def _details(entry: Entry) -> str:
    if isinstance(entry, Failure):
        return f"{entry.source.origin}\n\nIt failed: {entry.reason}"
    if isinstance(entry, FormatInfo):
        return entry.title
    guarantee = f"\n\nGuarantee: {entry.guarantee}" if isinstance(entry, AlgorithmInfo) else ""
    return f"{entry.title}. {entry.summary}{guarantee}"


class PluginsWindow(QDialog):
    counterexample_chosen = Signal(Document)

    def __init__(self, engine: Engine, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Plugins")
        self.resize(940, 620)
        self._engine = engine
        self.entries: list[Entry] = []
        self._counterexample: Document | None = None
        self.table = TextTable("Plugins", ("Name", "What", "From", "Claims or details"))
        self.table.horizontalHeader().setStretchLastSection(True)
        self.output = QPlainTextEdit(readOnly=True)
        self.output.setAccessibleName("Details and results")
        self.claim = QComboBox()
        self.claim.setAccessibleName("Another claim to try")
        self.check = button("Test its claims", self._check, "primary")
        self.step_through = button("Open the counterexample", self._open_counterexample)
        self.reload = button("Reload", engine.reload)
        self.enabled = QCheckBox("Load third-party plugins")
        self.enabled.setChecked(third_party_enabled())
        self.busy = BusyBar()
        trust = Label(
            "Plugins are programs, with all your rights. Add only those that you trust.", "quiet"
        )
        self.setLayout(
            column(
                row(
                    self.enabled,
                    STRETCH,
                    button("Open the plugin folder", self._open_folder),
                    self.reload,
                ),
                trust,
                (self.table, 3),
                row(self.check, self.claim, STRETCH, self.step_through),
                self.busy,
                (self.output, 2),
                margin=16,
            )
        )
        self.table.currentCellChanged.connect(self._select)
        self.enabled.toggled.connect(self._set_enabled)
        self.finished.connect(self.busy.drop)
        engine.catalogue_changed.connect(self._fill)
        self._fill()

    def _fill(self) -> None:
        catalogue, current = self._engine.catalogue, self.table.currentRow()
        selected = _cells(self.entries[current])[:2] if current >= 0 else None
        loaded: list[Entry] = [
            *catalogue.algorithms.values(),
            *catalogue.notions.values(),
            *catalogue.formats,
        ]
        self.table.setRowCount(0)
        self.entries = [
            *catalogue.failures,
            *sorted(loaded, key=lambda entry: entry.source.built_in),
        ]
        for place, entry in enumerate(self.entries):
            colour = theme.current().answer(False) if isinstance(entry, Failure) else None
            for across, text in enumerate(_cells(entry)):
                self.table.put(place, across, text, colour=colour)
        self.table.fit_columns(260)
        self.claim.clear()
        self.claim.addItem("Only what it claims", None)
        for name in catalogue.notions:
            self.claim.addItem(f"Also try {name}", name)
        names = [_cells(entry)[:2] for entry in self.entries]
        self.table.setCurrentCell(names.index(selected) if selected in names else 0, 0)

    def _select(self, place: int) -> None:
        self.busy.drop()
        entry = self.entries[place] if 0 <= place < len(self.entries) else None
        self.check.setEnabled(isinstance(entry, AlgorithmInfo | NotionInfo))
        self.claim.setEnabled(isinstance(entry, AlgorithmInfo))
        self._tell("" if entry is None else _details(entry))

    def _tell(self, text: str, counterexample: Document | None = None) -> None:
        self.output.setPlainText(text)
        self._counterexample = counterexample
        self.step_through.setEnabled(counterexample is not None)

    def _check(self) -> None:
        entry = self.entries[self.table.currentRow()]
        assert not isinstance(entry, Failure)
        extra = self.claim.currentData() if self.claim.isEnabled() else None
        task = self._engine.search.submit(
            check_plugin,
            entry.name,
            [extra] if extra else [],
            done=self._checked,
            failed=partial(self._lost, entry, follower := Follower(self.busy.label.setText)),
            progress=follower,
        )
        self._tell("")
        self.busy.watch(task, f"Testing {entry.name}…")

    def _lost(self, entry: Entry, follower: Follower, error: EvenhandError) -> None:
        if isinstance(error, PluginError) and follower.case and not isinstance(entry, Failure):
            is_algorithm = isinstance(entry, AlgorithmInfo)
            self._checked(Report.of_loss(entry.name, is_algorithm, str(error), follower.case))
        else:
            self._failed(error)

    def _checked(self, report: Report) -> None:
        self.busy.finish()
        self._tell("\n".join(report.lines()), report.counterexample)

    def _failed(self, error: EvenhandError) -> None:
        self.busy.finish()
        self._tell(str(error))

    def _open_counterexample(self) -> None:
        self.accept()
        self.counterexample_chosen.emit(self._counterexample)

    def _open_folder(self) -> None:
        folder = plugin_folder()
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            self._tell(f"Cannot make {folder}: {error.strerror}.")
            return
        self._tell(f"Put .py files in {folder}, then press Reload.")
        QDesktopServices.openUrl(QUrl.fromLocalFile(str(folder)))

    def _set_enabled(self, enabled: bool) -> None:
        os.environ[OFF_VARIABLE] = "0" if enabled else "1"
        self._engine.reload()

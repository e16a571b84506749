"""The Export menu's commands."""

from collections.abc import Callable, Collection, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QPageLayout
from PySide6.QtWidgets import QDialog, QProgressDialog, QWidget

from evenhand.errors import EvenhandError
from evenhand.explaining import Outcome, person_colour, report_html
from evenhand.extending import Document
from evenhand.files import write_atomically, write_file
from evenhand.model import Verdict
from evenhand.steps import Trace
from evenhand.teaching import Course, course_html, lecture_html, verdicts_by_step
from evenhand.wording import file_stem
from evenhand_gui.export.pictures import PAGE_MARGINS, picture_bytes, print_report, report_pdf
from evenhand_gui.export.report_dialog import ReportDialog
from evenhand_gui.export.slides import MOST_PAGES, slides_pdf
from evenhand_gui.player.player import Player
from evenhand_gui.result.page import ResultPage
from evenhand_gui.state.engine import Engine
from evenhand_gui.state.project import Project
from evenhand_gui.state.settings import Settings
from evenhand_gui.widgets import dialogs


class Exporter(QObject):
    saved = Signal(Path, str)

    def __init__(
        self, project: Project, engine: Engine, settings: Settings, result: ResultPage
    ) -> None:
        super().__init__(result)
        self._project = project
        self._engine = engine
        self._settings = settings
        self._result = result

    @property
    def _window(self) -> QWidget:
        return self._result.window()

    def choose(
        self, title: str, filters: dialogs.Filters, fallback: str = "Division", ending: str = ""
    ) -> Path | None:
        stem = (file_stem(self._project.work.title) or fallback) + ending
        return dialogs.choose_to_save(self._window, title, self._settings.folder / stem, filters)

    def write(self, path: Path, content: Callable[[], bytes], note: str = "") -> None:
        try:
            write_atomically(path, content())
        except EvenhandError as error:
            self._engine.complain(error)
        else:
            self.saved.emit(path, note)

    def _outcome(self) -> Outcome | None:
        """The division, unless handing it round could mislead."""
        outcome = self._result.outcome()
        if outcome is None:
            reason = "There is no division yet. Press Divide first."
        elif self._result.is_previewing:
            reason = "The search is still going. Keep this division, or wait for the search."
        elif self._project.work.is_out_of_date:
            reason = "The table has changed. Divide again, or judge the old division afresh."
        elif not outcome.verdicts:
            reason = "The fairness checks are still running. Try again in a moment."
        else:
            return outcome
        self._engine.trouble.emit(reason)
        return None

    def _report_html(self, private: bool, paged: bool = True) -> str:
        # Asked for again, since slow verdicts may have arrived while a dialog was open.
        outcome, people = self._result.outcome(), self._project.draft.people
        assert outcome is not None
        return report_html(outcome, lambda person: person_colour(people[person].id), paged, private)

    def report(self, printing: bool = False) -> None:
        if self._outcome():
            dialog = ReportDialog(self._window, printing)
            dialog.save_requested.connect(self._save_report)
            dialog.print_requested.connect(self._print_report)
            dialog.open()

    def _save_report(self, private: bool) -> None:
        filters = {"PDF document": [".pdf"], "Web page": [".html"]}
        if self._outcome() and (path := self.choose("Save a report", filters)):
            is_pdf = path.suffix.lower() == ".pdf"
            html, title = self._report_html(private, paged=is_pdf), self._project.work.title
            note = "" if self._result.judge.is_complete else "Checks still running were left out."
            self.write(path, lambda: report_pdf(html, title) if is_pdf else html.encode(), note)

    def _print_report(self, private: bool) -> None:
        from PySide6.QtPrintSupport import QPrintDialog, QPrinter

        printer = QPrinter()
        printer.setPageMargins(PAGE_MARGINS, QPageLayout.Unit.Point)
        if (
            self._outcome()
            and QPrintDialog(printer, self._window).exec() == QDialog.DialogCode.Accepted
        ):
            print_report(self._report_html(private), printer)
            if name := printer.outputFileName():
                self.saved.emit(Path(name), "")

    def picture(self, matrix: bool) -> None:
        filters = {"PNG picture": [".png"], "SVG drawing": [".svg"]}
        if self._outcome() and (path := self.choose("Save a picture", filters)):
            picture = self._result.picture()
            self.write(
                path,
                lambda: picture_bytes(picture.matrix if matrix else picture.graph, path.suffix),
            )

    def division_table(self) -> None:
        if outcome := self._outcome():
            self.table(outcome.to_document())

    def table(self, document: Document) -> None:
        writable = [info for info in self._engine.catalogue.formats if info.writes][1:]
        # A workbook can also say who gets what, person by person.
        writable.sort(key=lambda info: ".xlsx" not in info.suffixes)
        filters = {info.title: info.suffixes for info in writable}
        # The title may be the name of the spreadsheet that the table came from.
        ending = " - values" if document.allocation is None else " - division"
        if filters and (path := self.choose("Export as a table", filters, ending=ending)):
            self._engine.files.submit(
                write_file,
                document,
                path,
                done=lambda notes: self.saved.emit(path, " ".join(notes)),
                failed=self._engine.complain,
            )

    def steps(self, player: Player) -> None:
        result, trace = player.result, player.trace
        if result is None or trace is None:
            return
        title = player.method.title(self._engine)
        filters = {
            "Web page that steps with the arrow keys": [".html"],
            "PDF, a page for each step": [".pdf"],
        }
        suggestion = self._settings.folder / (file_stem(title) or "Steps")
        if (
            path := dialogs.choose_to_save(self._window, "Export the steps", suggestion, filters)
        ) is None:
            return
        submit, complain = self._engine.files.submit, self._engine.complain
        if path.suffix.lower() == ".html":
            submit(
                lecture_html,
                result,
                player.identities,
                player.judge.only,
                player.viewer,
                done=lambda page: self.write(path, page.encode),
                failed=complain,
            )
        elif len(trace.steps) >= MOST_PAGES:
            self._engine.trouble.emit(
                f"That is over {MOST_PAGES:,} pages. Export a web page instead."
            )
        else:
            write = partial(
                self._write_slides,
                path,
                trace,
                title,
                player.identities,
                player.viewer,
                player.panels.hidden,
            )
            submit(verdicts_by_step, trace, player.judge.only, done=write, failed=complain)

    def course(self, course: Course) -> None:
        suggestion = self._settings.folder / (file_stem(course.title) or "Course")
        if path := dialogs.choose_to_save(
            self._window, "Export the course", suggestion, {"Web page": [".html"]}
        ):
            progress = QProgressDialog("Running every lesson…", "Cancel", 0, 0, self._window)

            def finish(act: Callable[[], object]) -> None:
                progress.deleteLater()
                act()

            task = self._engine.files.submit(
                course_html,
                course,
                done=lambda page: finish(lambda: self.write(path, page.encode)),
                failed=lambda error: finish(lambda: self._engine.complain(error)),
            )
            progress.canceled.connect(task.discard)
            progress.show()

    def _write_slides(
        self,
        path: Path,
        trace: Trace,
        title: str,
        identities: Sequence[int],
        viewer: int | None,
        hidden: Collection[str],
        verdicts: dict[int, dict[str, Verdict]],
    ) -> None:
        notions = self._engine.catalogue.notions
        labels = {name: notions[name].label(trace.instance.kind) for name in verdicts[0]}
        progress = QProgressDialog(
            "Drawing the pages…", "Cancel", 0, len(trace.steps), self._window
        )
        progress.setWindowModality(Qt.WindowModality.WindowModal)
        progress.setMinimumDuration(300)

        def keep_going(page: int) -> bool:
            progress.setValue(page)
            return not progress.wasCanceled()

        self.write(
            path,
            lambda: slides_pdf(
                trace, title, identities, viewer, hidden, labels, verdicts, keep_going
            ),
        )
        progress.deleteLater()

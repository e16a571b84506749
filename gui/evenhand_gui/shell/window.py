"""The main window."""

import importlib.metadata
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSize, Qt, QTimer, QUrl
from PySide6.QtGui import (
    QCloseEvent,
    QDesktopServices,
    QKeyEvent,
    QUndoGroup,
)
from PySide6.QtWidgets import QApplication, QMainWindow, QMessageBox, QStackedWidget, QWidget

from evenhand.errors import EvenhandError
from evenhand.extending import Document
from evenhand.wording import counted
from evenhand_gui.export.exporter import Exporter
from evenhand_gui.lessons.page import LessonsPage
from evenhand_gui.plugins.window import PluginsWindow
from evenhand_gui.shell import desktop
from evenhand_gui.shell.files import Files
from evenhand_gui.shell.manual import Manual
from evenhand_gui.shell.menus import Menus, WindowCommands
from evenhand_gui.shell.workspace import Workspace
from evenhand_gui.start.page import StartPage
from evenhand_gui.state.engine import Engine
from evenhand_gui.state.project import Project
from evenhand_gui.state.settings import Settings
from evenhand_gui.state.work import Work
from evenhand_gui.widgets import theme
from evenhand_gui.widgets.basics import app_icon, column, framed
from evenhand_gui.widgets.drops import FileDrops
from evenhand_gui.widgets.notice import Notice


class Window(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.settings = Settings()
        self.engine, self.project = Engine(self), Project(self)
        self.start = StartPage()
        self.workspace = Workspace(self.project, self.engine)
        self.lessons = LessonsPage(self.engine)
        self.files = Files(self.project, self.engine, self.settings, self.workspace)
        self.exporter = Exporter(self.project, self.engine, self.settings, self.workspace.result)
        self.notice = Notice()
        self.screens = QStackedWidget()
        self.histories = QUndoGroup(self)
        for screen in (self.start, self.workspace, self.lessons):
            self.screens.addWidget(screen)
        self.setCentralWidget(
            framed(column(self.files.recovery_notice, self.notice, (self.screens, 1), gap=0))
        )
        self.menus = self._make_menus()
        self._presenting = False
        # Applied last, or each widget would be restyled every time that it gets a parent.
        theme.apply(self.settings.theme)
        self._connect()
        self.setWindowIcon(app_icon())
        self.setAcceptDrops(True)
        FileDrops(self, self.files.take)
        if not self.restoreGeometry(self.settings.geometry):
            self.resize(QSize(1260, 680).expandedTo(self.screen().availableSize() * 0.86))
        self.show_start()
        self.files.offer_recovery()
        # The workers start once the window is up, so that they do not delay it.
        QTimer.singleShot(0, self, self.engine.start)

    def _make_menus(self) -> Menus:
        commands = WindowCommands(
            show_start=self.show_start,
            show_lessons=self.show_lessons,
            show_plugins=self.show_plugins,
            show_manual=lambda: Manual(self).show(),
            show_about=self.show_about,
            add_to_applications=self.add_to_applications,
            export_values=self.export_values,
            set_theme=self.set_theme,
            toggle_presentation=self.toggle_presentation,
        )
        return Menus(
            self,
            commands,
            files=self.files,
            exporter=self.exporter,
            workspace=self.workspace,
            settings=self.settings,
            histories=self.histories,
        )

    def _connect(self) -> None:
        start, workspace, files = self.start, self.workspace, self.files
        start.new_requested.connect(files.new)
        start.open_requested.connect(files.choose_and_open)
        start.file_chosen.connect(files.open)
        start.example_chosen.connect(files.open_example)
        start.lessons_requested.connect(self.show_lessons)
        start.resume_requested.connect(lambda: self._show(workspace))
        workspace.home_requested.connect(self.show_start)
        workspace.dividing.connect(self.notice.hide)
        workspace.tabs.currentChanged.connect(self._update_chrome)
        workspace.result.report_requested.connect(self.exporter.report)
        workspace.table.clipboard.table_pasted.connect(files.open_text)
        self.lessons.export_requested.connect(self.exporter.course)
        self.lessons.home_requested.connect(self.show_start)
        for stage in (workspace.player.stage, self.lessons.stage):
            stage.presentation_requested.connect(self.toggle_presentation)
            stage.export_requested.connect(self.exporter.steps)
        workspace.table.ask_requested.connect(files.collector.ask)
        workspace.table.replies_requested.connect(files.collector.choose_replies)
        files.collector.written.connect(partial(self._announce_file, "Open the folder"))
        files.collector.merged.connect(self._merged)
        files.collector.mended.connect(partial(self.notice.announce, is_good=True))
        files.saved.connect(self._update_chrome)
        self.exporter.saved.connect(self._exported)
        self.project.replaced.connect(self._opened)
        self.project.changed.connect(self._update_chrome)
        self.project.history.cleanChanged.connect(self._update_chrome)
        self.engine.trouble.connect(self.notice.announce)
        self.engine.catalogue_changed.connect(self._report_failed_plugins)
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_system_theme)

    def _show(self, screen: QWidget) -> None:
        self.workspace.table.commit()
        self.screens.setCurrentWidget(screen)
        self.workspace.compare.give_way()
        histories: dict[QWidget, Any] = {
            self.workspace: self.project.history,
            self.lessons: self.lessons.project.history,
            self.start: None,
        }
        self.histories.setActiveStack(histories[screen])
        self._update_chrome()

    def show_start(self) -> None:
        self.start.show_recent(self.settings.recent, can_resume=bool(self.project.draft.people))
        self._show(self.start)
        next(iter(self.start.jobs.values())).setFocus()

    def show_lessons(self) -> None:
        self._show(self.lessons)

    def _opened(self) -> None:
        self.notice.hide()
        self.screens.setCurrentWidget(self.workspace)
        self._show(self.workspace)
        self.workspace.focus_page()

    def _update_chrome(self) -> None:
        has_work = bool(self.project.draft.people)
        name = self.files.name.replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name}[*] – Evenhand" if has_work else "Evenhand[*]")
        self.setWindowModified(self.project.is_modified)
        in_workspace = self.screens.currentWidget() is self.workspace
        on_table = in_workspace and self.workspace.pages.currentWidget() is self.workspace.table
        self.menus.enable(in_workspace, on_table)

    def _exported(self, path: Path, notes: str) -> None:
        self._announce_file("Open it", path, f"Saved {path.name}. {notes}")

    def _announce_file(self, opening: str, path: Path, text: str) -> None:
        url = QUrl.fromLocalFile(str(path))
        self.notice.tell(
            text,
            {opening: lambda: QDesktopServices.openUrl(url), "Dismiss": self.notice.hide},
            is_good=True,
        )

    def _merged(self, text: str, is_clean: bool) -> None:
        self._show(self.workspace)
        self.workspace.go(self.workspace.table)
        self.notice.announce(text, is_good=is_clean)

    def _report_failed_plugins(self) -> None:
        if failures := self.engine.catalogue.failures:
            self.notice.tell(
                f"{counted(len(failures), 'plugin')} could not be loaded. Everything else works.",
                {"Details": self.show_plugins, "Dismiss": self.notice.hide},
            )

    def export_values(self) -> None:
        if (instance := self.workspace.ready_instance()) is not None:
            self.exporter.table(Document(instance))

    def show_plugins(self) -> None:
        self.notice.hide()
        plugins = self.findChild(PluginsWindow)
        if plugins is None:
            plugins = PluginsWindow(self.engine, self)
            plugins.counterexample_chosen.connect(self._step_through)
        plugins.show()
        plugins.raise_()

    def _step_through(self, document: Document) -> None:
        self.files.begin(Work.of(document))

    def show_about(self) -> None:
        version = importlib.metadata.version("evenhand")
        QMessageBox.about(
            self,
            "About Evenhand",
            f"Evenhand {version} divides goods or chores among people with unequal shares.\n\n"
            "It works offline, and is free software under the MIT licence. It uses Qt, under the "
            "GNU LGPL.",
        )

    def add_to_applications(self) -> None:
        try:
            opens_files = desktop.add_to_applications(desktop.own_program())
        except EvenhandError as error:
            self.engine.complain(error)
        else:
            files = "and opens" if opens_files else "but this desktop lacks the tools to link it to"
            self.notice.announce(
                f"Evenhand is in your applications menu, {files} .evenhand files.", opens_files
            )

    def set_theme(self, name: str) -> None:
        self.settings.theme = name
        theme.apply(name)

    def _follow_system_theme(self) -> None:
        theme.apply(self.settings.theme)

    def toggle_presentation(self) -> None:
        self._presenting = presenting = not self._presenting
        if presenting and self.screens.currentWidget() is self.start:
            self.show_lessons()
        elif presenting and self.screens.currentWidget() is self.workspace:
            self.workspace.go(self.workspace.player)
        self.menuBar().setVisible(not presenting)
        self.workspace.bar.setVisible(not presenting)
        self.workspace.player.stage.set_presenting(presenting)
        self.lessons.set_presenting(presenting)
        state, full = self.windowState(), Qt.WindowState.WindowFullScreen
        self.setWindowState(state | full if presenting else state & ~full)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self._presenting:
            self.toggle_presentation()
        else:
            super().keyPressEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_discard():
            event.ignore()
            return
        if self._presenting:
            self.toggle_presentation()
        self.settings.geometry = self.saveGeometry()
        self.engine.close()
        self.files.recovery.close()
        # The history signals once more as it is destroyed, when the window is already gone.
        self.project.history.blockSignals(True)

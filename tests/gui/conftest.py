import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QMessageBox

import evenhand
from evenhand_gui.export.report_dialog import ReportDialog
from evenhand_gui.shell.window import Window
from evenhand_gui.state.work import Work
from evenhand_gui.widgets import dialogs, theme

PATIENCE_MS = 60_000


class User:
    """Clicks and types in a window. File dialogs and message boxes are stood in for."""

    def __init__(self, qtbot, monkeypatch):
        self.qtbot, self.monkeypatch = qtbot, monkeypatch
        self.questions, self.answer = [], QMessageBox.StandardButton.Discard
        monkeypatch.setattr(dialogs, "ask", self._ask)
        self.window = Window()
        self.project, self.workspace = self.window.project, self.window.workspace
        self.window.show()
        self.activate(self.window)
        self.wait(lambda: self.window.engine.catalogue.algorithms)

    def _ask(self, _parent, text, *_choices):
        self.questions.append(text)
        return self.answer

    def activate(self, window):
        window.activateWindow()
        self.wait(window.isActiveWindow)

    def wait(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_MS)

    def settle(self):
        self.wait(lambda: self.window.engine.is_idle)

    def click(self, widget):
        QApplication.processEvents()
        assert widget.isVisible() and widget.isEnabled()
        self.qtbot.mouseClick(widget, Qt.MouseButton.LeftButton, pos=widget.rect().center())

    def tick(self, box):
        self.qtbot.mouseClick(
            box, Qt.MouseButton.LeftButton, pos=box.rect().adjusted(6, 8, 0, 0).topLeft()
        )

    def click_cell(self, view, row, column):
        place = view.visualRect(view.model().index(row, column)).center()
        self.qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=place)

    def _focused(self):
        QApplication.processEvents()
        if QApplication.activePopupWidget() is None:
            self.activate(QApplication.activeModalWidget() or self.window)
        return QApplication.activePopupWidget() or QApplication.focusWidget() or self.window

    def type(self, text):
        for character in text:
            key = {"\n": Qt.Key.Key_Return, "\t": Qt.Key.Key_Tab}.get(character, character)
            QTest.keyClick(self._focused(), key)
            QApplication.processEvents()

    def press(self, keys):
        QTest.keySequence(self._focused(), keys)

    def dialog(self, kind):
        def shown():
            return [each for each in self.window.findChildren(kind) if each.isVisible()]

        self.wait(shown)
        self.activate(shown()[0])
        return shown()[0]

    def will_choose(self, path):
        self.monkeypatch.setattr(dialogs, "_choose", lambda *_: ([path], ""))

    def load(self, instance, **details):
        self.project.replace(Work.of(evenhand.Document(instance, **details)))

    def divide(self):
        before = self.project.work.division
        self.click(self.workspace.divide_button)
        self.wait(lambda: self.project.work.division is not before and self.verdicts)

    def save_report(self, private=False):
        self.click(self.workspace.result.report)
        dialog = self.dialog(ReportDialog)
        dialog.private.setChecked(private)
        self.click(dialog.confirm)

    def cell(self, person, item):
        return self.workspace.table.model.index_of(person, item)

    @property
    def verdicts(self):
        return self.workspace.result.judge.verdicts

    @property
    def bundles(self):
        return self.project.work.division.allocation.bundles

    @property
    def notice(self):
        return self.window.notice.label.text() if self.window.notice.isVisible() else ""

    def leave(self):
        self.answer = QMessageBox.StandardButton.Discard
        for dialog in self.window.findChildren(QDialog):
            dialog.done(0)
        assert self.window.close()
        self.window.deleteLater()


@pytest.fixture
def launch(qtbot, qapp, monkeypatch, tmp_path):
    """Open windows on a fresh user folder. No thread or process may outlive them."""
    monkeypatch.setenv("EVENHAND_HOME", str(tmp_path / "home"))
    if qapp.applicationName() != "Evenhand":
        theme.prepare(qapp)
    users = []
    yield lambda: users.append(User(qtbot, monkeypatch)) or users[-1]
    for user in users:
        user.leave()
    assert not [thread for thread in threading.enumerate() if thread.name == "evenhand-lane"]


@pytest.fixture
def user(launch):
    return launch()

import shlex
import subprocess
import sys

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit

import evenhand
from evenhand_gui.shell import desktop
from evenhand_gui.shell.window import Window
from evenhand_gui.widgets import dialogs

FROM_THE_FINDER = """
import sys
from PySide6.QtCore import QTimer
from PySide6.QtGui import QFileOpenEvent
from evenhand_gui import launch
from evenhand_gui.shell.desktop import Application
from evenhand_gui.shell.window import Window

path, show = sys.argv.pop(), Window.show

def show_and_send(window):
    show(window)
    window.project.replaced.connect(lambda: (print(window.project.work.title), window.close()))
    event = QFileOpenEvent(path)
    QTimer.singleShot(0, lambda: Application.sendEvent(Application.instance(), event))

Window.show = show_and_send
launch.main()
"""


def test_a_file_sent_by_the_finder_opens(tmp_path):
    evenhand.save(evenhand.goods([[1]], title="Ours"), path := tmp_path / "o.evenhand")
    command = [sys.executable, "-c", FROM_THE_FINDER, path]
    assert subprocess.check_output(command, text=True, timeout=120) == "Ours\n"


@pytest.mark.parametrize(("platform", "has_them"), [("linux", True), ("darwin", False)])
def test_macos_keeps_its_own_keys(qapp, monkeypatch, platform, has_them):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", platform)
        window = Window()
    keys = [key.toString() for a in window.findChildren(QAction) for key in a.shortcuts()]
    window.close()
    assert ("Ctrl+M" in keys, "F11" in keys) == (has_them, has_them)
    assert window.menus.actions["Presentation mode"].shortcuts() and len(set(keys)) == len(keys)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has desktop entries")
def test_the_desktop_entry_names_this_program(user, tmp_path, monkeypatch):
    for name in ("XDG_DATA_HOME", "XDG_CONFIG_HOME"):
        monkeypatch.setenv(name, str(tmp_path))
    monkeypatch.setattr(sys, "argv", [program := '/opt/my "100%" apps/evenhand-gui'])
    user.window.menus.actions["Add to the applications menu"].trigger()
    lines = (tmp_path / "applications" / "evenhand.desktop").read_text().splitlines()[1:]
    entry = dict(line.split("=", 1) for line in lines)
    assert shlex.split(entry["Exec"].replace("\\\\", "\\").replace("%%", "%")) == [program, "%f"]
    assert entry["MimeType"].rstrip(";") in (tmp_path / "mime/packages/evenhand.xml").read_text()
    assert desktop.own_program().name == "evenhand-gui" and "applications menu" in user.notice


def test_a_typed_path_opens_the_file_and_not_a_folder_on_its_way(user, tmp_path):
    (path := tmp_path / "forms" / "form.csv").parent.mkdir()
    path.touch()

    def type_it():
        dialog = QApplication.activeModalWidget()
        field = dialog.findChild(QLineEdit, "fileNameEdit")
        # Without the focus, Qt always leaves the folder selected, and not just now and then.
        field.setCompleter(None)
        field.clearFocus()
        QTest.keyClicks(field, str(path))
        QTest.keyClick(field, Qt.Key.Key_Return)
        if dialog.isVisible():
            dialog.reject()

    QTimer.singleShot(0, type_it)
    assert dialogs.choose_to_open(user.window, tmp_path, {"Tables": [".csv"]}) == path

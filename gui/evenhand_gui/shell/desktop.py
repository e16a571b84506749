"""Joining the desktop: being asked to open a file, and the applications menu."""

import re
import shutil
import subprocess
import sys
from importlib.resources import files
from pathlib import Path

import platformdirs
from PySide6.QtCore import QEvent, Signal
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from evenhand.errors import InputError
from evenhand.files import write_atomically

_TYPE, _ENTRY = "application/x-evenhand", "evenhand.desktop"


class Application(QApplication):
    """The Finder sends a file as an event, and not as an argument."""

    file_requested = Signal(Path)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent) and event.file():
            self.file_requested.emit(Path(event.file()))
            return True
        return super().event(event)


def own_program() -> Path:
    return Path(sys.executable if getattr(sys, "frozen", False) else sys.argv[0]).absolute()


def add_to_applications(program: Path) -> bool:
    """For this user, on a Linux desktop. Returns whether .evenhand files will open with it too."""
    data, ours = platformdirs.user_data_path(), files("evenhand_resources")
    # The entry's format has quoting, then backslashes, then percent signs to escape.
    quoted = re.sub(r'["`$\\]', r"\\\g<0>", str(program)).replace("\\", "\\\\").replace("%", "%%")
    entry = (ours / "desktop" / "evenhand.desktop").read_text(encoding="utf-8")
    contents = {
        "applications/evenhand.desktop": entry.replace("=evenhand-gui", f'="{quoted}"').encode(),
        "mime/packages/evenhand.xml": (ours / "desktop" / "evenhand.xml").read_bytes(),
        "icons/hicolor/scalable/apps/evenhand.svg": (ours / "icons" / "evenhand.svg").read_bytes(),
    }
    for name, content in contents.items():
        try:
            (data / name).parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"Cannot write in {data}: {error.strerror}.") from None
        write_atomically(data / name, content)
    knows_type = _ran("update-mime-database", data / "mime")
    is_listed = _ran("update-desktop-database", data / "applications")
    is_default = _ran("gio", "mime", _TYPE, _ENTRY) or _ran("xdg-mime", "default", _ENTRY, _TYPE)
    return knows_type and (is_listed or is_default)


def _ran(tool: str, *arguments: str | Path) -> bool:
    found = shutil.which(tool)
    return bool(found and not subprocess.run([found, *arguments], capture_output=True).returncode)

"""Keys that differ between systems. On macOS, Qt's Ctrl is Command."""

import sys

from PySide6.QtGui import QKeySequence

# There, these minimise the window and show the desktop.
_ON_MACOS = {"Ctrl+M": "Ctrl+Shift+M", "F11": "Ctrl+Alt+P"}


def key_for(usual: str | QKeySequence.StandardKey) -> QKeySequence:
    is_taken = sys.platform == "darwin" and isinstance(usual, str)
    return QKeySequence(_ON_MACOS.get(str(usual), usual) if is_taken else usual)


def key_name(usual: str) -> str:
    return key_for(usual).toString(QKeySequence.SequenceFormat.NativeText)

"""The questions that the app stops to ask."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QFileDialog,
    QLayout,
    QLineEdit,
    QListView,
    QMessageBox,
    QToolButton,
    QWidget,
)

from evenhand_gui.widgets.basics import STRETCH, button, column, row
from evenhand_gui.widgets.drops import FileDrops

_Mode = QFileDialog.FileMode
_ARROWS = {
    "backButton": Qt.ArrowType.LeftArrow,
    "forwardButton": Qt.ArrowType.RightArrow,
    "toParentButton": Qt.ArrowType.UpArrow,
}
Filters = Mapping[str, Sequence[str]]


class Dialog(QDialog):
    """A dialog with a body, Cancel, and one main button."""

    def __init__(self, parent: QWidget, title: str, confirm: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        FileDrops(self)
        self.confirm = button(confirm, self.proceed, "primary")
        self.confirm.setDefault(True)
        self.cancel = button("Cancel", self.reject)
        self.buttons = row(STRETCH, self.cancel, self.confirm)

    def set_body(self, body: QLayout) -> None:
        self.setLayout(column((body, 1), self.buttons, gap=14, margin=18))

    def proceed(self) -> None:
        self.accept()


def ask(
    parent: QWidget, text: str, *choices: QMessageBox.StandardButton
) -> QMessageBox.StandardButton:
    box = QMessageBox(QMessageBox.Icon.Question, "Evenhand", text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    for choice in choices:
        box.addButton(choice)
    box.setDefaultButton(choices[0])
    answer = QMessageBox.StandardButton(box.exec())
    box.deleteLater()
    return answer


def _filter_texts(filters: Filters) -> dict[str, Sequence[str]]:
    return {f"{title} ({' '.join('*' + s for s in ends)})": ends for title, ends in filters.items()}


def _choose(
    parent: QWidget,
    title: str,
    place: Path,
    mode: QFileDialog.FileMode,
    filters: Sequence[str] = (),
) -> tuple[list[Path], str]:
    """The paths, or none if it was cancelled; and the filter that was in force."""
    dialog = QFileDialog(parent, title, str(place), ";;".join(filters))
    dialog.setFileMode(mode)
    dialog.setOption(QFileDialog.Option.ShowDirsOnly, mode == _Mode.Directory)
    if mode == _Mode.AnyFile:
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    # In Qt's own dialog, a folder on the way to a typed path can stay selected, and get opened.
    typed, listed = (
        dialog.findChild(QLineEdit, "fileNameEdit"),
        dialog.findChild(QListView, "listView"),
    )
    if typed is not None and listed is not None:
        typed.textEdited.connect(lambda _: listed.selectionModel().clearSelection())
    # Its own arrows are black pictures, which the dark theme would hide.
    for name, arrow in _ARROWS.items():
        if (step := dialog.findChild(QToolButton, name)) is not None:
            step.setArrowType(arrow)
    names = dialog.selectedFiles() if dialog.exec() else []
    dialog.deleteLater()
    return list(map(Path, names)), dialog.selectedNameFilter()


def choose_to_open(parent: QWidget, folder: Path, filters: Filters) -> Path | None:
    texts = [*_filter_texts(filters), "All files (*)"]
    return next(iter(_choose(parent, "Open", folder, _Mode.ExistingFile, texts)[0]), None)


def choose_several(parent: QWidget, title: str, folder: Path, filters: Filters) -> list[Path]:
    return _choose(parent, title, folder, _Mode.ExistingFiles, list(_filter_texts(filters)))[0]


def choose_folder(parent: QWidget, title: str, folder: Path) -> Path | None:
    return next(iter(_choose(parent, title, folder, _Mode.Directory)[0]), None)


def choose_to_save(parent: QWidget, title: str, suggestion: Path, filters: Filters) -> Path | None:
    """A path that ends in one of the suffixes; the chosen filter's is added if it lacks one."""
    texts = _filter_texts(filters)
    paths, chosen = _choose(parent, title, suggestion, _Mode.AnyFile, list(texts))
    if not paths:
        return None
    name = str(paths[0])
    if name.lower().endswith(tuple(suffix for ends in filters.values() for suffix in ends)):
        return Path(name)
    path = Path(name + texts.get(chosen, next(iter(texts.values())))[0])
    answers = QMessageBox.StandardButton.No, QMessageBox.StandardButton.Yes
    if path.exists() and ask(parent, f"Replace {path.name}?", *answers) != answers[1]:
        return None
    return path

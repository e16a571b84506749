"""Choosing what the report shows, and whether it goes to a printer or a file."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from evenhand_gui.widgets.basics import STRETCH, Label, button, column, restyle
from evenhand_gui.widgets.dialogs import Dialog


class ReportDialog(Dialog):
    """Each signal says whether the values are left out."""

    save_requested = Signal(bool)
    print_requested = Signal(bool)

    def __init__(self, parent: QWidget, printing: bool) -> None:
        super().__init__(parent, "The report", "Save…")
        self.resize(520, 230)
        self.private = QCheckBox("Leave out everyone's own values")
        self.print = button("Print…", self._print)
        self.buttons.insertWidget(2, self.print)
        about = Label(
            "The first page says who gets what and who pays whom, with lines to sign. "
            "Then come a checklist for each person, and how fair it is to each."
        )
        private = Label(
            "Then the reasons are left out too. Payments may still hint at values.", "quiet"
        )
        private.setIndent(22)
        self.set_body(column(about, self.private, private, STRETCH, gap=10))
        main, other = (self.print, self.confirm) if printing else (self.confirm, self.print)
        restyle(other, "role", "")
        restyle(main, "role", "primary")
        main.setDefault(True)
        main.setFocus()

    def _print(self) -> None:
        self.accept()
        self.print_requested.emit(self.private.isChecked())

    def proceed(self) -> None:
        self.accept()
        self.save_requested.emit(self.private.isChecked())

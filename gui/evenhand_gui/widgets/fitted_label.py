"""A label that never changes its height."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QResizeEvent
from PySide6.QtWidgets import QSizePolicy

from evenhand_gui.widgets.basics import Label, scaled_font
from evenhand_gui.widgets.canvas import Pen, measure


class FittedLabel(Label):
    """Always two lines high, so that nothing below it moves. A long text gets smaller type."""

    def __init__(self) -> None:
        self._type = scaled_font(1)
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setAlignment(Qt.AlignmentFlag.AlignVCenter)

    def set_type(self, font: QFont) -> None:
        self._type = font
        self.setFont(font)
        self.setFixedHeight(2 * self.fontMetrics().lineSpacing() + 2)
        self._fit()

    def setText(self, text: str) -> None:
        super().setText(text)
        if text:
            self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        font = QFont(self._type)
        while (
            font.pointSizeF() > 7 and measure(self._paragraph, self.width(), font) > self.height()
        ):
            font.setPointSizeF(font.pointSizeF() * 0.9)
        self.setFont(font)

    def _paragraph(self, pen: Pen, width: float) -> float:
        return pen.paragraph_height(self.text(), width, self._type.bold())

"""The light and dark themes."""

from importlib.resources import files
from string import Template

import attrs
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFontMetrics, QPalette
from PySide6.QtWidgets import QApplication

from evenhand.explaining import person_colour

NAMES = ("system", "light", "dark")
_SMALLEST_POINTS = 10.0


@attrs.frozen(kw_only=True)
class Theme:
    window: str
    surface: str
    raised: str
    border: str
    text: str
    quiet: str
    accent: str
    on_accent: str
    marked: str
    good: str
    warning: str
    bad: str
    notice: str
    success: str

    def person(self, identity: int) -> QColor:
        """A person's colour, on which white text can be read in either theme."""
        return QColor(person_colour(identity))

    def ink(self, identity: int) -> QColor:
        """A person's colour, for lines drawn on this theme's surface."""
        return blend(self.person(identity), QColor("white"), 0.35 if self is DARK else 0)

    def answer(self, holds: bool | None) -> QColor:
        return QColor({True: self.good, False: self.bad, None: self.quiet}[holds])


LIGHT = Theme(
    window="#f3f5f8",
    surface="#ffffff",
    raised="#e9edf2",
    border="#c9d1db",
    text="#1c2430",
    quiet="#566172",
    accent="#1c64b8",
    on_accent="#ffffff",
    marked="#d9e8fb",
    good="#17703f",
    warning="#8f5a00",
    bad="#b3202f",
    notice="#fff2cf",
    success="#ddf1e4",
)
DARK = Theme(
    window="#171b21",
    surface="#21262e",
    raised="#2e353f",
    border="#434c59",
    text="#e8ecf2",
    quiet="#a4aebd",
    accent="#74b2fb",
    on_accent="#0d1b2c",
    marked="#294263",
    good="#69d397",
    warning="#eebd5c",
    bad="#ff8f98",
    notice="#463b1c",
    success="#1f3d2d",
)

_current = LIGHT


def current() -> Theme:
    return _current


def blend(base: QColor, other: QColor, amount: float) -> QColor:
    channels = zip(
        (base.red(), base.green(), base.blue()),
        (other.red(), other.green(), other.blue()),
        strict=True,
    )
    red, green, blue = (round(a + (b - a) * amount) for a, b in channels)
    return QColor(red, green, blue)


def apply(name: str) -> None:
    global _current
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    system_is_dark = application.styleHints().colorScheme() == Qt.ColorScheme.Dark
    _current = theme = DARK if name == "dark" or (name != "light" and system_is_dark) else LIGHT
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.raised), QColor(theme.window))
    for colour, roles in (
        (theme.surface, (role.Base, role.ToolTipBase)),
        (theme.window, (role.AlternateBase,)),
        (theme.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (theme.accent, (role.Highlight, role.Link, role.Accent)),
        (theme.on_accent, (role.HighlightedText,)),
        (theme.quiet, (role.PlaceholderText,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        faded = blend(QColor(theme.quiet), QColor(theme.window), 0.2)
        palette.setColor(QPalette.ColorGroup.Disabled, each, faded)
    application.setPalette(palette)
    sheet = (files("evenhand_resources") / "templates" / "app.qss").read_text(encoding="utf-8")
    if application.styleSheet() != (styled := Template(sheet).substitute(attrs.asdict(theme))):
        application.setStyleSheet(styled)


def prepare(application: QApplication) -> None:
    """Set what both themes share. Fusion is the one style that follows a palette everywhere."""
    application.setApplicationName("Evenhand")
    application.setDesktopFileName("evenhand")
    application.setStyle("Fusion")
    font = application.font()
    font.setPointSizeF(max(font.pointSizeF(), _SMALLEST_POINTS))
    application.setFont(font)
    # Finding fonts for these takes a moment, which is better spent now than in mid-step.
    for bold in (False, True):
        font.setBold(bold)
        QFontMetrics(font).horizontalAdvance("✓✗▸⚠★⊘≈∞")

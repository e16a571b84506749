"""How each cell looks, by Qt's roles."""

from fractions import Fraction
from functools import cache
from typing import Any

from PySide6.QtCore import (
    Qt,
)
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QApplication

from evenhand.model import APPRAISAL, money_of
from evenhand.wording import displayable, format_percent
from evenhand_gui.state.draft import Draft
from evenhand_gui.state.entries import SHARE
from evenhand_gui.table.arrangement import Lane
from evenhand_gui.widgets import theme
from evenhand_gui.widgets.basics import tooltip

# Qt asks for every role of every cell, and looking up an enum's member each time is slow.
_Role = Qt.ItemDataRole
DISPLAY, EDIT, TIP = _Role.DisplayRole.value, _Role.EditRole.value, _Role.ToolTipRole.value
BACKGROUND, FOREGROUND = _Role.BackgroundRole.value, _Role.ForegroundRole.value
ALIGN, FONT = _Role.TextAlignmentRole.value, _Role.FontRole.value
ICON, SPOKEN = _Role.DecorationRole.value, _Role.AccessibleTextRole.value
_RIGHT = (Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter).value
PROMISED, FORBIDDEN, HIDDEN = "★", "⊘", "•••"
Look = dict[int, Any]
_HEAT, _SHADES = 0.38, 100


@cache
def _shade(surface: str, colour: str, step: int) -> QColor:
    return theme.blend(QColor(surface), QColor(colour), _HEAT * step / _SHADES)


def total_look(text: str) -> Look:
    colours = theme.current()
    quiet = {BACKGROUND: QColor(colours.window), FOREGROUND: QColor(colours.quiet)}
    return {DISPLAY: text, EDIT: text, ALIGN: _RIGHT, **quiet}


def hidden_look(is_filled: bool) -> Look:
    return {DISPLAY: HIDDEN * is_filled, ALIGN: _RIGHT, SPOKEN: "hidden"}


def detail_look(draft: Draft, heading: str, text: str) -> Look:
    quiet = QColor(theme.current().quiet)
    look = {DISPLAY: displayable(text), EDIT: text, TIP: tooltip(text), FOREGROUND: quiet}
    if heading == APPRAISAL and text and isinstance(number := draft.value(text), Fraction):
        look |= {DISPLAY: money_of(draft).format(number), ALIGN: _RIGHT}
    return look


def number_look(draft: Draft, person: int, item: int, text: str, is_shaded: bool) -> Look:
    """Of a value, or of a share."""
    colours = theme.current()
    look: Look = {DISPLAY: text, EDIT: text, ALIGN: _RIGHT}
    number = draft.weight(person) if item == SHARE else draft.reading(person, item)
    if isinstance(number, str):
        tint = theme.blend(QColor(colours.surface), QColor(colours.bad), 0.16 if text else 0.06)
        look |= {DISPLAY: f"⚠ {text}", BACKGROUND: tint, FOREGROUND: QColor(colours.bad)}
    elif item == SHARE:
        if text != (percent := format_percent(number / draft.total_weight)):
            look[DISPLAY] = f"{text}  ({percent})"
    elif not text and draft.appraisal(item):
        look |= _appraised(money_of(draft).format(number))
    else:
        if draft.money and text and (number * 100).denominator == 1:
            look[DISPLAY] = draft.money.format(number)
        if is_shaded and number > 0:
            look[BACKGROUND] = _heat(draft, person, number)
    if rule := rule_on(draft, person, item):
        look[DISPLAY] = f"{rule[0]} {look[DISPLAY]}"
    if isinstance(number, str) or rule:
        remark = remark_on(draft, person, item)
        look |= {TIP: tooltip(remark), SPOKEN: f"{text}. {remark}"}
    return look


def _appraised(amount: str) -> Look:
    font = QFont(QApplication.font())
    font.setItalic(True)
    tip = "The appraised value, since this cell is empty."
    return {DISPLAY: amount, FONT: font, TIP: tip, FOREGROUND: QColor(theme.current().quiet)}


def _heat(draft: Draft, person: int, number: Fraction) -> QColor:
    colours, largest = theme.current(), draft.total_and_largest(person)[1]
    top, bottom = number.numerator * largest.denominator, number.denominator * largest.numerator
    colour = colours.accent if draft.kind == "goods" else colours.warning
    return _shade(colours.surface, colour, _SHADES * top // bottom)


def rule_on(draft: Draft, lane: Lane, item: int) -> tuple[str, str] | None:
    """As a sign and a sentence."""
    if isinstance(lane, str) or item < 0:
        return None
    who, what = draft.people[lane], draft.items[item]
    if draft.is_promised(lane, item):
        return PROMISED, f"{what.name} is promised to {who.name}."
    if (who.id, what.id) in draft.forbidden:
        return FORBIDDEN, f"{who.name} may not have {what.name}."
    return None


def remark_on(draft: Draft, person: int, item: int) -> str:
    """What is wrong with a cell, or else the rule on it."""
    if problem := draft.cell_problem(person, item):
        return f"⚠ {problem.text}"
    return " ".join(rule_on(draft, person, item) or ())

"""Numbers and lists as they appear in sentences."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal, localcontext
from fractions import Fraction

_MOST_PLACES = 400
_SMALL, _HUGE = 10**9, 10**21
_RTL = "\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc"
_RTL_RUN = re.compile(f"[{_RTL}]+(?: +[{_RTL}]+)*")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
# A flag's argument may quote a heading, brackets and all. Dashes in a name are no flag.
_FLAG_IN_BRACKETS = re.compile(r' \(--[a-z](?:".*?=\w+"|[^)])*+\)')
_FLAG_CLAUSE = re.compile(r": --[a-z][^.]*|(?<=\.)(?: [^.]*)? --[a-z][^.]*\.")
_LEFT_TO_RIGHT = "\u200e"
_SYMBOLS = {code: 0x2400 + code for code in range(32) if chr(code) not in "\t\n\r"}
_SYMBOLS |= dict.fromkeys([*range(0x7F, 0xA0), 0xFFFE, 0xFFFF], 0xFFFD)


def format_number(value: Fraction | int, against: Fraction | int | None = None) -> str:
    """A number for a sentence, marked "≈" if rounded.

    With `against`, it keeps enough places to differ visibly from that number.
    """
    value = value if isinstance(value, Fraction) else Fraction(value)
    top, bottom = int(value.numerator), int(value.denominator)
    other = against if against is None or isinstance(against, Fraction) else Fraction(against)
    other = None if other is None or _are_far_apart(value, other) else other
    if other is None and bottom == 1 and abs(top) < _HUGE:
        return f"{top:,}"
    other = None if other == value else other
    if top and not (bottom < abs(top) * _SMALL and abs(top) < _HUGE * bottom):
        short = _scientific(value)
        if other is None or short != _scientific(other):
            return short
    places = 2
    while places < _MOST_PLACES and (
        0 < abs(top) * 10**places < 10 * bottom
        or (other is not None and _rounded(value, places) == _rounded(other, places))
    ):
        places += 1
    rounded = _rounded(value, places)
    whole, decimals = divmod(abs(rounded), 10**places)
    text = f"{whole:,}"
    text += f".{decimals:0{places}}".rstrip("0").rstrip(".")
    is_exact = rounded * bottom == top * 10**places
    return ("" if is_exact else "≈") + "-" * (top < 0) + text


def _are_far_apart(value: Fraction, other: Fraction) -> bool:
    """By more than any rounding here could hide."""
    mine = int(value.numerator) * int(other.denominator)
    theirs = int(other.numerator) * int(value.denominator)
    is_modest = abs(value.numerator) < _SMALL and value.denominator < _SMALL
    return is_modest and abs(mine - theirs) > int(value.denominator) * int(other.denominator)


def _rounded(value: Fraction, places: int) -> int:
    """In units of the last place, with halves to even. Whole numbers are far quicker here."""
    units, rest = divmod(int(value.numerator) * 10**places, int(value.denominator))
    return int(units + (2 * rest + units % 2 > value.denominator))


def _scientific(value: Fraction) -> str:
    with localcontext(prec=4):
        rounded = (Decimal(value.numerator) / value.denominator).normalize()
    return ("" if Fraction(rounded) == value else "≈") + f"{rounded:e}".replace("+", "")


def format_percent(part: Fraction) -> str:
    """A part of the whole, such as "33.3%". Only none is 0%, and only all is 100%."""
    tenths = round(part * 1000)
    if tenths == 0 and part > 0:
        return "<0.1%"
    if tenths == 1000 and part < 1:
        return ">99.9%"
    return f"{tenths // 10}%" if tenths % 10 == 0 else f"{tenths // 10}.{tenths % 10}%"


def format_factor(factor: Fraction | float | None) -> str:
    """A fairness factor, rounded away from 1 so that it never looks fairer than it is."""
    if factor is None:
        return ""
    if factor == math.inf:
        return "unbounded"
    exact = Fraction(factor)
    if exact.denominator == 1 or not Fraction(1, 10_000) <= exact < 10**6:
        return format_number(exact)
    rounded = (math.floor if exact < 1 else math.ceil)(exact * 10_000)
    decimal = f"{rounded // 10_000}.{rounded % 10_000:04}".rstrip("0").rstrip(".")
    sign = "=" if rounded == exact * 10_000 else "≈"
    if exact.denominator <= 1000:
        return f"{exact} {sign} {decimal}"
    return decimal if sign == "=" else f"≈ {decimal}"


def join_names(names: Sequence[str], most: int = 8) -> str:
    """A list for a sentence: "A, B and C", cut short after `most` names."""
    if len(names) > most:
        return f"{', '.join(names[:most])} and {len(names) - most:,} more"
    if len(names) > 1:
        return f"{', '.join(names[:-1])} and {names[-1]}"
    return names[0] if names else "nothing"


def grouped(names: Iterable[str]) -> list[str]:
    """Names with their repeats gathered: "Chair × 3"."""
    return [name if n == 1 else f"{name} × {n:,}" for name, n in Counter(names).items()]


def counted(count: int, singular: str, plural: str = "") -> str:
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def displayable(text: str) -> str:
    """Someone's text, made fit for a label, a page or a drawing.

    A control character, which XML forbids, becomes its symbol. A right-to-left name is stopped
    from pulling the words and numbers around it out of order.
    """
    text = text if text.isprintable() else text.translate(_SYMBOLS)
    marked, count = _RTL_RUN.subn(lambda run: run[0] + _LEFT_TO_RIGHT, text)
    return _LEFT_TO_RIGHT + marked if count else text


def quoted(text: object) -> str:
    """Someone's text, cut to a length that suits an error message."""
    shown = str(text)
    return f"'{shown}'" if len(shown) <= 60 else f"'{shown[:57]}...'"


def without_flags(text: str) -> str:
    """Messages name command-line options, which the app and the reports have no use for."""
    return _FLAG_CLAUSE.sub("", _FLAG_IN_BRACKETS.sub("", text))


def on_one_line(text: str) -> str:
    """For a terminal, which must never take someone's text for its control codes."""
    return _CONTROL.sub(" ", text)


def file_stem(text: str, most: int = 80) -> str:
    return "".join(c for c in text if c.isalnum() or c in " -_()").strip()[:most]


def with_factor(factor: Fraction | float | None) -> str:
    """The end of a verdict's line, if its factor says anything."""
    return "" if factor in (None, 1) else f", factor {format_factor(factor)}"

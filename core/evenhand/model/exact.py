"""Reading numbers exactly, and writing them so that they read back the same."""

import math
import re
from decimal import Decimal
from fractions import Fraction

import numpy as np

from evenhand.errors import InputError
from evenhand.model.limits import MAX_DIGITS, MAX_EXPONENT
from evenhand.wording import quoted

_DECIMAL = re.compile(r"([+-]?)([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]+))?")
_LONGEST_TEXT = 4 * (MAX_DIGITS + MAX_EXPONENT)
_SHORT = 10**MAX_DIGITS
_LARGEST = 10 ** (MAX_EXPONENT + 1)
_LONGEST_TERM = 10 ** (MAX_DIGITS + MAX_EXPONENT)
_PAST_LIMITS = (
    f"is past the limits for a number ({MAX_DIGITS} digits, exponent within ±{MAX_EXPONENT})"
)


def to_exact(number: object) -> Fraction:
    """The exact value of a number, or of text such as "0.1", "1/3", "2e3" or "25%".

    A float means the decimal that it prints as. Anything else raises InputError.
    """
    if type(number) is int and abs(number) < _SHORT:
        return Fraction(number)
    if isinstance(number, Fraction):
        value = Fraction(int(number.numerator), int(number.denominator))
    elif isinstance(number, int | np.integer | np.bool_):
        value = Fraction(int(number))
    elif isinstance(number, str | float | np.floating | Decimal):
        value = _parse(str(number).strip())
    else:
        raise InputError(f"{quoted(number)} is not a number")
    if not _within_limits(value):
        raise InputError(f"it {_PAST_LIMITS}")
    return value


def _parse(text: str) -> Fraction:
    if not text:
        raise InputError("it is empty, and a number is needed")
    if len(text) > _LONGEST_TEXT:
        raise InputError(f"{quoted(text)} {_PAST_LIMITS}")
    if text.endswith("%"):
        return _parse_decimal(text[:-1], text) / 100
    top, slash, bottom = text.partition("/")
    if not slash:
        return _parse_decimal(top, text)
    denominator = _parse_decimal(bottom, text)
    if denominator == 0:
        raise InputError(f"{quoted(text)} divides by zero")
    return _parse_decimal(top, text) / denominator


def _parse_decimal(part: str, whole: str) -> Fraction:
    match = _DECIMAL.fullmatch(part.strip())
    if match is None or not (match[2] or match[3]):
        raise InputError(f"{quoted(whole)} is not a number")
    decimals = match[3] or ""
    written_exponent = int(match[4] or 0)
    if abs(written_exponent) > _LONGEST_TEXT:
        raise InputError(f"{quoted(whole)} {_PAST_LIMITS}")
    digits, exponent = int(match[1] + match[2] + decimals), written_exponent - len(decimals)
    return Fraction(digits * 10**exponent) if exponent >= 0 else Fraction(digits, 10**-exponent)


def _significant_digits(number: int) -> int:
    return len(str(abs(number)).rstrip("0"))


def _within_limits(value: Fraction) -> bool:
    top, bottom = abs(value.numerator), value.denominator
    if top < _SHORT and bottom < _SHORT:
        return True
    if max(top, bottom) > _LONGEST_TERM or not Fraction(10, _LARGEST) <= abs(value) < _LARGEST:
        return False
    return (
        _short_decimal(value) is not None
        or max(_significant_digits(top), _significant_digits(bottom)) <= MAX_DIGITS
    )


def _short_decimal(value: Fraction) -> str | None:
    """The value as a terminating decimal within the digit limit, if it is one."""
    places = value.denominator.bit_length()
    digits, remainder = divmod(abs(value.numerator) * 10**places, value.denominator)
    if remainder or _significant_digits(digits) > MAX_DIGITS:
        return None
    text = str(digits).rjust(places + 1, "0")
    sign = "-" if value < 0 else ""
    return sign + f"{text[:-places]}.{text[-places:]}".rstrip("0").rstrip(".")


def exact_text(value: Fraction) -> str:
    """A value as people write it, with nothing rounded: "12", "0.25" or "1/3"."""
    if value.denominator == 1:
        return str(value.numerator)
    return _short_decimal(value) or str(value)


def sheet_text(text: str) -> str:
    """A number's text, in a form that a spreadsheet keeps. It would take 1/3 for a date."""
    if (fraction := re.fullmatch(r"(-?[0-9]{1,200})/([1-9][0-9]{0,200})", text)) is None:
        return text
    top, bottom = map(int, fraction.groups())
    # Any other would be shown rounded, and so saved rounded; the apostrophe keeps it as text.
    is_simple = 0 < top < 10**9 and bottom < 100
    return f"{top // bottom} {top % bottom}/{bottom}" if is_simple else f"'{text}"


def json_number(value: Fraction | float | None) -> str | None:
    """The form of an exact number in JSON output: "35/36", "1" or "inf"."""
    if value is None:
        return None
    if value == math.inf:
        return "inf"
    # Decimal has no cap on the digits that it prints, as int has.
    top, bottom = (str(Decimal(term)) for term in value.as_integer_ratio())
    return top if bottom == "1" else f"{top}/{bottom}"

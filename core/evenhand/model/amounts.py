"""Sums of money as people write them."""

import re
from collections.abc import Iterable
from fractions import Fraction

from evenhand.errors import InputError
from evenhand.model.exact import to_exact
from evenhand.wording import join_names, quoted

_SIGN = "[$£€¥₹₪₩]"

_WRITTEN = re.compile(
    rf"(-?)({_SIGN}?) ?(-?)((?:[1-9]\d{{0,2}}(?:[, ]\d{{3}})+|\d+)(?:\.\d+)?) ?({_SIGN}?)"
)

_POINT_OR_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


def split_amount(typed: str) -> tuple[str, str]:
    """An amount as Evenhand prints it, such as -$250,000, as a plain number and its currency."""
    match = _WRITTEN.fullmatch(typed.strip().replace("−", "-"))
    if match is None:
        return typed, ""
    return match[1] + match[3] + re.sub("[, ]", "", match[4]), match[2] or match[5]


def to_amount(given: object, place: str) -> Fraction:
    if isinstance(given, str) and given.rstrip().endswith("%"):
        raise InputError(f"{place}: {quoted(given)} is a percentage. Give a sum of money.")
    try:
        return to_exact(split_amount(given)[0] if isinstance(given, str) else given)
    except InputError as error:
        raise InputError(f"{place}: {error}.") from None


def typed_amount(typed: str, place: str, decimal: str | None = None) -> Fraction:
    """As a person types it. Unless the decimal mark is known, 120.000 is not guessed at."""
    if decimal == ",":
        typed = typed.translate(str.maketrans(".,", ",."))
    elif decimal is None and _POINT_OR_THOUSANDS.fullmatch(split_amount(typed)[0]):
        raise InputError(
            f"{place}: {quoted(typed)} could be thousands or a decimal. Write thousands with "
            "commas or with nothing between them, as in 120,000."
        )
    return to_amount(typed, place)


def one_currency(typed: Iterable[str], known: str = "") -> str:
    """The sign that some amounts carry, if any. Sums in two currencies cannot be added."""
    signs = [*dict.fromkeys(filter(None, (known, *(split_amount(text)[1] for text in typed))))]
    if len(signs) > 1:
        raise InputError(f"The amounts mix {join_names(signs)}. Give them all in one currency.")
    return "".join(signs)

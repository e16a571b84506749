"""Numbers as people type them. One style, point or comma, is decided for the whole table."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from fractions import Fraction

from evenhand import Doubt, InputError
from evenhand_plugins.formats.tables.grid import Typed
from evenhand_plugins.formats.tables.labels import DATE

CURRENCY = (
    r"(?:(?:US|AU|CA|NZ|HK|[ACR])?[$€£¥₹₪₩₽₺₫฿]|USD|EUR|GBP|CHF|JPY|CAD|AUD|ILS|INR|kr\.?|zł|Kč)"
)
_WRAPPED = re.compile(rf"([+-]?)\s*({CURRENCY})?\s*(.*?)\s*({CURRENCY}|%)?")
_FRACTION = re.compile(r"(?:(\d{1,50}) +)?(\d{1,50}) ?/ ?(\d{1,50})", re.ASCII)
_VULGAR = re.compile("([¼-¾⅐-⅞])")
_PLAIN = re.compile(r"[0-9]+([.,])(?:[0-9]{1,2}|[0-9]{4,})")
_PLAIN_ROW = re.compile(r"(?:[0-9]++(?:\.(?![0-9]{3}\0)[0-9]++)?+\0)*+")
_DASHES = {"-", "–", "—"}
_LONGEST = 1500


def _pattern(mark: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{group} '’]\d{{3}})+"
    lakhs = r"|[1-9]\d?(?:,\d\d)+,\d{3}" if group == "," else ""
    return re.compile(
        rf"(?=[{mark}]?\d)([+-]?)({grouped}{lakhs}|\d*)(?:[{mark}](\d*))?([eE][+-]?\d+)?", re.ASCII
    )


_STYLES = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_MARK_NAMES = {".": "point", ",": "comma"}


def _unwrap(cell: str) -> tuple[str, str, str]:
    """The sign, the digits, and the currency or percent sign."""
    text = unicodedata.normalize("NFKC", _VULGAR.sub(r" \1", cell)).strip().removeprefix("'")
    text = text.replace("−", "-").replace("⁄", "/")
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1]
    match = _WRAPPED.fullmatch(text) if len(text) <= _LONGEST else None
    if match is None:
        return "", "?", ""
    sign, digits = match[1], match[3]
    if not sign and digits.startswith("-") and len(digits) > 1:
        sign, digits = "-", digits[1:]
    return sign, digits, match[4] or match[2] or ""


def is_blank(cell: str) -> bool:
    """Empty, or the dash that accounting formats show for nothing."""
    return not cell or (not cell[0].isdigit() and "".join(_unwrap(cell)[:2]) in _DASHES)


def read_as(cell: str, mark: str) -> str | None:
    """The cell in the form that the core reads, if it is a number with this decimal mark."""
    if isinstance(cell, Typed) or (cell.isdigit() and cell.isascii()):
        return str(cell)
    if (plain := _PLAIN.fullmatch(cell)) is not None:
        return cell.replace(",", ".") if plain[1] == mark else None
    sign, digits, unit = _unwrap(cell)
    if (fraction := _FRACTION.fullmatch(digits)) is not None:
        whole, top, bottom = (int(part or 0) for part in fraction.groups())
        return f"{sign}{whole * bottom + top}/{bottom * (100 if unit == '%' else 1)}"
    if (match := _STYLES[mark].fullmatch(digits)) is None:
        return None
    number = re.sub(r"\D", "", match[2]) + (f".{match[3]}" if match[3] else "") + (match[4] or "")
    return sign.strip("+") + number + ("%" if unit == "%" else "")


def is_plain(row: list[str]) -> bool:
    """Whether a whole row needs no interpreting, which spares a large table a look at each cell."""
    return _PLAIN_ROW.fullmatch("\0".join(row) + "\0") is not None


def is_number(cell: str) -> bool:
    return read_as(cell, ".") is not None or read_as(cell, ",") is not None


def amounts(cells: Iterable[str]) -> list[float]:
    """Roughly what the cells that hold numbers come to, for guesses only."""
    texts = (read_as(cell, ".") or read_as(cell, ",") for cell in cells if len(cell) < 40)
    return [float(Fraction(text.rstrip("%"))) for text in texts if text and _is_tame(text)]


def _is_tame(number: str) -> bool:
    return "e" not in number.lower() and not number.endswith("/0")


def unit_of(cell: str) -> str:
    return "" if cell[:1].isdigit() and cell[-1:].isdigit() else _unwrap(cell)[2]


def read_numbers(
    cells: Iterable[str],
    chosen: str | None,
    likely: str | None,
    place: Callable[[str], str],
    notes: list[str],
) -> tuple[dict[str, str], str]:
    """Each distinct cell's number ("" if blank), and the decimal mark that was used.

    `likely` is the mark that the kind of file implies. `place` names where a cell first appears.
    """
    readings: dict[str, dict[str, str]] = {mark: {} for mark in _STYLES}
    only: dict[str, str] = {}
    either: dict[str, str] = {}
    for cell in cells:
        point, comma = ("", "") if is_blank(cell) else (read_as(cell, "."), read_as(cell, ","))
        if point is None and comma is None:
            hint = " A spreadsheet may have turned a fraction into a date." * bool(
                DATE.fullmatch(cell)
            )
            raise InputError(f"{place(cell)}: {cell[:60]!r} is not a number.{hint}")
        if point is None or comma is None:
            only.setdefault("," if point is None else ".", cell)
        elif point != comma:
            either.setdefault("," if "," in cell else ".", cell)
        readings["."][cell], readings[","][cell] = point or "", comma or ""
    mark = chosen or next(iter(only), None) or _settle_doubt(either, likely, readings, place, notes)
    if (misfit := only.get("," if mark == "." else ".")) is not None:
        reason = "as chosen" if chosen else f"like {only[mark]!r} ({place(only[mark])})"
        raise InputError(
            f"{place(misfit)}: {misfit!r} is not written "
            f"with a decimal {_MARK_NAMES[mark]}, {reason}."
        )
    if not chosen and only and (either or mark == ","):
        notes.append(f"Numbers were read with a decimal {_MARK_NAMES[mark]}, as in {only[mark]}.")
    return readings[mark], mark


def _settle_doubt(
    either: dict[str, str],
    likely: str | None,
    readings: dict[str, dict[str, str]],
    place: Callable[[str], str],
    notes: list[str],
) -> str:
    if not either:
        return "."
    cell = either.get(",") or either["."]
    # Money has two decimals at most, so three digits after a mark are thousands.
    if len(either) == 1 and (unit := unit_of(cell)) not in ("", "%"):
        mark, other = (".", ",") if "," in either else (",", ".")
        if unit not in "$£" or mark == ".":
            notes.append(
                f"{cell} was read as {readings[mark][cell]}. "
                f"If not, use --decimal {_MARK_NAMES[other]}."
            )
            return mark
    if likely is not None and list(either) == [likely]:
        notes.append(f"{cell} was read with a decimal point. For thousands, use --decimal comma.")
        return likely
    raise Doubt(
        f"{place(cell)}: {cell!r} could be {readings['.'][cell]} or {readings[','][cell]}. "
        "Choose the decimal mark: --decimal point for the first, --decimal comma for the second.",
        {f"It is {readings[mark][cell]}": {"decimal": mark} for mark in _STYLES},
    ).refusal()

"""Turning a file's bytes into text."""

import codecs
import re
import unicodedata

from evenhand import Doubt, InputError
from evenhand_plugins.formats._code_pages import likely_pages

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_SAMPLE_BYTES = 100_000


def decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    if encoding is None:
        encoding = _marked(data) or ("utf-8" if _is_utf8(data) else None)
    pages = [] if encoding else _guess(data)
    encoding = encoding or pages[0]
    try:
        # Old programs end a text file with Ctrl-Z.
        text = data.decode(encoding).lstrip("\ufeff").rstrip("\x1a")
    except UnicodeError as error:
        place = f" at byte {error.start + 1}" if isinstance(error, UnicodeDecodeError) else ""
        raise InputError(
            f"It is not valid {encoding} text{place}. It may be cut short, or need --encoding."
        ) from None
    except (LookupError, ValueError):
        raise InputError(f"There is no text encoding named {encoding!r}.") from None
    if _CONTROL.search(text):
        raise InputError("It holds binary data, not text.")
    if pages:
        notes.append(_guess_in_words(data, pages))
    # Some systems store é as two characters, which would make one name into two.
    return unicodedata.normalize("NFC", text)


def _marked(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark shows in the zero halves of its digits and separators.
    even, odd = data[:4000:2].count(0), data[1:4000:2].count(0)
    if max(even, odd) > max(len(data[:4000]) / 8, 4 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeError:
        return False
    return True


def _guess(data: bytes) -> list[str]:
    if b"\0" in data:
        raise InputError("It holds binary data, not text.")
    salvaged = data[:_SAMPLE_BYTES].decode(errors="replace")
    damaged = salvaged.count("\ufffd")
    if sum(not character.isascii() for character in salvaged) - damaged >= max(1, 2 * damaged):
        # Other code pages hardly ever form this much valid UTF-8, so it is UTF-8 with a flaw.
        return ["utf-8"]
    return likely_pages(b" ".join(_words(data)))


def _words(data: bytes) -> list[bytes]:
    """Only names carry evidence."""
    return [word for word in re.split(rb'[,;\t"\r\n]+', data[:_SAMPLE_BYTES]) if not word.isdigit()]


def _guess_in_words(data: bytes, pages: list[str]) -> str:
    text = (
        f"The text is not UTF-8, and was read as {pages[0]}. "
        "If names look wrong, choose the encoding (--encoding)."
    )
    telling = [w for w in _words(data) if len({w.decode(page, "replace") for page in pages}) > 1]
    sample = b", ".join(list(dict.fromkeys(telling))[:3])
    answers = {f"{sample.decode(p, 'replace')[:32]} ({p})": {"encoding": p} for p in pages}
    return Doubt(text, answers) if telling else text

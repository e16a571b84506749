"""Turning a file's bytes into text."""

import codecs
import re
import unicodedata

from evenhand import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = [
    *(f"cp{number}" for number in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257)),
    *("mac_roman", "cp850", "cp932", "gb18030", "cp950", "cp949"),
]
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
# Western text has no long runs of accented letters, and no symbols inside its words.
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7f\xa0]{4}|[À-ÿ]{3}|[a-z][ŠŽŸ]"
    r"|[^\W\d][ƒ†‡ˆ‰‹›˜¡-¦¨¬¯¶-¹³¼-¿]|[ƒ†‡ˆ‰˜£¥¦¨¬¯³¹][^\W\d]"
)
_SAMPLE_BYTES = 100_000


def decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    if encoding is None:
        encoding = _marked(data) or ("utf-8" if _is_utf8(data) else None)
    guessed = encoding is None
    encoding = encoding or _guess(data)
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
    if guessed:
        notes.append(
            f"The text is not UTF-8, and was read as {encoding}. "
            "If names look wrong, choose the encoding (--encoding)."
        )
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


def _guess(data: bytes) -> str:
    if b"\0" in data:
        raise InputError("It holds binary data, not text.")
    salvaged = data[:_SAMPLE_BYTES].decode(errors="replace")
    damaged = salvaged.count("\ufffd")
    if sum(not character.isascii() for character in salvaged) - damaged >= max(1, 2 * damaged):
        # Other code pages hardly ever form this much valid UTF-8, so it is UTF-8 with a flaw.
        return "utf-8"
    # Only names carry evidence, and statistics mislead on so little, so the commonest comes first.
    words = b" ".join(
        word for word in re.split(rb'[,;\t"\r\n]+', data[:_SAMPLE_BYTES]) if not word.isdigit()
    )
    western = words.decode("cp1252", errors="replace")
    if "\ufffd" not in western and not _NOT_WESTERN.search(western):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(words, cp_isolation=_CODE_PAGES).best()
    return "latin-1" if best is None else best.encoding

"""Guessing the code page of text that is not Unicode, from the few names that it has."""

import re

_WESTERN = "cp1252"
_OTHERS = [
    *(f"cp{number}" for number in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257)),
    *("mac_roman", "cp850", "cp932", "gb18030", "cp950", "cp949"),
]
# For each Latin code page, the accented letters of its languages.
_ALPHABETS = {
    _WESTERN: (
        "àâæçéèêëîïôœùûüÿ",
        "äöüßé",
        "áéíóúüñ",
        "áàâãçéêíóôõúü",
        "àèéìòùó",
        "åäöæøé",
        "áðéíóúýþæö",
        "àçèéíïòóúü",
        "šžäöõü",
    ),
    "cp1250": ("áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
    "cp1254": ("âçğıİîöşûü",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
}
# Western text has no long runs of accented letters, and no symbols inside its words.
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7f\xa0]{4}|[À-ÿ]{3}|[a-z][ŠŽŸ]"
    r"|[^\W\d][ƒ†‡ˆ‰‹›˜¡-¦¨¬¯¶-¹³¼-¿]|[ƒ†‡ˆ‰˜£¥¦¨¬¯³¹][^\W\d]"
)
_RARE_IN_THE_WEST = re.compile(r"[ìù][^\W\d]|[^\W\d]þ|ý\b")


def _fits(text: str, page: str) -> bool:
    """Whether one language has all of its letters."""
    letters = {c if c == "İ" else c.lower() for c in text if c.isalpha() and not c.isascii()}
    return "\ufffd" not in text and any(letters <= set(each) for each in _ALPHABETS[page])


def likely_pages(words: bytes) -> list[str]:
    """The likeliest first, and only those that spell the words differently."""
    texts = {page: words.decode(page, errors="replace") for page in _ALPHABETS}
    western = texts[_WESTERN]
    is_clean = "\ufffd" not in western and not _NOT_WESTERN.search(western)
    # Statistics mislead on so little, and a Western list may mix its languages.
    if is_clean and not _RARE_IN_THE_WEST.search(western):
        if _fits(western, _WESTERN):
            return [_WESTERN]
        is_likely = all(_fits(word, _WESTERN) for word in western.split())
    else:
        is_likely = False
    has_plain_letters = all(re.search("[A-Za-z]", w) for w in western.split() if len(w) > 3)
    pages = [p for p in list(_ALPHABETS)[1:] if has_plain_letters and _fits(texts[p], p)]
    pages = [_WESTERN, *pages] if is_likely else [*pages, *[_WESTERN] * is_clean]
    if pages:
        return [p for n, p in enumerate(pages) if texts[p] not in map(texts.get, pages[:n])]
    from charset_normalizer import from_bytes

    found = [match.encoding for match in from_bytes(words, cp_isolation=_OTHERS)][:3]
    return found or ["latin-1"]

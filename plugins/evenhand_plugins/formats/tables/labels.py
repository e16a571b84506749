"""The labels of the standard table. A name that would pass for one is written marked."""

import re

NOTE = r"(?:\s*\(.*\))?\s*[:?*%]?"


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(f"(?:{pattern}){NOTE}", re.IGNORECASE)


WEIGHT = _words(
    r"(?:(?:(?:what is |what's )?your|agent|person|%|percent(?:age)?)[ _]?)?"
    r"(?:weights?|weighting|shares?|entitlements?)"
    r"(?:[ _](?:in %|pct|percent|of (?:the )?(?:estate|inheritance|total|whole)))?"
)
PLAIN_WEIGHT = re.compile(r"(?:weights?|share|entitlements?)(?: ?\(?%\)?)?", re.IGNORECASE)
TOTAL = _words(
    r"(?:grand |row |column |sub-?)?(?:totals?|sum)(?: (?:of )?(?:values?|points|costs?|score))?"
    r"|summe|gesamt|all|average|mean"
)
PERSON = _words(
    r"persons?|people|(?:what is |what's )?(?:your )?(?:full |first )?names?|agents?|heirs?|who"
    r"|players?|participants?|members?|students?|reviewers?|respondents?|bidders?|party|parties"
    r"|employees?|workers?|voters?|(?:person|agent)\s*[/\\]\s*(?:item|good|chore)s?"
)
ITEM = _words(
    r"(?:item|good|chore|task|asset|object|paper|course|thing|belonging|possession)s?(?:[ _]name)?"
    r"|property"
    r"|(?:item|good|chore)s?\s*[/\\]\s*(?:person|agent)s?"
)
VALUE = _words(r"values?|valuations?|costs?|points|scores?|bids?|utility|worth|ratings?")
SERIAL = _words(r"id|#|no\.?|index|(?:response|respondent|student) id|unnamed: 0")
TIMESTAMP = _words(
    r"timestamp|time ?stamp|date|time|(?:start|completion|last modified) time|submitted(?: at)?"
    r"|zeitstempel|horodateur|marca temporal"
)
EMAIL = _words(r"e-?mail(?: address)?|username")
REMARK = _words(
    r"(?:any )?(?:other |further |additional )?(?:comments?|remarks?|notes)|description"
)
GIVEN_TO = _words(r"given to")
SOLD, LEFT_OVER = "(sold)", "(left over)"
WITH_PAYMENTS = "Given to (with payments)"
CASH = "Cash received"
COPIES = "Copies"
DETAIL = "(detail)"
CHORES = re.compile(r"\bchores?\b", re.IGNORECASE)
CHORE_WORDS = re.compile(r"\b(?:chores?|tasks?|costs?|duty|duties|shifts?)\b", re.IGNORECASE)
NUMBERED_PERSON = re.compile(r"(?:agent|person|player|heir)[ _]?\w{1,4}", re.IGNORECASE)
NUMBERED_ITEM = re.compile(r"(?:item|good|chore)[ _]?\w{1,7}", re.IGNORECASE)
DATE = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}(?:[ T,]+\d{1,2}[:.]\d\d.*)?")

_RESERVED = (WEIGHT, TOTAL, PERSON, ITEM, VALUE, SERIAL, TIMESTAMP, EMAIL, REMARK, GIVEN_TO)
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def _is_special(name: str) -> bool:
    bare = name.lstrip("'")
    return bare.startswith(_FORMULA_STARTS) or any(label.fullmatch(bare) for label in _RESERVED)


def mark(name: str, formulas: bool) -> str:
    """Put an apostrophe before a name that would be read as a label, or run as a formula."""
    harmless = not formulas and name.startswith(_FORMULA_STARTS)
    return f"'{name}" if _is_special(name) and not harmless else name


def unmark(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _is_special(cell) else str(cell)

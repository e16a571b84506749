"""The words of other people's tables. They only ever feed a proposal, which the user may change."""

import re
from functools import lru_cache

from evenhand_plugins.formats.tables import labels

_ASKED = r"(?:(?:please )?(?:what is|what's|enter|give|select) )?(?:your )?"
_NUMBERED = r"(?: ?(?:#|no\.?|nr\.?|num(?:ber)?|id|code))"
_THINGS = (
    "item|good|chore|task|asset|object|paper|course|thing|belonging|possession|project|submission"
    "|shift|topic|dut(?:y|ie)|job|slot|module|article|gegenstand|objet"
)
_PEOPLE = (
    "student|employee|staff|member|matriculation|matric|candidate|user|participant|reviewer|person"
    "|agent|respondent|registration|roll|pc|university|worker"
)
_PLURALS = rf"(?:{_THINGS}|review|hour|place|seat|student|people|person|participant|reviewer)s?"

# What a heading suggests. The first that fits counts.
_HINTS = {
    "total": labels.TOTAL.pattern + r"|(?:total )?points? (?:left|used|remaining|spent|available)"
    r"(?: to \w+)?|(?:remaining|unused|unspent|used)(?: points)?|left to spend|sub-? ?total\b.*"
    r"|.* sub-?total",
    "given": rf"{_ASKED}(?:recipient )?(?:first|given|fore) ?names?|first|vorname|prénom",
    "family": rf"{_ASKED}(?:recipient )?(?:last|family|sur) ?names?|last|nachname|nom de famille",
    "person": labels.PERSON.pattern
    + rf"|{_ASKED}(?:(?:{_PEOPLE}|heir|bidder|full)(?:'s)? )?name ?2?"
    r"|beneficiar(?:y|ies)|volunteers?|users?|staff|pc member",
    "weight": labels.WEIGHT.pattern,
    "part": r"percent(?:age)?|%|pct|stake|portion|fraction|ownership|proportion",
    "most": rf"(?:max(?:imum|\.)?|most|at most)(?: (?:number of )?{_PLURALS})?|slots|quota|limit"
    rf"|how many {_PLURALS} (?:can|could|would|do) you .*",
    "item": labels.ITEM.pattern + rf"|(?:{_THINGS})s?(?: (?:name|title))?",
    "item number": rf"(?:{_THINGS}|lot|inventory|tag|ref){_NUMBERED}|lot|ref\.?|sku|pid|nr\.?",
    "id": rf"{_ASKED}(?:(?:{_PEOPLE}){_NUMBERED}|id number|net ?id|matrikelnummer)",
    "serial": labels.SERIAL.pattern + r"|number",
    "email": labels.EMAIL.pattern + rf"|{_ASKED}(?:\w+ )?e-?mail(?: address)?|user name",
    "time": labels.TIMESTAMP.pattern + r"|(?:start|end|recorded) date|submitted on|date submitted",
    "remark": labels.REMARK.pattern + r"|title|details?|note|.+ (?:notes|comments?)",
    "conflict": r"conflicts?(?: of interest)?|coi|conflicted",
    "rank": r"rank(?:ing)?|priority|position|order"
    r"|(?:preference|choice) (?:rank|order|number|no\.?|#)",
    "appraisal": r"(?:(?:appraised|estimated|est\.?|approx(?:imate|\.)?|market|insured|resale"
    r"|low|high|auction|purchase|original"
    r"|probate|fair market|current|unit|sale|replacement) )(?:value|price|worth|cost"
    r"|estimate)(?: each)?"
    r"|insured(?: for)?|(?:price )?paid"
    r"|apprais(?:al|ed)|estimate|price(?: each)?|value each|fmv",
    "value": labels.VALUE.pattern + r"|pref(?:erence)?s?|availability|answer|vote",
    "copies": r"qty\.?|quantity|copies|count|how many|pieces|pcs|units|anzahl",
    "places": rf"capacity|places|seats|spots|spaces|(?:{_PLURALS} )?(?:needed|required)",
    "least": rf"(?:min(?:imum|\.)?|least|at least)(?: (?:number of )?{_PLURALS})?",
    "attribute": r"room|location|category|type|condition|year|age|size|colou?r|photo|hours|minutes"
    r"|duration|frequency|credits|supervisor|group|class|grade|gpa|semester|department|section"
    r"|team|programme|program|major|gender|(?:tele)?phone(?: number)?|zip|postcode|year of study",
    "form": r"status|ip address|progress|finished|external (?:data )?reference|response(?: type)?"
    r"|location l(?:at|ong)itude|distribution channel|user language|language|quiz feedback"
    r"|(?:points|feedback) - .*|institution|allocation|recipient .*|q recaptcha score",
}
_HINT = re.compile(
    "|".join(f"(?P<h{n}>(?:{p}){labels.NOTE})" for n, p in enumerate(_HINTS.values())), re.I
)
_NAMES_OF_HINTS = list(_HINTS)
# Hints that could well be the name of an item or a person, and so need some other sign.
WEAK = re.compile(
    r"price|estimate|count|pieces|units|places|seats|spots|spaces|room|location|category|type"
    r"|condition|size|colou?r|photo|hours|minutes|credits|supervisor|group|class|department|section"
    r"|team|programme|program|major|(?:tele)?phone|status|progress|finished|language|response"
    r"|institution|title|details?|note|lot|number|order|position|priority|answer|vote|worth|allocation|paid",
    re.I,
)
# These can head a person's column just as well.
FIRST_NAMES = re.compile(r"max|min|major", re.I)
SOME_THING = re.compile(rf"(?:\w+ ){{1,2}}(?:{_THINGS})s?|(?:{_THINGS})s? (?:to|for) .*", re.I)
OWN_NAME = re.compile(r"\bname\b", re.I)
SOME_TOTAL = re.compile(r"total\b.*|.*\btotal:?", re.I)
ROOMS = re.compile(r".*\b(?:room|bedroom|bathroom|kitchen|garage|attic|basement|hall|shed)", re.I)
QUESTION = re.compile(r"(.*?)\s*\[(.+)\]|(.+?) - (.+)", re.DOTALL)
ADDENDUM = re.compile(r"(.+) - (?:text|allocation)", re.I | re.DOTALL)
SAYS_RANKS = re.compile(
    r"\brank|\bin order\b|\border (?:of|the|your)\b"
    r"|\b1\W{1,4}(?:is |being |for )?(?:your |the )?(?:best|first|top|favou?rite|most|highest)",
    re.I,
)
SAYS_MORE_IS_BETTER = re.compile(
    r"\b(?:[2-9]|10+)\W{1,4}(?:is |being |for )?(?:your |the )?(?:best|top|favou?rite|most|highest)"
    r"|\b1\W{1,4}(?:is |being |for )?(?:your |the )?(?:worst|least|lowest)|higher is better",
    re.I,
)
SAYS_CANNOT = re.compile(
    r"conflict|cannot|can['’]t|unavailable|not available|unable|not (?:want|work|do)", re.I
)

_ORDINALS = [
    "first",
    "second",
    "third",
    "fourth",
    "fifth",
    "sixth",
    "seventh",
    "eighth",
    "ninth",
    "tenth",
    "eleventh",
    "twelfth",
]
_ORDINAL = rf"(top|{'|'.join(_ORDINALS)}|\d{{1,4}}(?:st|nd|rd|th|\.))"
_CHOICE = r"(?:choice|preference|pref\.?|pick|wish|priority|rank|wahl|wunsch|choix)"
_RANK = re.compile(rf"{_ORDINAL}(?: ?{_CHOICE})?|(?:{_CHOICE} ?#?|#)(\d{{1,4}})", re.I)
_CHOICE_HEADING = re.compile(
    rf"(?:\b{_ORDINAL}[ -]?(?:\w+ )?{_CHOICE}(?!\w)|\b{_CHOICE} ?#?(\d{{1,4}})\b"
    rf"|#(\d{{1,4}}) {_CHOICE})",
    re.I,
)

FORBIDDEN = "forbidden"
_LEVELS = {
    "3": "strongly prefer,strongly preferred,love,love it,very interested,very much,must have",
    "2": "yes,y,prefer,preferred,want,wanted,keen,eager,like,interested,high,yes please,true,✓,✔",
    "1": "maybe,neutral,available,ok,okay,if needed,if need be,if necessary,in a pinch,willing,"
    "(ok),can do,possible,acceptable,indifferent,no preference,don't mind,somewhat "
    "interested,medium",
    "0": "no,n,dislike,rather not,prefer not,not preferred,not willing,not interested,avoid,low,"
    "no thanks,don't want,false,no response,no bid,✗,✘",
    FORBIDDEN: "conflict,conflict of interest,coi,cannot,can't,can not,cannot do,can't do,"
    "unavailable,not available,unable,impossible,forbidden",
}
LEVELS = {word: level for level, words in _LEVELS.items() for word in words.split(",")}
NO_ANSWER = {
    *("", "-", "0", "none", "n/a", "na", "no", "false", "any", "either", "no preference"),
    *("no answer", "not answered", "not answered yet"),
}
# "5 - Love it", and HotCRP's "5X", where the letter is the reviewer's expertise.
LABELLED_NUMBER = re.compile(r"(\d{1,3}) ?[-–=:(] ?[^\W\d].*|(-?\d{1,3})[xyz]", re.I)
TRIAL_RESPONSES = {"Survey Preview", "Survey Test", "Spam"}


def folded(text: str) -> str:
    return " ".join(text.casefold().replace("’", "'").split())


@lru_cache(maxsize=50_000)
def hint(heading: str) -> str:
    """What a heading suggests, however it is spaced: "ResponseId" as "response id"."""
    if len(heading) > 200 or (heading[-1:].isdigit() and heading[-2:] not in (" 0", "e2")):
        return "form" if heading.lower().startswith(("points - ", "feedback - ")) else ""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=IP)(?=A)|_", " ", heading)
    match = _HINT.fullmatch(heading) or (spaced != heading and _HINT.fullmatch(spaced))
    return _NAMES_OF_HINTS[int(str(match.lastgroup)[1:])] if match else ""


def _number(match: re.Match[str] | None) -> int | None:
    if match is None:
        return None
    word = next(filter(None, match.groups())).lower().replace("top", "first")
    return _ORDINALS.index(word) + 1 if word in _ORDINALS else int(re.sub(r"\D", "", word))


def rank_in(answer: str) -> int | None:
    """The 2 of "2nd choice"."""
    return _number(_RANK.fullmatch(answer))


def choice_in(heading: str) -> int | None:
    """The 1 of "What is your first choice?"."""
    text = heading[-300:].replace("_", " ")
    if re.match(r"(?:why|how|reason)\b", text, re.I):
        return None
    parts = QUESTION.fullmatch(text)
    last = (parts[2] or parts[4]) if parts else text
    return _number(_CHOICE_HEADING.search(last) or _RANK.fullmatch(last))


def is_known_answer(answer: str) -> bool:
    return folded(answer) in LEVELS or bool(rank_in(answer) or LABELLED_NUMBER.fullmatch(answer))

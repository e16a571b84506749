"""Telling when two rows are one person, and when one name is two people or two items."""

import unicodedata
from collections import Counter
from contextlib import suppress
from datetime import datetime

from evenhand import join_names
from evenhand_plugins.formats.tables import labels

_DATES = ("%Y-%m-%d", "%Y/%m/%d", "%m/%d/%Y", "%d/%m/%Y", "%m/%d/%y", "%d/%m/%y", "%d.%m.%Y")
_TIMES = ("%H:%M:%S", "%H:%M", "%I:%M:%S %p", "%I:%M %p")


class Spellings(dict[str, str]):
    """Where a name is retyped, "ann" must not become a second person beside "Ann"."""

    def __init__(self, notes: list[str]) -> None:
        self._notes = notes
        self._first: dict[str, str] = {}

    def __missing__(self, cell: str) -> str:
        name = labels.unmark(cell)
        key = " ".join(unicodedata.normalize("NFKC", name).casefold().rstrip(".").split())
        self[cell] = first = self._first.setdefault(key, name)
        if first != name:
            self._notes.append(f"{name!r} was read as another spelling of {first!r}.")
        return first


def told_apart(names: list[str], marks: list[str], plural: str, notes: list[str]) -> list[str]:
    """A name that comes with different marks gets each in brackets."""
    marks_of: dict[str, dict[str, str]] = {}
    for name, mark in dict.fromkeys(zip(names, marks, strict=True)):
        if mark:
            marks_of.setdefault(name, {}).setdefault(mark.casefold(), mark)
    shared = [name for name, own in marks_of.items() if len(own) > 1]
    if not shared:
        return names
    notes.append(f"Several {plural} share a name, so each has a mark added: {join_names(shared)}.")
    return [
        f"{name} ({own[mark.casefold()]})" if mark and len(own := marks_of[name]) > 1 else name
        for name, mark in zip(names, marks, strict=True)
    ]


def marked(name: str, mark: str) -> str:
    """People have no details of their own, so one that is to be kept joins the name."""
    ending = f" ({mark})"
    return name + ending if mark and not name.casefold().endswith(ending.casefold()) else name


def distinct_items(names: list[str], details: list[list[str]], notes: list[str]) -> list[str]:
    """An inventory may have a lamp in each room. The shortest detail that differs serves."""
    counts = Counter(names)
    if len(counts) == len(names) or not details:
        return names
    twins = [place for place, name in enumerate(names) if counts[name] > 1]
    serving = [
        d
        for d in details
        if len({(names[t], d[t].casefold()) for t in twins if d[t]}) == len(twins)
    ]
    numbers = [str(number) for number in range(1, len(names) + 1)]
    marks = min(
        serving,
        key=lambda d: (d[twins[0]].isdigit(), max(len(d[t]) for t in twins)),
        default=numbers,
    )
    return told_apart(names, marks, "items", notes)


def latest(stamps: list[str]) -> int:
    """Which is the last in time. If the dates could be read two ways that differ, the last row."""
    texts = [
        stamp.replace("T", " ", stamp[10:11] == "T").split(" GMT")[0].replace(",", "")
        for stamp in stamps
    ]
    texts = [text.rpartition(".")[0] if text[19:20] == "." else text for text in texts]
    answers = set()
    for form in (f"{date} {time}".strip() for date in _DATES for time in (*_TIMES, "")):
        with suppress(ValueError):
            times = [datetime.strptime(text, form) for text in texts]
            answers.add(max(range(len(times)), key=lambda place: (times[place], place)))
    return answers.pop() if len(answers) == 1 else len(stamps) - 1

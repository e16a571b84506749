"""PrefLib's rankings (.soc, .soi, .toc, .toi) and categories (.cat)."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

import evenhand
from evenhand import Document, InputError, Kind, ReadOptions, check_size, join_names
from evenhand_plugins.formats._decoding import decode
from evenhand_plugins.formats._ranks import rank_rule, rank_values, scores_of

_FIRST_HEADERS = 30
_NUMBER = r"\s*+[0-9]{1,9}+\s*+"
_GROUP = rf"(?:\s*+\{{(?:{_NUMBER}(?:,{_NUMBER})*+|\s*+)\}}\s*+|{_NUMBER})"
_LINE = re.compile(rf"({_NUMBER}):((?:{_GROUP}(?:,{_GROUP})*+)?)")


@dataclass(frozen=True)
class Ballot:
    line: int
    count: int
    groups: list[list[int]]


@dataclass(frozen=True)
class Profile:
    fields: dict[str, str]
    items: list[str]
    ballots: list[Ballot]


def _count(fields: dict[str, str], key: str) -> int:
    if not re.fullmatch("[0-9]{1,18}", fields.get(key, "")):
        raise InputError(f"The header '# {key}: <number>' is missing.")
    return int(fields[key])


def _check_promised_size(fields: dict[str, str]) -> None:
    keys = ("NUMBER VOTERS", "NUMBER ALTERNATIVES")
    check_size(*(_count(fields, key) if key in fields else 0 for key in keys))


def _modernised(text: str) -> str | None:
    """PrefLib's older layout: the number of items, their names, the totals, and the lines."""
    lines = text.strip().splitlines()
    if not lines or not re.fullmatch(_NUMBER, lines[0]) or len(lines) < (size := int(lines[0])) + 2:
        return None
    names = (line.partition(",") for line in lines[1 : size + 1])
    return "\n".join(
        [
            f"# NUMBER ALTERNATIVES: {size}",
            *(f"# ALTERNATIVE NAME {number.strip()}: {name}" for number, _, name in names),
            f"# NUMBER VOTERS: {lines[size + 1].partition(',')[0]}",
            *(line.replace(",", ":", 1) for line in lines[size + 2 :]),
        ]
    )


def _parse(text: str, notes: list[str]) -> Profile:
    fields, lines = {}, []
    for number, line in enumerate(map(str.strip, re.split(r"\r\n|\r|\n", text)), 1):
        if line.startswith("#"):
            key, _, value = line[1:].partition(":")
            fields[" ".join(key.upper().split())] = value.strip()
            if len(fields) < _FIRST_HEADERS:
                _check_promised_size(fields)
        elif line:
            if (match := _LINE.fullmatch(line)) is None:
                raise InputError(f"Line {number} is not of the form '2: 1,{{3,4}},2'.")
            lines.append((number, int(match[1]), match[2]))
    size, voters = _count(fields, "NUMBER ALTERNATIVES"), sum(count for _, count, _ in lines)
    check_size(voters, size)
    if "NUMBER VOTERS" in fields and _count(fields, "NUMBER VOTERS") != voters:
        raise InputError(
            f"The header promises {fields['NUMBER VOTERS']} voters, and the lines hold {voters}. "
            "The file may be cut short."
        )
    first = 0 if "ALTERNATIVE NAME 0" in fields else 1
    names = [fields.get(f"ALTERNATIVE NAME {n + first}") or f"Item {n + 1}" for n in range(size)]
    if repeated := {name for name, count in Counter(names).items() if count > 1}:
        notes.append(f"{min(repeated)!r} names several items, so they were numbered.")
        names = [
            f"{name} ({n})" if name in repeated else name for n, name in enumerate(names, first)
        ]
    ballots = [Ballot(n, count, _groups(n, order, first, size)) for n, count, order in lines]
    return Profile(fields, names, ballots)


def _groups(line: int, order: str, first: int, size: int) -> list[list[int]]:
    groups = [
        [int(number) - first for number in re.findall("[0-9]+", group)]
        for group in re.findall(r"\{[^}]*\}|[0-9]+", order)
    ]
    for item, count in Counter(item for group in groups for item in group).items():
        if count > 1 or not 0 <= item < size:
            fault = "twice" if count > 1 else "but there is no such alternative"
            raise InputError(f"Line {line} lists {item + first} {fault}.")
    return groups


Row = tuple[list[int | Fraction], list[int]]


def _ranking_rows(
    profile: Profile, kind: Kind, options: ReadOptions, notes: list[str]
) -> list[Row]:
    scores, size = scores_of(options), len(profile.items)
    if scores is None:
        notes.append(rank_rule(kind))
    complete = profile.fields.get("DATA TYPE") in ("soc", "toc")
    rows: list[Row] = []
    for ballot in profile.ballots:
        groups = [group for group in ballot.groups if group]
        ranked = sum(map(len, groups))
        if complete and ranked < size:
            raise InputError(
                f"Line {ballot.line} ranks {ranked} of {size} items. It may be cut short."
            )
        rows.append((rank_values(groups, size, kind, scores), []))
    return rows


def _category_rows(
    profile: Profile, kind: Kind, options: ReadOptions, notes: list[str]
) -> list[Row]:
    count = _count(profile.fields, "NUMBER CATEGORIES")
    for ballot in profile.ballots:
        if len(ballot.groups) != count:
            raise InputError(
                f"Line {ballot.line} has {len(ballot.groups)} categories, not {count}."
            )
    first = 0 if "CATEGORY NAME 0" in profile.fields else 1
    titles = [profile.fields.get(f"CATEGORY NAME {n + first}", str(n + 1)) for n in range(count)]
    counted = [c for c, title in enumerate(titles) if not re.match(r"conflicts?\b", title, re.I)]
    # With one category, whatever it lacks forms a second.
    levels, implied = len(counted), int(count == 1)
    default = (
        range(levels + implied - 1, -1, -1) if kind == "goods" else range(1, levels + implied + 1)
    )
    scores = scores_of(options) or list(map(Fraction, default))
    if len(scores) not in (levels, levels + implied) or not levels:
        raise InputError(
            f"It has {levels} categories to score, and there are {len(scores)} scores."
        )
    scored = dict(zip(counted, scores, strict=False))
    shown = ", ".join(f"{titles[c]} = {score}" for c, score in scored.items())
    fallback = scores[levels] if len(scores) > levels else 0 if kind == "goods" else max(scores)
    rest = f", and the rest {fallback}" * implied
    notes.append(f"The categories were scored {shown}{rest}. --scores sets others.")
    everything = range(len(profile.items))
    mentioned = {i for ballot in profile.ballots for group in ballot.groups for i in group}
    if not implied and (unseen := [profile.items[i] for i in everything if i not in mentioned]):
        notes.append(
            f"Nobody categorised {join_names(unseen)}, so anyone may have it, at {fallback}."
        )
    rows: list[Row] = []
    for ballot in profile.ballots:
        given = {i: score for c, score in scored.items() for i in ballot.groups[c]}
        barred = [] if implied else [i for i in everything if i not in given and i in mentioned]
        rows.append(([given.get(i, fallback) for i in everything], barred))
    return rows


def _reader(
    rows_of: Callable[[Profile, Kind, ReadOptions, list[str]], list[Row]],
) -> Callable[[bytes, ReadOptions], Document]:
    def read(data: bytes, options: ReadOptions) -> Document:
        notes: list[str] = []
        text, kind = decode(data, options.encoding, notes), options.kind or "goods"
        modern = None if text.startswith("#") else _modernised(text)
        profile, stem = _parse(modern or text, notes), "Voter" if modern else "Agent"
        if not any(ballot.count for ballot in profile.ballots):
            raise InputError("It has no voters.")
        rows = rows_of(profile, kind, options, notes)
        repeats = np.repeat(range(len(rows)), [ballot.count for ballot in profile.ballots])
        values = [[int(v) if v.denominator == 1 else v for v in row] for row, _ in rows]
        forbidden = [
            (f"{stem} {agent}", profile.items[item])
            for agent, row in enumerate(repeats, 1)
            for item in rows[row][1]
        ]
        if forbidden:
            notes.append(f"{len(forbidden):,} conflicts of interest became forbidden pairs.")
        instance = getattr(evenhand, kind)(
            [values[row] for row in repeats],
            agents=[f"{stem} {number}" for number in range(1, len(repeats) + 1)],
            items=profile.items,
            title=profile.fields.get("TITLE", ""),
            forbidden=forbidden,
        )
        return Document(instance, notes=tuple(notes), understood=ReadOptions(kind=kind))

    return read


read_rankings, read_categories = _reader(_ranking_rows), _reader(_category_rows)

"""Cells that name items: one choice in each, or a list."""

import re
from collections import Counter
from itertools import combinations

from evenhand_plugins.formats.tables.vocabulary import NO_ANSWER, SAYS_CANNOT, SAYS_RANKS, folded

_SEPARATORS = (";", "\n", ">", "|", ",")
_NUMBERING = re.compile(r"\A\d{1,3}[.)] +")
_MOST_COMPARED = 30


def split_lists(cells: list[str], separate: bool = True) -> list[list[str]]:
    """One separator serves a whole column, so that "Salt, pepper; Oil" has two names."""
    separator = next(
        (s for s in _SEPARATORS if separate and any(s in cell for cell in cells)), None
    )
    lists = ([cell] if separator is None else cell.split(separator) for cell in cells)
    names = (
        (_NUMBERING.sub("", part.strip()) if separator else part for part in parts)
        for parts in lists
    )
    return [
        [name for name in each if name == "0" or folded(name) not in NO_ANSWER] for each in names
    ]


def list_role(heading: str, cells: list[str]) -> str | None:
    """Ticked boxes come in one order for everyone, which says nothing of what they prefer."""
    if SAYS_CANNOT.search(heading):
        return "conflict"
    lists = split_lists(cells)
    mentions = Counter(name for names in lists for name in names)
    says_ranks = SAYS_RANKS.search(heading) is not None
    recurs = 2 * sum(count > 1 for count in mentions.values()) >= len(mentions)
    if max(map(len, lists)) < 2 or not (says_ranks or recurs):
        return None
    pairs = {pair for names in lists for pair in combinations(names[:_MOST_COMPARED], 2)}
    whole = all(len(names) in (0, len(mentions)) for names in lists)
    return "choice" if says_ranks or whole or any(p[::-1] in pairs for p in pairs) else "wanted"

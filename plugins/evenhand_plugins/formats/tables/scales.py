"""What a table's answers mean: which are words and what those are worth, or that they are ranks."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any

from evenhand import Doubt, InputError, Kind, ReadOptions, exact_text, join_names, to_exact
from evenhand_plugins.formats.tables.labels import DATE
from evenhand_plugins.formats.tables.numbers import is_blank, is_number
from evenhand_plugins.formats.tables.plan import Plan
from evenhand_plugins.formats.tables.vocabulary import (
    FORBIDDEN,
    LABELLED_NUMBER,
    LEVELS,
    SAYS_CANNOT,
    SAYS_MORE_IS_BETTER,
    SAYS_RANKS,
    folded,
    hint,
    rank_in,
)

EMPTY = "(empty)"
_MOST_LISTED = 40
_NEGATED = {"2": FORBIDDEN, "0": "1"}


def says_ranks(plan: Plan) -> bool:
    """Whether the headings of the answers call them ranks."""
    if "choice" in plan.columns:
        return True
    headings = [plan.headings[column] for column in plan.having("value")]
    if (
        plan.standard
        or not headings
        or any(map(SAYS_MORE_IS_BETTER.search, [plan.titles, *headings[:1]]))
    ):
        return False
    if plan.is_long:
        return hint(headings[0]) == "rank" or SAYS_RANKS.search(headings[0]) is not None
    return all(map(SAYS_RANKS.search, headings))


def _given(scale: Mapping[Any, Any] | None) -> dict[str, str]:
    worth = {}
    for word, value in (scale or {}).items():
        try:
            banned = folded(str(value)) == FORBIDDEN
            worth[folded(str(word)) or EMPTY] = FORBIDDEN if banned else exact_text(to_exact(value))
        except InputError as error:
            raise InputError(
                f"The worth of {word!r}: {error}. It may also be {FORBIDDEN}."
            ) from None
    return worth


def settle_scale(
    plan: Plan, cells: Iterable[str], kind: Kind, options: ReadOptions, notes: list[str]
) -> dict[str, str | None]:
    """Fill in the plan's scale, and return what each cell that it covers stands for."""
    given, numbers = _given(options.scale), False
    spellings: dict[str, list[str]] = {}
    for cell in cells:
        if (
            given
            and (key := EMPTY if is_blank(cell) and cell not in given else folded(cell)) in given
        ):
            spellings.setdefault(key, []).append(cell)
        elif (
            cell[:1].isdigit() and cell[-1].isdigit() and (is_number(cell) or DATE.fullmatch(cell))
        ) or is_number(cell):
            numbers = True
        elif not is_blank(cell):
            spellings.setdefault(folded(cell), []).append(cell)
    if unused := [word for word in given if word not in spellings]:
        notes.append(
            f"No cell says {join_names(list(map(repr, unused)))}, though the scale has it."
        )
    words = [word for word in spellings if word not in given]
    anchors = [word for word in spellings if LABELLED_NUMBER.fullmatch(word)]
    if options.ranks is None and (any(map(rank_in, words)) or any(map(SAYS_RANKS.match, anchors))):
        plan.ranks = True
    worth = {word: _proposal(word, plan.ranks, numbers, kind) for word in words}
    if "(ok)" in worth and worth.get("ok"):
        worth["ok"] = _proposal("yes", plan.ranks, numbers, kind)
    if all(SAYS_CANNOT.search(plan.headings[column]) for column in plan.having("value")):
        # The question asks what people cannot do, so a yes is a ban.
        worth |= {w: _NEGATED[LEVELS[w]] for w in words if LEVELS.get(w) in _NEGATED}
    shown = {word: str(spellings[word][0]) if word != EMPTY else EMPTY for word in spellings}
    if proposed := [f"{shown[w]} = {worth[w]}" for w in words if worth[w] and not rank_in(w)]:
        notes.append(f"The answers were scored {', '.join(proposed)}. --scale sets others.")
    worth |= given
    plan.scale = {shown[word]: worth[word] for word in list(spellings)[:_MOST_LISTED]}
    return {cell: worth[word] for word, written in spellings.items() for cell in written}


def _proposal(word: str, ranks: bool, numbers: bool, kind: Kind) -> str | None:
    """Beside numbers, nothing shows how much "yes" is worth."""
    level = LEVELS.get(word)
    if ranks and (rank := rank_in(word)):
        return str(rank)
    if labelled := LABELLED_NUMBER.fullmatch(word):
        return labelled[1] or labelled[2]
    if level in (None, FORBIDDEN):
        return level
    if ranks or numbers:
        return "0" if level == "0" and (ranks or kind == "goods") else None
    return level if kind == "goods" else str(3 - int(level or 0))


def require_known(
    worth: Mapping[str, str | None], place: Callable[[str], str], meaning: Callable[[str], str]
) -> None:
    unknown = list(
        {folded(c): c for c, value in reversed(list(worth.items())) if value is None}.values()
    )[::-1]
    if not unknown:
        return
    first, others = unknown[0], [repr(cell[:40]) for cell in unknown[1:]]
    more = f" Nor {'is' if len(others) == 1 else 'are'} {join_names(others, 12)}." if others else ""
    raise Doubt(
        f"{place(first)}: {first[:60]!r} is not a number.{more} "
        f"Does it mean that {meaning(first)}? If not, mend the cell or say what it is worth "
        f'(--scale "{first[:60]}=forbidden", or =N).',
        {f"Yes, {first[:20]} means forbidden": {"scale": {str(first): FORBIDDEN}}},
    ).refusal()


def shifted_up(row: list[str], skipped: Iterable[int]) -> list[str]:
    """From the lowest at 0, with an empty cell as 0 before the shift."""
    values, unseen = [to_exact(cell or 0) for cell in row], set(skipped)
    lowest = min([Fraction(0), *(v for item, v in enumerate(values) if item not in unseen)])
    return [exact_text(max(value - lowest, Fraction(0))) for value in values]

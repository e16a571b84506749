"""The values of ranks, for PrefLib's files and for tables alike."""

from collections.abc import Sequence
from fractions import Fraction

from evenhand import InputError, Kind, ReadOptions, to_exact


def scores_of(options: ReadOptions) -> list[Fraction] | None:
    try:
        return [to_exact(score) for score in options.scores] if options.scores else None
    except InputError as error:
        raise InputError(f"The scores: {error}.") from None


def rank_rule(kind: Kind) -> str:
    rule = (
        "1 plus the number of items above it"
        if kind == "chores"
        else "the number of items below it"
    )
    return f"Rankings have no values, so each item got {rule}. --scores sets others."


def rank_values(
    groups: Sequence[Sequence[int]], size: int, kind: Kind, scores: Sequence[Fraction] | None
) -> list[int | Fraction]:
    """`groups` are the items at each rank, best first. The rest are tied last."""
    ranked = sum(map(len, groups))
    row = [scores[-1] if scores else 0 if kind == "goods" else ranked + 1] * size
    above = 0
    for rank, group in enumerate(groups):
        counted = size - above - len(group) if kind == "goods" else above + 1
        for item in group:
            row[item] = scores[min(rank, len(scores) - 1)] if scores else counted
        above += len(group)
    return row

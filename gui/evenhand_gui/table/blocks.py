"""Blocks of cells as spreadsheets put them on the clipboard. Nothing here may import Qt."""

import csv
import io
from collections.abc import Iterable, Sequence

from evenhand.errors import InputError
from evenhand.model import sheet_text, split_amount, to_exact

_FORMULA_STARTS = ("=", "+", "-", "@")


def to_text(rows: Iterable[Sequence[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(
        [
            f"'{cell}"
            if cell.startswith(_FORMULA_STARTS) and not is_plain(cell)
            else sheet_text(cell)
            for cell in row
        ]
        for row in rows
    )
    return text.getvalue()


def from_text(text: str) -> list[list[str]]:
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t"))
    except csv.Error as error:
        raise InputError(f"The clipboard does not hold a block of cells ({error}).") from None
    return [[cell.strip() for cell in row] or [""] for row in rows]


def is_plain(cell: str) -> bool:
    try:
        to_exact(cell or 0)
    except InputError:
        return False
    return True


def has_names(block: Sequence[Sequence[str]]) -> bool:
    """Whether it is a whole table, with words along its top or down its side."""

    def all_words(cells: Sequence[str]) -> bool:
        return all(cell[:1].isalpha() or cell[:1] == "'" for cell in cells if cell) and any(cells)

    if len(block) < 2:
        return False
    if len(block[0]) == 1:
        return all_words(block[0]) and any(sign in block[0][0] for sign in ",;")
    return all_words(block[0]) or all_words([row[0] for row in block])


def tidy(typed: str) -> str:
    """Money as the app prints it, such as $250,000, in the form that a cell keeps."""
    return split_amount(typed)[0]

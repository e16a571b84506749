"""A rectangle of cells that remembers where each came from."""

import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from evenhand import InputError

_SIMPLE = 1000


class Typed(str):
    """The text of a cell that a spreadsheet stored as a number, so no number style applies."""

    __slots__ = ()

    # Equal text from a text cell may mean another number, so the two must not share a key.
    def __eq__(self, other: object) -> bool:
        return isinstance(other, Typed) and str.__eq__(self, other)

    def __hash__(self) -> int:
        return str.__hash__(self)


def cell_text(cell: Any) -> str:
    if isinstance(cell, bool) or not isinstance(cell, int | float):
        return unicodedata.normalize("NFC", str(cell).strip())
    if abs(cell) < 2**53 and cell == int(cell):
        return Typed(int(cell))
    # A spreadsheet shows 15 digits; any beyond are left over from its arithmetic.
    shown = f"{cell:.15g}"
    if len(shown) > 15 and abs(cell) < _SIMPLE:
        # It has no way to hold a third but as 0.333333333333333.
        simple = Fraction(cell).limit_denominator(_SIMPLE)
        shown = str(simple) if f"{float(simple):.15g}" == shown else shown
    return Typed(shown)


def column_letters(index: int) -> str:
    letters = ""
    while index >= 0:
        index, letter = divmod(index, 26)
        letters, index = chr(ord("A") + letter) + letters, index - 1
    return letters


def column_index(letters: str) -> int:
    return sum((ord(c) - ord("A") + 1) * 26**place for place, c in enumerate(letters[::-1])) - 1


@dataclass(frozen=True)
class Grid:
    """`lines` and `columns` are each row's and column's position in the file, from 0."""

    rows: list[list[str]]
    lines: list[int]
    columns: list[int]

    def place(self, row: int, column: int) -> str:
        return f"Row {self.lines[row] + 1}, column {column_letters(self.columns[column])}"

    def column(self, column: int, start: int = 0) -> list[str]:
        return [row[column] for row in self.rows[start:]]

    def keep_rows(self, kept: Iterable[int]) -> "Grid":
        kept = list(kept)
        return replace(self, rows=[self.rows[r] for r in kept], lines=[self.lines[r] for r in kept])

    def keep_columns(self, kept: Sequence[int]) -> "Grid":
        if kept == list(range(len(self.columns))):
            return self
        rows = [[row[column] for column in kept] for row in self.rows]
        return replace(self, rows=rows, columns=[self.columns[column] for column in kept])


def require_rectangle(rows: list[list[str]], lines: list[int]) -> Grid:
    """Pad or cut empty cells only. A row that is short of real columns may have been cut off."""
    width = _extent(rows[0])
    width = max([width, *(_extent(row) for row in rows if len(row) <= len(rows[0]))])
    for row, line in zip(rows, lines, strict=True):
        if len(row) < width or _extent(row) > width:
            hint = " Is there an unquoted comma in a name or number?" if len(row) > width else ""
            raise InputError(
                f"Row {line + 1} has {len(row)} cell{'s' * (len(row) != 1)}, "
                f"but row {lines[0] + 1} has {len(rows[0])}.{hint}"
            )
    grid = Grid([row[:width] for row in rows], lines, list(range(width)))
    return grid.keep_columns([c for c in range(width) if any(row[c] for row in grid.rows)])


def _extent(row: list[str]) -> int:
    return next((index + 1 for index in reversed(range(len(row))) if row[index]), 0)

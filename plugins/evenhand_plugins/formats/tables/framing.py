"""Finding the table among titles, footnotes and empty rows."""

import re

from evenhand import InputError
from evenhand_plugins.formats.tables.grid import Grid, require_rectangle
from evenhand_plugins.formats.tables.numbers import is_blank, is_number
from evenhand_plugins.formats.tables.vocabulary import folded, hint

_MOST_TITLE_ROWS = 20
_SHORTEST_SEQUENCE = 3
# Neither a comment nor an instruction.
_TITLE = re.compile(r"[^#\n][^\n]{0,78}[^.:?\n]")


def frame(rows: list[list[str]], notes: list[str]) -> tuple[Grid, str]:
    """The table, and its title if it has one."""
    title = ""
    lines = [line for line, row in enumerate(rows) if any(row)]
    if not lines:
        raise InputError("It is empty.")
    filled = {line: len(rows[line]) - rows[line].count("") for line in lines}
    if max(filled.values()) > 1:
        start, end = _count_titles(rows, lines, filled), _end_of_table(rows, lines, filled)
        groups = _join_groups(rows, lines, start)
        if start > groups and filled[lines[0]] == 1 and _TITLE.fullmatch(max(rows[lines[0]])):
            title = max(rows[lines[0]])
        for line in lines[: start - groups] + lines[max(start + 1, end) :]:
            text = " ".join(filter(None, rows[line]))
            notes.append(f"Row {line + 1} ({text[:40]!r}) is outside the table, and was skipped.")
        lines = lines[start : max(start + 1, end)]
    kept = [rows[line] for line in lines]
    for place, row in enumerate(kept[1:-1], 1):
        # A heading between the rows may be typed without its commas.
        if len(row) == 1 and not any(map(str.isdigit, row[0])):
            kept[place] = row + [""] * (len(kept[0]) - 1)
    return require_rectangle(kept, lines), title


def _join_groups(rows: list[list[str]], lines: list[int], start: int) -> int:
    """Headings that repeat, such as hours, take in the rows above them, such as days."""
    count, header = 0, rows[lines[start]]
    while count < start and len(set(named := [*filter(None, header[1:])])) < len(named):
        above, group = rows[lines[start - count - 1]], ""
        if above[0] or len(above) != len(header):
            break
        for column in range(1, len(header)):
            group = above[column] or group
            header[column] = f"{group} {header[column]}".strip() if header[column] else ""
        count += 1
    return count


def _count_titles(rows: list[list[str]], lines: list[int], filled: dict[int, int]) -> int:
    widest = max(filled.values())
    count = 0
    for line in lines[: min(_MOST_TITLE_ROWS, len(lines) - 1)]:
        row = rows[line]
        # With one item and an empty corner, the header has a single cell too.
        lone = filled[line] == 1 and not is_number(max(row)) and (bool(row[0]) or widest > 2)
        above_header = any(
            filled[later] >= filled[line] + 1 + (not row[0])
            and not any(map(is_number, rows[later]))
            for later in lines[count + 1 : count + 4]
        )
        if not (lone or above_header or (row[0].startswith("# ") and count < len(lines) - 2)):
            break
        count += 1
    return count


def _end_of_table(rows: list[list[str]], lines: list[int], filled: dict[int, int]) -> int:
    """Lone cells after a gap are footnotes. With no gap, they are people who gave no values."""
    end = len(lines)
    while end > 2 and filled[lines[end - 1]] == 1 and not is_number(max(rows[lines[end - 1]])):
        end -= 1
        if lines[end] - lines[end - 1] > lines[end - 1] - lines[end - 2]:
            return end
    return len(lines)


def without_second_headings(grid: Grid) -> tuple[Grid, list[str]]:
    """Qualtrics has codes, questions and perhaps import ids. The codes are kept as aliases."""
    top, below = grid.rows[0], grid.rows[1:3]
    ids = [n for n, row in enumerate(below, 1) if row[0].startswith('{"ImportId"')]
    echoed = below and sum(
        bool(hint(code)) and folded(code).replace(" ", "") == folded(text).replace(" ", "")
        for code, text in zip(top, below[0], strict=True)
    )
    has_questions = ids == [2] or (echoed and below[0] != top and "ResponseId" in top)
    if not (ids or has_questions):
        return grid, [""] * len(top)
    rest = grid.keep_rows([0, *range(max([*ids, 1]) + 1, len(grid.rows))])
    if has_questions:
        rest.rows[0] = [
            text.removesuffix(" - Selected Choice") or code
            for code, text in zip(top, below[0], strict=True)
        ]
    return rest, top


def holds_names(cells: list[str], vouched_for: bool, first_row: bool) -> bool:
    """Whether the first row or column is names. A mix of text and numbers is never guessed at."""
    numbers = [is_number(cell) for cell in cells if not is_blank(cell)]
    if vouched_for or not any(numbers):
        return vouched_for or bool(numbers)
    counting = len(cells) >= _SHORTEST_SEQUENCE and list(map(str, cells)) in (
        [str(start + step) for step in range(len(cells))] for start in (0, 1)
    )
    if all(numbers) and not counting:
        return False
    what, option = ("row", "header") if first_row else ("column", "names")
    odd = next((cell for cell in cells if not is_blank(cell) and not is_number(cell)), None)
    reason = "counts upwards" if odd is None else f"mixes numbers with text such as {odd[:40]!r}"
    raise InputError(
        f"The first {what} {reason}, so it could hold names or values. "
        f"Say which (--{option} or --no-{option})."
    )

"""CSV, TSV and pasted text."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from evenhand import Document, InputError, ReadOptions, check_size, sheet_text
from evenhand_plugins.formats._decoding import decode
from evenhand_plugins.formats.tables.numbers import is_number
from evenhand_plugins.formats.tables.reading import read_table
from evenhand_plugins.formats.tables.sizing import (
    SURELY_WITHIN_LIMITS,
    Outline,
    outline,
    outline_of_line,
    refuse_oversize,
)
from evenhand_plugins.formats.tables.writing import table_rows
from evenhand_plugins.formats.workbook import is_workbook, read_workbook

# A comma comes after the others because it may also be a decimal mark.
_DELIMITERS = ("\t", ";", ",", "|", " ")
_SAMPLE_ROWS = 40
_SAMPLE_TEXT = 1_000_000
_SAMPLE_LINES, _SAMPLE_LINE = 1000, 10_000
_WIDE = 100
_SAMPLE_CELLS = 50
# Room for names, totals and empty margins beyond the largest table.
_MOST_CELLS = 45_000_000
_MOST_ROWS = 21_000_000


def _reader(text: str, delimiter: str) -> Iterator[list[str]]:
    return csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True
    )


def _sample(text: str) -> str:
    """The start of the text. Long lines are cut short, if no quotation can be cut with them."""
    start = text[:20_000_000]
    if len(start) <= _SAMPLE_TEXT or '"' in start or "\n" not in start:
        return start
    return "\n".join(
        line[:_SAMPLE_LINE] for line in start.split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES]
    )


def _delimiter(text: str) -> str:
    """The first that splits most rows and leaves numbers, unless it only splits lists in cells."""
    samples: dict[str, list[list[str]]] = {}
    for delimiter in filter(text.__contains__, _DELIMITERS):
        rows = samples[delimiter] = []
        try:
            rows.extend(islice(filter(any, _reader(text, delimiter)), _SAMPLE_ROWS))
        except csv.Error:
            samples[delimiter] = rows or [[]]
    even = [
        d
        for d, rows in samples.items()
        if d != " " and len(rows) > 1 and min(map(len, rows)) == max(map(len, rows)) > 1
    ]
    splitting: list[str] = []
    for delimiter, rows in samples.items():
        split = [row for row in rows if len(row) > 1]
        if even and rows and len(rows[0]) < 2:
            continue
        if split and (2 * len(split) > len(rows) or len(split) > 1):
            if any(is_number(cell.strip()) for row in split for cell in row[:_SAMPLE_CELLS]):
                if delimiter != " " or not splitting:
                    return delimiter
            elif delimiter != " ":
                splitting.append(delimiter)
    return next(iter([d for d in splitting if d in even] or splitting), ",")


def _refuse_oversize(text: str, delimiter: str, options: ReadOptions) -> None:
    cells, lines = text.count(delimiter), text.count("\n")
    if cells > _MOST_CELLS or lines > _MOST_ROWS:
        check_size(1, max(cells, lines))
    if cells <= SURELY_WITHIN_LIMITS:
        return
    if '"' in text or delimiter == " " or cells < _WIDE * lines or not lines:
        outlines: Iterator[Outline] = map(outline, _reader(text, delimiter))
    else:
        outlines = (outline_of_line(line, delimiter) for line in text.split("\n"))
    # A row that cannot be read is reported later, by its number.
    with suppress(csv.Error):
        refuse_oversize(outlines, options)


def read_delimited(data: bytes, options: ReadOptions) -> Document:
    if is_workbook(data):
        return read_workbook(data, options)
    notes = ["A text file has no sheets to choose from (--sheet)."] * (options.sheet is not None)
    # Text copied from the web carries spaces of no width, which strip() would leave.
    text = decode(data, options.encoding, notes).replace("\u200b", "").replace("\ufeff", "")
    # Spaces after a closing quote would stop a strict reader.
    text = re.sub(r'" +(?=[,;\t\r\n]|\Z)', '"', text) if '" ' in text and '""' not in text else text
    if (declared := re.match(r'"?sep=(.)"?[,;]*(?=\r|\n)', text)) is not None:
        text, delimiter = text[declared.end() :], declared[1]
    else:
        delimiter = _delimiter(_sample(text))
    _refuse_oversize(text, delimiter, options)
    rows: list[list[str]] = []
    try:
        rows.extend(list(map(str.strip, row)) for row in _reader(text, delimiter))
    except (csv.Error, ValueError) as error:
        raise InputError(
            f"Row {len(rows) + 1} cannot be read ({error}). "
            "A quotation mark may be unmatched, or the file cut short."
        ) from None
    return read_table(rows, options, notes, likely_mark="." if delimiter == "," else None)


def write_delimited(document: Document, delimiter: str) -> bytes:
    text = io.StringIO()
    # A fourth decimal shows that 1.234 does not mean 1234.
    csv.writer(text, delimiter=delimiter).writerows(
        words + [sheet_text(n) if "/" in n else n + "0" * (n[-4:-3] == ".") for n in numbers]
        for words, numbers in table_rows(document, formulas=True)
    )
    # Excel needs the mark to recognise UTF-8.
    return text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig")

"""Spreadsheets: xlsx, xls and ods are read, and xlsx is written."""

import io
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import attrs

from evenhand import Document, InputError, ReadOptions, amend, join_names
from evenhand_plugins.formats._result_sheets import RESULT_SHEETS, VALUES
from evenhand_plugins.formats.tables.grid import cell_text, column_index
from evenhand_plugins.formats.tables.reading import read_table
from evenhand_plugins.formats.tables.shapes import is_form
from evenhand_plugins.formats.tables.sizing import SURELY_WITHIN_LIMITS, outline, refuse_oversize
from evenhand_plugins.formats.tables.vocabulary import folded, hint

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt):
        raise
    # The reader's panics on damaged files are not Exceptions.
    except BaseException as error:
        raise InputError(
            f"The workbook is damaged, or protected by a password ({error})."
        ) from None


def _candidates(book: Any, wanted: str | None) -> list[str]:
    from python_calamine import SheetVisibleEnum

    names: list[str] = book.sheet_names
    if wanted is None:
        shown = [s.name for s in book.sheets_metadata if s.visible == SheetVisibleEnum.Visible]
        # What Evenhand wrote for people to read stands before its table.
        return [name for name in shown if VALUES not in shown or name not in RESULT_SHEETS]
    numbered = {str(number): name for number, name in enumerate(names, 1)}
    by_name = numbered | {name.casefold(): name for name in names}
    if (name := by_name.get(str(wanted).casefold())) is None:
        raise InputError(f"It has no sheet {wanted!r}, only {join_names(names, 20)}.")
    return [name]


def read_workbook(data: bytes, options: ReadOptions) -> Document:
    from python_calamine import CalamineWorkbook

    from evenhand_plugins.formats._archives import SheetFaults, formatted_currency, inspect_archive

    if not is_workbook(data):
        raise InputError("It is not a workbook. If it is text, give it the suffix .csv.")
    inspect = inspect_archive(data) if data.startswith(_ZIP) else lambda _: SheetFaults()
    with _reading():
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        faults = {name: inspect(name) for name in _candidates(book, options.sheet)}
        sheets = {
            name: book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            for name, found in faults.items()
            if not found.oversize
        }
    filled = [name for name in faults if sheets.get(name, True)]
    if not filled:
        raise InputError("It is empty.")
    name = next((n for n in filled if n not in sheets or _has_answers(sheets[n])), filled[0])
    others = join_names([other for other in book.sheet_names if other != name], 20)
    choice = f"Sheet {name!r} was read; to read {others}, choose it (--sheet)."
    notes = [choice] if len(filled) > 1 else []
    if faults[name].hides:
        notes.append("The workbook hides some rows or columns. They are read like any others.")
    try:
        if name not in sheets:
            raise InputError(faults[name].oversize)
        if max(len(sheets[name]), len(sheets[name][0])) > SURELY_WITHIN_LIMITS:
            refuse_oversize((outline(row, cell_text) for row in sheets[name]), options)
        rows = [list(map(cell_text, row)) for row in sheets[name]]
        _refuse_faulty_formulas(rows, faults[name].formulas, options)
        document = read_table(rows, options, notes)
    except InputError as error:
        raise error.reworded(
            f"{error} {choice}" if len(book.sheet_names) > 1 else str(error)
        ) from None
    if (money := document.instance.money) and not money.currency and data.startswith(_ZIP):
        money = attrs.evolve(money, currency=formatted_currency(data))
        document = attrs.evolve(document, instance=amend(document.instance, money=money))
    understood = attrs.evolve(document.understood, sheet=name)
    return attrs.evolve(document, understood=understood, sheets=tuple(book.sheet_names))


def _has_answers(rows: list[list[Any]]) -> bool:
    """A cover sheet has a few words only. Any other may be the table, so none is skipped."""
    wide = [row for row in rows if len(row) > 1]
    asks = any(
        sum(cell != "" for cell in row) > 2 and is_form(list(map(str, row))) for row in wide[:1]
    )
    return asks or any(re.fullmatch(r"[\d.,]+", str(cell)) for row in wide for cell in row)


def _refuse_faulty_formulas(
    rows: list[list[str]], addresses: Sequence[str], options: ReadOptions
) -> None:
    """Such a cell arrives empty or as 0, and would be read as 0. In a total, that does no harm."""
    unread = {folded(key) for key, role in (options.columns or {}).items() if role == "ignore"}
    for address in addresses:
        letters = address.rstrip("0123456789")
        row = int(address[len(letters) :] or 0) - 1
        column = column_index(letters)
        if not (0 <= row < len(rows) and 0 <= column < len(rows[row])):
            continue
        across, down = rows[row], [cells[column] for cells in rows]
        names = (*across, *down, f"row {row + 1}", f"column {letters}")
        is_unread = any(
            hint(name) == "total" or (name and folded(name) in unread) for name in names
        )
        if str(rows[row][column]) in ("", "0") and any(across) and any(down) and not is_unread:
            raise InputError(
                f"Cell {address} has a formula with no result. "
                "Open the workbook in a spreadsheet, mend the cell if need be, and save."
            )

"""Spreadsheets: xlsx, xls and ods are read, and xlsx is written."""

import io
import re
from typing import Any

import attrs

from evenhand import Document, FileFormat, InputError, ReadOptions, join_names
from evenhand_plugins.formats._sheets import RESULT_SHEETS, write_workbook
from evenhand_plugins.formats.tables.grid import cell_text, column_index
from evenhand_plugins.formats.tables.labels import TOTAL
from evenhand_plugins.formats.tables.reading import read_table
from evenhand_plugins.formats.tables.sizing import SURELY_WITHIN_LIMITS, outline, refuse_oversize
from evenhand_plugins.formats.tables.writing import TABLE_KEEPS, TABLE_SUPPORTS

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


def _sheets(data: bytes, wanted: str | None) -> tuple[list[str], dict[str, list[list[Any]]]]:
    """Every sheet's name, and the cells of the wanted one or else of each visible one."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = book.sheet_names
        chosen = [s.name for s in book.sheets_metadata if s.visible == SheetVisibleEnum.Visible]
        if wanted is not None:
            numbered = {str(number): name for number, name in enumerate(names, 1)}
            by_name = numbered | {name.casefold(): name for name in names}
            if (name := by_name.get(str(wanted).casefold())) is None:
                raise InputError(f"It has no sheet {wanted!r}, only {join_names(names, 20)}.")
            chosen = [name]
        return names, {
            n: book.get_sheet_by_name(n).to_python(skip_empty_area=False) for n in chosen
        }
    except (InputError, KeyboardInterrupt):
        raise
    # The reader's panics on damaged files are not Exceptions.
    except BaseException as error:
        raise InputError(
            f"The workbook is damaged, or protected by a password ({error})."
        ) from None


def read_workbook(data: bytes, options: ReadOptions) -> Document:
    from evenhand_plugins.formats._archives import inspect_archive

    if not is_workbook(data):
        raise InputError("It is not a workbook. If it is text, give it the suffix .csv.")
    faulty, hides = inspect_archive(data) if data.startswith(_ZIP) else ([], False)
    names, sheets = _sheets(data, options.sheet)
    filled = {name: cells for name, cells in sheets.items() if cells}
    # A cover sheet has words only. Any sheet with numbers may be the table, so none is skipped.
    with_numbers = [n for n, cells in filled.items() if any(map(_has_number, cells))]
    if not filled:
        raise InputError("It is empty.")
    name = (with_numbers or list(filled))[0]
    if max(len(filled[name]), len(filled[name][0])) > SURELY_WITHIN_LIMITS:
        refuse_oversize((outline(row, cell_text) for row in filled[name]), options)
    rows = [list(map(cell_text, row)) for row in filled[name]]
    unread = [other for other in filled if other != name and other not in RESULT_SHEETS]
    others = join_names([other for other in names if other != name], 20)
    choice = f"Sheet {name!r} was read; to read {others}, choose it (--sheet)."
    notes = [choice] if unread else []
    if hides:
        notes.append("The workbook hides some rows or columns. They are read like any others.")
    try:
        _refuse_faulty_formulas(rows, faulty)
        document = read_table(rows, options, notes)
    except InputError as error:
        raise InputError(f"{error} {choice}" if len(names) > 1 else str(error)) from None
    understood = attrs.evolve(document.understood, sheet=name)
    return attrs.evolve(document, understood=understood, sheets=tuple(names))


def _has_number(row: list[Any]) -> bool:
    return len(row) > 1 and any(re.fullmatch(r"[\d.,]+", str(cell)) for cell in row)


def _refuse_faulty_formulas(rows: list[list[str]], addresses: list[str]) -> None:
    """Such a cell arrives empty, and would be read as 0."""
    for address in addresses:
        letters = address.rstrip("0123456789")
        row = int(address[len(letters) :] or 0) - 1
        column = column_index(letters)
        if not (0 <= row < len(rows) and 0 <= column < len(rows[row])) or rows[row][column]:
            continue
        across, down = rows[row], [cells[column] for cells in rows]
        if any(across) and any(down) and not any(map(TOTAL.fullmatch, across + down)):
            raise InputError(f"Cell {address} has a formula with no result. Mend it, and save.")


XLSX = FileFormat(
    "xlsx",
    "Excel workbook",
    (".xlsx",),
    read=read_workbook,
    write=write_workbook,
    keeps=TABLE_KEEPS,
    supports=TABLE_SUPPORTS,
)
OTHER_WORKBOOKS = FileFormat(
    "workbook", "Other workbooks", (".xlsm", ".xls", ".ods"), read=read_workbook
)

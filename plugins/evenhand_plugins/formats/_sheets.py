"""Writing a workbook: any sheet that shows the division, and then the table."""

import io

from evenhand import (
    Document,
    InputError,
    to_exact,
)
from evenhand_plugins.formats._result_sheets import VALUES, add_result
from evenhand_plugins.formats.tables.grid import cell_text
from evenhand_plugins.formats.tables.writing import table_rows

_MOST_COLUMNS = 16_384
_LONGEST_TEXT = 32_767


def write_workbook(document: Document) -> bytes:
    import xlsxwriter

    instance = document.instance
    if len(instance.items) + 2 > _MOST_COLUMNS:
        raise InputError(f"A sheet has room for {_MOST_COLUMNS - 2:,} items. Use CSV instead.")
    if max(map(len, instance.agents + instance.items)) >= _LONGEST_TEXT:
        raise InputError("A name is too long for a spreadsheet's cell.")
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        add_result(book, document)
        sheet, bold = book.add_worksheet(VALUES), book.add_format({"bold": True})
        sheet.freeze_panes(1, 1)
        sheet.set_column(0, len(instance.items) + 1, 16)
        for row, (words, numbers) in enumerate(table_rows(document, formulas=False)):
            for column, word in enumerate(words):
                sheet.write_string(row, column, word, bold)
            for column, number in enumerate(numbers, len(words)):
                if number and _fits_a_cell(number):
                    sheet.write_number(row, column, float(number))
                else:
                    sheet.write_string(row, column, number)
    return output.getvalue()


def _fits_a_cell(number: str) -> bool:
    """Anything that a float would round is written as text."""
    if "/" in number or len(number) > 300:
        return False
    return len(number) <= 15 or to_exact(cell_text(float(number))) == to_exact(number)

"""Writing a workbook: the table, and with money the statement."""

import io
from fractions import Fraction
from typing import Any

from evenhand import Allocation, Document, InputError, Instance, join_names, statement, to_exact
from evenhand_plugins.formats.tables.grid import cell_text
from evenhand_plugins.formats.tables.writing import table_rows

_MOST_COLUMNS = 16_384
_LONGEST_TEXT = 32_767
_MOST_LISTED = 500


def write_workbook(document: Document) -> bytes:
    import xlsxwriter

    instance = document.instance
    if len(instance.items) + 2 > _MOST_COLUMNS:
        raise InputError(f"A sheet has room for {_MOST_COLUMNS - 2:,} items. Use CSV instead.")
    if max(map(len, instance.agents + instance.items)) >= _LONGEST_TEXT:
        raise InputError("A name is too long for a spreadsheet's cell.")
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        sheet, bold = book.add_worksheet("Values"), book.add_format({"bold": True})
        sheet.freeze_panes(1, 1)
        sheet.set_column(0, len(instance.items) + 1, 16)
        for row, (words, numbers) in enumerate(table_rows(document, formulas=False)):
            for column, word in enumerate(words):
                sheet.write_string(row, column, word, bold)
            for column, number in enumerate(numbers, len(words)):
                if _fits_a_cell(number):
                    sheet.write_number(row, column, float(number))
                else:
                    sheet.write_string(row, column, number)
        if instance.money and document.allocation and -1 not in document.allocation.owners:
            _add_statement(book, instance, document.allocation)
    return output.getvalue()


def _add_statement(book: Any, instance: Instance, allocation: Allocation) -> None:
    """It is the sheet that opens, though the table stays first, where readers look for it."""
    money = instance.money
    assert money is not None
    told, sheet = statement(instance, allocation), book.add_worksheet("Statement")
    sign = money.format(0).removesuffix("0").replace('"', "")
    top = {"valign": "top"}
    bold, text = book.add_format({"bold": True}), book.add_format({"text_wrap": True, **top})
    amount = book.add_format({"num_format": f'"{sign}"#,##0.00;-"{sign}"#,##0.00', **top})
    percent = book.add_format({"num_format": "0.0%", **top})
    heading = book.add_format({"bold": True, "align": "right"})
    lines = iter(range(2**20))

    def put(*cells: str | Fraction, style: Any = text) -> int:
        row = next(lines)
        for column, cell in enumerate(cells):
            if isinstance(cell, str):
                sheet.write_string(
                    row, column, cell, heading if style is bold and column > 1 else style
                )
            elif abs(cell) < 10**13:
                sheet.write_number(row, column, float(cell), amount)
            else:
                sheet.write_string(row, column, money.format(cell), style)
        return row

    put(
        "Person",
        "Items",
        "Worth to them",
        "Cash received",
        "Total",
        "Fair share",
        "Share",
        style=bold,
    )
    for each in told.accounts:
        items = join_names(each.items, _MOST_LISTED) if each.items else ""
        row = put(each.name, items, each.worth, each.cash, each.total, each.due)
        sheet.write_number(row, 6, float(each.share), percent)
    put()
    put("From", "To", "Amount", style=bold)
    for transfer in told.transfers:
        put(
            transfer.payer or "The common fund",
            transfer.receiver or "What is owed",
            transfer.amount,
        )
    put()
    put("What to do", style=bold)
    for instruction in told.instructions:
        put(instruction, style=None)
    sheet.set_column(0, 0, 20)
    sheet.set_column(1, 1, 44)
    sheet.set_column(2, 6, 15)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.activate()


def _fits_a_cell(number: str) -> bool:
    """Anything that a float would round is written as text."""
    if "/" in number or len(number) > 300:
        return False
    return len(number) <= 15 or to_exact(cell_text(float(number))) == to_exact(number)

"""Writing a workbook: the table, and sheets that show its division."""

import io
from collections import Counter
from fractions import Fraction
from typing import Any

from evenhand import (
    Allocation,
    Document,
    InputError,
    Instance,
    broken_terms,
    grouped,
    join_names,
    statement,
    to_exact,
)
from evenhand_plugins.formats.tables.grid import cell_text
from evenhand_plugins.formats.tables.labels import LEFT_OVER
from evenhand_plugins.formats.tables.writing import table_rows, whole_division

_MOST_COLUMNS = 16_384
_LONGEST_TEXT = 32_767
_MOST_LISTED = 500
_LARGEST_AMOUNT = 10**13
RESULT_SHEETS = ("Statement", "Who gets what")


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
                if number and _fits_a_cell(number):
                    sheet.write_number(row, column, float(number))
                else:
                    sheet.write_string(row, column, number)
        if (division := whole_division(document)) and instance.money:
            _add_statement(book, instance, division)
        elif division and instance.features - {"rules"}:
            _add_lists(book, instance, division)
    return output.getvalue()


def _add_lists(book: Any, instance: Instance, allocation: Allocation) -> None:
    """Who gets what, a row for each person and item, to sort and filter."""
    sheet, bold = book.add_worksheet(RESULT_SHEETS[1]), book.add_format({"bold": True})
    measure = "Worth to them" if instance.kind == "goods" else "Cost to them"
    sheet.write_row(0, 0, ("Person", "Item", "Copies", measure), bold)
    rows = [
        (name, instance.items[item], count, instance.value(agent, [item]) * count)
        for agent, name in enumerate(instance.agents)
        for item, count in Counter(allocation.bundle(agent)).items()
    ]
    rows += [(name, "", 0, Fraction(0)) for name, held in allocation.bundles.items() if not held]
    rows += [(LEFT_OVER, i, n, Fraction(0)) for i, n in Counter(allocation.left_over).items()]
    for row, (name, item, count, worth) in enumerate(rows, 1):
        sheet.write_string(row, 0, name)
        sheet.write_string(row, 1, item)
        sheet.write_number(row, 2, count)
        if worth < _LARGEST_AMOUNT:
            sheet.write_number(row, 3, float(worth))
    sheet.autofilter(0, 0, len(rows), 3)
    sheet.freeze_panes(1, 0)
    sheet.set_column(0, 1, 28)
    sheet.set_column(2, 3, 16)
    sheet.activate()


def _add_statement(book: Any, instance: Instance, allocation: Allocation) -> None:
    """It is the sheet that opens, though the table stays first, where readers look for it."""
    money = instance.money
    assert money is not None
    told, sheet = statement(instance, allocation), book.add_worksheet(RESULT_SHEETS[0])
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
            elif abs(cell) < _LARGEST_AMOUNT:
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
        items = join_names(grouped(each.items), _MOST_LISTED) if each.items else ""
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
    for instruction in (*told.instructions, *broken_terms(instance, allocation)):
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

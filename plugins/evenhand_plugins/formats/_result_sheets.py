"""The sheet that a workbook opens on, for those who receive a division."""

from collections import Counter
from fractions import Fraction
from typing import Any

import numpy as np

from evenhand import (
    Allocation,
    Document,
    Instance,
    broken_terms,
    grouped,
    join_names,
    statement,
)
from evenhand_plugins.features import sign_of
from evenhand_plugins.formats.tables.labels import LEFT_OVER
from evenhand_plugins.formats.tables.writing import whole_division

VALUES = "Values"
RESULT_SHEETS = _STATEMENT, _LISTS = "Statement", "Who gets what"
_MOST_LISTED, _MOST_DETAILS = 500, 8
_LARGEST_AMOUNT = 10**13
_Cell = str | int | Fraction | None


def add_result(book: Any, document: Document) -> None:
    """A plain table has none, since programs look for its values on the first sheet."""
    instance, division = document.instance, whole_division(document)
    if division and instance.money:
        _add_statement(book, instance, division)
    elif division and instance.features - {"rules"}:
        # Nobody could find a name in the order of the lots.
        _add_lists(
            book, _lists(instance, division, by_name=document.lots is not None), document.lots
        )


def _choice(instance: Instance, agent: int, item: int) -> int | None:
    """From 1. Equal values share a rank, and a good worth 0 is no choice at all."""
    liking = sign_of(instance) * instance.scaled[agent]
    if instance.kind == "goods" and not liking[item]:
        return None
    return 1 + len(np.unique(liking[instance.allowed[agent] & (liking > liking[item])]))


def _lists(instance: Instance, allocation: Allocation, by_name: bool) -> dict[str, list[_Cell]]:
    """By heading, with a row for each person and item."""
    rows: list[tuple[str, str, int, int | None, Fraction | None]] = []
    for agent, name in enumerate(instance.agents):
        held = Counter(allocation.bundle(agent))
        rows += [
            (
                name,
                instance.items[i],
                n,
                _choice(instance, agent, i),
                instance.value(agent, [i]) * n,
            )
            for i, n in held.items()
        ] or [(name, "", 0, None, None)]
    if by_name:
        rows.sort(key=lambda row: row[0].casefold())
    rows += [(LEFT_OVER, item, n, None, None) for item, n in Counter(allocation.left_over).items()]
    measure = "Worth to them" if instance.kind == "goods" else "Cost to them"
    headings = "Person", "Item", "How many", "Their choice (1 is best)", measure
    columns = dict(zip(headings, map(list, zip(*rows, strict=True)), strict=True))
    for heading, texts in list(instance.details.items())[:_MOST_DETAILS]:
        columns.setdefault(heading, [texts.get(item, "") for _, item, *_ in rows])
    return columns


def _add_lists(book: Any, columns: dict[str, list[_Cell]], lots: int | None) -> None:
    sheet, bold = book.add_worksheet(_LISTS), book.add_format({"bold": True})
    # Numbers stand under their headings, and the headings clear of the filters' buttons.
    left = book.add_format({"align": "left"})
    for place, (heading, cells) in enumerate(columns.items()):
        sheet.write_string(0, place, heading, bold)
        for row, cell in enumerate(cells, 1):
            if isinstance(cell, str):
                sheet.write_string(row, place, cell)
            elif cell is not None and cell < _LARGEST_AMOUNT:
                sheet.write_number(row, place, float(cell), left)
        longest = max(len(cell) for cell in (heading, *cells) if isinstance(cell, str))
        sheet.set_column(place, place, min(longest + 4, 40))
    if lots is not None:
        sheet.write_string(0, len(columns) + 1, f"Lots were drawn with the seed {lots}.")
    sheet.autofilter(0, 0, len(columns["Person"]), len(columns) - 1)
    sheet.freeze_panes(1, 0)
    sheet.fit_to_pages(1, 0)


def _add_statement(book: Any, instance: Instance, allocation: Allocation) -> None:
    money = instance.money
    assert money is not None
    told, sheet = statement(instance, allocation), book.add_worksheet(_STATEMENT)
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

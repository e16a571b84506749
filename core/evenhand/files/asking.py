"""A workbook for each person to fill in, which holds nobody else's numbers."""

import io
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import attrs

from evenhand.errors import InputError
from evenhand.files.disk import write_atomically
from evenhand.model import APPRAISAL, Instance, Kind, Money, exact_text
from evenhand.wording import file_stem

ITEM, QUANTITY = "Item", "How many"
# The heading of the column to fill in, which says whose reply a workbook is.
ANSWER = re.compile(r"(Worth|Cost) to (.+) \(fill in (money|points)\)", re.DOTALL)
_HEADER_ROW = 4
_MOST_ITEMS = 100_000
_LONGEST_STEM = 60
_FOR_POINTS = {
    "goods": "In the yellow column, give more points to what you want more.",
    "chores": "In the yellow column, give more points to what you mind more.",
}
_FOR_SUMS = {
    "goods": "In the yellow column, give the most that you would pay for each item. "
    "You may be charged that much.",
    "chores": "In the yellow column, give the most that you would pay to be spared each chore.",
}


@attrs.frozen
class Unit:
    """What answers are given in."""

    name: str
    instructions: Mapping[str, str]
    decimals: int
    least: int
    takes_appraisals: bool


_POINTS = Unit("points", _FOR_POINTS, decimals=0, least=0, takes_appraisals=False)
_SUMS = Unit("money", _FOR_SUMS, decimals=2, least=-(10**12), takes_appraisals=True)


@attrs.frozen
class Inventory:
    """All that people are asked about, and told."""

    title: str
    kind: Kind
    people: Sequence[str]
    items: Sequence[str]
    copies: Sequence[int]
    details: Mapping[str, Mapping[str, str]]
    money: Money | None

    @classmethod
    def of(cls, instance: Instance) -> "Inventory":
        table = instance.title, instance.kind, instance.agents, instance.items, instance.copies
        return cls(
            *table, {h: dict(texts) for h, texts in instance.details.items()}, instance.money
        )

    @property
    def unit(self) -> "Unit":
        return _SUMS if self.money else _POINTS

    def part(self, places: Sequence[int]) -> "Inventory":
        items, copies = [self.items[p] for p in places], [self.copies[p] for p in places]
        details = {h: texts for h, texts in self.details.items() if any(map(texts.get, items))}
        return attrs.evolve(self, items=items, copies=copies, details=details)


def unanswered(instance: Instance) -> list[str]:
    """Those with no value but 0 or the appraised one."""
    appraisals = instance.details.get(APPRAISAL, {})

    def has_own(agent: int) -> bool:
        values = (
            (instance.items[i], instance.value(agent, [i]))
            for i in instance.scaled[agent].nonzero()[0]
        )
        return any(exact_text(value) != appraisals.get(item) for item, value in values)

    return [name for agent, name in enumerate(instance.agents) if not has_own(agent)]


def write_requests(inventory: Inventory, folder: Path, people: Sequence[str]) -> list[Path]:
    """No file is ever replaced, since it may be a reply."""
    if not 0 < len(inventory.items) <= _MOST_ITEMS:
        raise InputError(f"A workbook can ask about 1 to {_MOST_ITEMS:,} items.")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        taken = {path.name.casefold() for path in folder.iterdir()}
    except OSError as error:
        raise InputError(f"The folder {folder} cannot be used: {error.strerror}.") from None
    paths = []
    for person in people:
        stem = file_stem(person, _LONGEST_STEM)
        names = (f"Values from {stem}{f' ({n})' * (n > 1)}.xlsx" for n in range(1, len(taken) + 2))
        taken.add((name := next(n for n in names if n.casefold() not in taken)).casefold())
        write_atomically(folder / name, request_workbook(inventory, person))
        paths.append(folder / name)
    return paths


def request_workbook(inventory: Inventory, person: str) -> bytes:
    import xlsxwriter

    output, goods, unit = io.BytesIO(), inventory.kind == "goods", inventory.unit
    columns: dict[str, Sequence[str | int]] = {ITEM: inventory.items}
    for heading, texts in inventory.details.items():
        columns[heading + " (detail)" * (heading in (ITEM, QUANTITY))] = [
            texts.get(i, "") for i in inventory.items
        ]
    if max(inventory.copies) > 1:
        columns[QUANTITY] = inventory.copies
    asked = f"{'Worth' if goods else 'Cost'} to {person} (fill in {unit.name})"
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Values")
        _write_top(book, sheet, inventory, person, list(columns))
        heading = book.add_format({"bold": True, "bottom": 1, "text_wrap": True})
        on_the_right = book.add_format({"bold": True, "bottom": 1, "align": "right", "indent": 2})
        amount = book.add_format({"num_format": "#,##0.00"})
        for place, (title, cells) in enumerate(columns.items()):
            is_numeric = title in (APPRAISAL, QUANTITY)
            sheet.write_string(_HEADER_ROW, place, title, on_the_right if is_numeric else heading)
            longest = max(len(str(cell)) for cell in (title, *cells))
            sheet.set_column(place, place, min(longest + 6, 44))
            for row, cell in enumerate(cells, _HEADER_ROW + 1):
                if isinstance(cell, int):
                    sheet.write_number(row, place, cell)
                elif title == APPRAISAL and re.fullmatch(r"-?\d{1,12}(?:\.\d\d?)?", cell):
                    sheet.write_number(row, place, float(cell), amount)
                elif cell:
                    sheet.write_string(row, place, cell)
        _write_answers(book, sheet, len(columns), len(inventory.items), unit.least)
        sheet.write_string(_HEADER_ROW, len(columns), asked, heading)
    return output.getvalue()


def _write_top(
    book: Any, sheet: Any, inventory: Inventory, person: str, headings: list[str]
) -> None:
    """Each line is one cell, so that a reader takes them for titles."""
    from xlsxwriter.utility import xl_range

    def cells(place: int) -> str:
        return str(xl_range(_HEADER_ROW + 1, place, _HEADER_ROW + len(inventory.items), place))

    unit, answers = inventory.unit, cells(len(headings))
    empty = "Fill in every one." if inventory.kind == "chores" else "An empty cell counts as 0."
    if unit.takes_appraisals and APPRAISAL in headings:
        empty = (
            "An empty cell counts as the appraised value, so mark only what you see differently."
        )
    several = " Where there are several, answer for one." * (QUANTITY in headings)
    total = (
        f"SUMPRODUCT({answers},{cells(headings.index(QUANTITY))})" if several else f"SUM({answers})"
    )
    bold = book.add_format({"bold": True, "font_size": 13})
    sheet.write_string(0, 0, f"{inventory.title or 'Our division'}: values from {person}", bold)
    sheet.write_string(1, 0, unit.instructions[inventory.kind])
    sheet.write_string(2, 0, f"{empty}{several} Then save this file, and send it back.")
    label = "You have filled in a total of "
    sheet.write_formula(3, 0, f'="{label}"&FIXED({total},{unit.decimals})', bold, f"{label}0")


def _write_answers(book: Any, sheet: Any, place: int, count: int, least: int) -> None:
    first, last = _HEADER_ROW + 1, _HEADER_ROW + count
    yellow = book.add_format({"bg_color": "#FFF2CF", "border": 1, "border_color": "#C9D1DB"})
    for row in range(first, last + 1):
        sheet.write_blank(row, place, None, yellow)
    rule = {"validate": "decimal", "criteria": ">=", "value": least}
    sheet.data_validation(first, place, last, place, rule | {"error_message": "Enter a number."})
    sheet.set_column(place, place, 30)
    sheet.autofilter(_HEADER_ROW, 0, last, place)
    sheet.freeze_panes(first, 0)
    sheet.set_selection(first, place, first, place)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)

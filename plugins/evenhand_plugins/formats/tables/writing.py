"""A document as the rows of the standard table."""

from collections.abc import Iterator
from fractions import Fraction

from evenhand import APPRAISAL, Allocation, Document, Instance, exact_text, statement
from evenhand_plugins.formats.tables.holders import holder_cells
from evenhand_plugins.formats.tables.labels import CASH, COPIES, DETAIL, WITH_PAYMENTS, mark
from evenhand_plugins.formats.tables.numbers import is_plain


def number_rows(instance: Instance) -> Iterator[list[str]]:
    """Each agent's weight and values, as exact text."""
    known: dict[int, str] = {}
    for weight, scaled in zip(instance.weights, instance.scaled, strict=True):
        row = scaled.tolist()
        known |= {v: exact_text(Fraction(v, instance.scale)) for v in set(row) - known.keys()}
        yield [exact_text(weight), *map(known.__getitem__, row)]


def table_rows(document: Document, formulas: bool) -> Iterator[tuple[list[str], list[str]]]:
    """Each row as its text cells, then its number cells. `formulas`: text could run as one."""
    instance, division = document.instance, whole_division(document)
    corner = "Person (chores)" if instance.kind == "chores" else "Person"
    paid = cash_received(instance, division)
    cash = [CASH] * bool(paid)
    yield [corner, "Weight", *(mark(item, formulas) for item in instance.items), *cash], []
    if "copies" in instance.features:
        yield [COPIES, ""], [*map(str, instance.copies), *[""] * len(cash)]
    for heading, texts in instance.details.items():
        cells = [mark(texts.get(item, ""), formulas) for item in instance.items]
        if heading == APPRAISAL and all(map(is_plain, ([text] for text in texts.values()))):
            yield [heading, DETAIL], [*cells, *[""] * len(cash)]
        else:
            yield [mark(heading, formulas), DETAIL, *cells, *[""] * len(cash)], []
    for agent, numbers in enumerate(number_rows(instance)):
        received = paid[agent : agent + 1]
        yield [mark(instance.agents[agent], formulas)], numbers + received
    if division is not None:
        holders = holder_cells(instance, division, formulas)
        yield [WITH_PAYMENTS if paid else "Given to", "", *holders, *[""] * len(cash)], []


def cash_received(instance: Instance, division: Allocation | None) -> list[str]:
    """For each agent, to the cent; or nothing, if there is no such column."""
    accounts = statement(instance, division).accounts if division and instance.money else ()
    return [exact_text(account.cash) for account in accounts]


def whole_division(document: Document) -> Allocation | None:
    division = document.allocation
    return None if division and division.left_over and not document.instance.leftovers else division

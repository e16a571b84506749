"""A document as the rows of the standard table."""

from collections.abc import Iterator
from fractions import Fraction

from evenhand import Document, Instance, exact_text
from evenhand_plugins.formats.tables.labels import SOLD, mark

_POOL = -1


def number_rows(instance: Instance) -> Iterator[list[str]]:
    """Each agent's weight and values, as exact text."""
    known: dict[int, str] = {}
    for weight, scaled in zip(instance.weights, instance.scaled, strict=True):
        row = scaled.tolist()
        known |= {v: exact_text(Fraction(v, instance.scale)) for v in set(row) - known.keys()}
        yield [exact_text(weight), *map(known.__getitem__, row)]


def table_rows(document: Document, formulas: bool) -> Iterator[tuple[list[str], list[str]]]:
    """Each row as its text cells, then its number cells. `formulas`: text could run as one."""
    instance = document.instance
    corner = "Person (chores)" if instance.kind == "chores" else "Person"
    yield [corner, "Weight", *(mark(item, formulas) for item in instance.items)], []
    agents = [mark(agent, formulas) for agent in instance.agents]
    for agent, numbers in zip(agents, number_rows(instance), strict=True):
        yield [agent], numbers
    if document.allocation is not None and (document.allocation.owners != _POOL).all():
        holders = (agents[owner] if owner >= 0 else SOLD for owner in document.allocation.owners)
        yield ["Given to", "", *holders], []

"""The figures and the brief account of each division on the Compare page."""

from evenhand.explaining import cash_labels, statement, welfare
from evenhand.model import Allocation, Instance
from evenhand.wording import grouped, join_names

_MOST_PEOPLE = 8
_HEADINGS = {
    "goods": {
        "Nash\nwelfare": "The geometric mean, weighted by share, of the part of their total that "
        "each person gets. More is better.",
        "Worst\noff": "The least that anyone gets, as a multiple of their share. More is better.",
    },
    "chores": {
        "Total\nburden": "The sum of the parts of their totals that people bear. Less is better.",
        "Worst\noff": "The most that anyone bears, as a multiple of their share. Less is better.",
    },
}


_WITH_MONEY = {
    "Total": "What everyone ends with, by their own values, added up. More is better.",
    "Worst off, for\n1% of share": "The least that anyone ends with for each 1% of their share, by "
    "their own values. More is better.",
    "Paid from\npockets": "What people pay from their own pockets, added up. Less is easier.",
}


def headings(instance: Instance) -> dict[str, str]:
    return _WITH_MONEY if instance.money else _HEADINGS[instance.kind]


def welfare_texts(instance: Instance, allocation: Allocation) -> tuple[str, ...]:
    if money := instance.money:
        accounts = statement(instance, allocation).accounts
        figures = (
            sum(each.total for each in accounts),
            min(each.total / each.share / 100 for each in accounts),
            sum(-each.cash for each in accounts if each.cash < 0),
        )
        return tuple(map(money.format, figures))
    if (rough := welfare(instance, allocation)) is None:
        return "–", "–"
    return f"{rough.nash if instance.kind == 'goods' else rough.total:.1%}", f"{rough.worst:.2f}×"


def describe_briefly(instance: Instance, allocation: Allocation) -> str:
    cash = cash_labels(instance, allocation)
    lines = [
        f"{name}: {join_names(grouped(items), 5)}{f'; {paid}' if paid else ''}"
        for (name, items), paid in zip(allocation.bundles.items(), cash, strict=True)
    ]
    heaps = {"Sold": allocation.sold, "Left over": allocation.left_over}
    rest = [f"{heap}: {join_names(grouped(items), 5)}" for heap, items in heaps.items() if items]
    return " · ".join([*lines[:_MOST_PEOPLE], *"…" * (len(lines) > _MOST_PEOPLE), *rest])

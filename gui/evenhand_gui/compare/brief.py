"""The brief account of each division on the Compare page."""

from evenhand.explaining import cash_labels
from evenhand.model import Allocation, Instance
from evenhand.wording import grouped, join_names

_MOST_PEOPLE = 8


def describe_briefly(instance: Instance, allocation: Allocation) -> str:
    cash = cash_labels(instance, allocation)
    lines = [
        f"{name}: {join_names(grouped(items), 5)}{f'; {paid}' if paid else ''}"
        for (name, items), paid in zip(allocation.bundles.items(), cash, strict=True)
    ]
    heaps = {"Sold": allocation.sold, "Left over": allocation.left_over}
    rest = [f"{heap}: {join_names(grouped(items), 5)}" for heap, items in heaps.items() if items]
    return " · ".join([*lines[:_MOST_PEOPLE], *"…" * (len(lines) > _MOST_PEOPLE), *rest])

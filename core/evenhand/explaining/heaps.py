"""Where items go that no person keeps, and who holds each item."""

import numpy as np

from evenhand.model import POOL, SOLD, Allocation, Instance, fund, money_of
from evenhand.wording import grouped

# Where an item can go but to a person.
HEAPS = {SOLD: "Sold", POOL: "Left over"}


def heaps_of(instance: Instance) -> list[int]:
    return [SOLD] * bool(money_of(instance).sale_prices) + [POOL] * instance.leftovers


def heaps_for(instance: Instance, item: str) -> dict[int, str]:
    """The heaps that could take an item, each with the words that offer it."""
    money, offers = money_of(instance), {POOL: "Leave it over"} if instance.leftovers else {}
    if item in money.sale_prices:
        offers[SOLD] = f"Sell for {money.format(money.sale_prices[item])}"
    return offers


def heap_note(instance: Instance, allocation: Allocation, heap: int) -> str:
    if heap != SOLD or not allocation.sold:
        return ""
    money = money_of(instance)
    return f"Brings {money.format(fund(instance, allocation.owners) - money.cash)}"


def holders_by_item(instance: Instance, allocation: Allocation) -> list[list[str]]:
    """For each item, who has it, with the sold and the left over last."""
    holders: list[list[str]] = [[] for _ in instance.items]
    order = np.argsort(allocation.owners % (len(instance.agents) + len(HEAPS)), kind="stable")
    for item, owner in zip(
        instance.item_of[order].tolist(), allocation.owners[order].tolist(), strict=True
    ):
        holders[item].append(instance.agents[owner] if owner >= 0 else f"({HEAPS[owner].lower()})")
    return list(map(grouped, holders))

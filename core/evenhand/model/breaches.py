"""The terms that an allocation breaks. People may break them to see; an algorithm may not."""

from collections.abc import Iterator

import numpy as np

from evenhand.model.protocols import Allocation, Instance


def broken_terms(instance: Instance, allocation: Allocation) -> list[str]:
    """A sentence for each."""
    return [*_broken_rules(instance, allocation), *_broken_limits(instance, allocation)]


def _broken_rules(instance: Instance, allocation: Allocation) -> Iterator[str]:
    given = np.flatnonzero(allocation.owners >= 0) if instance.has_rules else np.zeros(0, int)
    for position in given[~instance.allowed[allocation.owners[given], given]]:
        item, agent = instance.items[position], instance.agents[allocation.owners[position]]
        if item in instance.pinned:
            yield f"{item} is promised to {instance.pinned[item]}, but {agent} has it."
        else:
            yield f"{item} is forbidden to {agent}, who has it."


def _broken_limits(instance: Instance, allocation: Allocation) -> Iterator[str]:
    if (money := instance.money) is None:
        return
    for name, amount in allocation.payments.items():
        if name in money.limits and -amount > money.limits[name]:
            paid, limit = money.format(-amount, up=True), money.format(money.limits[name])
            yield f"{name} pays {paid}, over their limit of {limit}."

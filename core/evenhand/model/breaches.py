"""The terms that an allocation breaks. People may break them to see; an algorithm may not."""

from collections.abc import Iterator

import numpy as np

from evenhand.model.holding import bounds
from evenhand.model.instance import as_instance
from evenhand.model.protocols import Allocation, Instance
from evenhand.model.shortfalls import names_at
from evenhand.wording import counted, join_names


def broken_terms(instance: Instance, allocation: Allocation) -> list[str]:
    """A sentence for each rule, quota or limit on payments that an allocation breaks."""
    instance = as_instance(instance)
    return [
        *_broken_rules(instance, allocation),
        *broken_quotas(instance, allocation).values(),
        *_broken_limits(instance, allocation),
    ]


def _broken_rules(instance: Instance, allocation: Allocation) -> Iterator[str]:
    if not instance.has_rules:
        return
    counts, limits = allocation.counts, bounds(instance)
    for agent, item in limits.pins:
        if not counts[agent, item]:
            holders = [instance.agents[other] for other in np.flatnonzero(counts[:, item])]
            fate = (
                f"{join_names(holders)} {'has' if len(holders) == 1 else 'have'}"
                if holders
                else "nobody has"
            )
            yield f"{instance.items[item]} is promised to {instance.agents[agent]}, but {fate} it."
    for agent, item in np.argwhere((counts > 0) & (limits.could_hold == 0)).tolist():
        yield f"{instance.items[item]} is forbidden to {instance.agents[agent]}, who has it."


def broken_quotas(instance: Instance, allocation: Allocation) -> dict[tuple[int, int, int], str]:
    """Each sentence by the agent, the set or the item, and how far off the count is."""
    if "quotas" not in instance.features:
        return {}
    counts, limits, broken = allocation.counts, bounds(instance), {}
    for agent, item in np.argwhere(counts > 1).tolist() if instance.one_copy_each else ():
        broken[agent, ~item, int(counts[agent, item]) - 1] = (
            f"{instance.agents[agent]} has {counts[agent, item]:,} copies of "
            f"{instance.items[item]}, but may have only one."
        )
    loads = limits.loads(counts)
    allowed = np.clip(loads, limits.least, limits.most)
    for agent, row in np.argwhere(loads != allowed).tolist():
        load, bound = int(loads[agent, row]), int(allowed[agent, row])
        noun = "item" if instance.kind == "goods" else "chore"
        what = (
            f"{load:,} of {names_at(instance.items, limits.members[row])}"
            if row
            else counted(load, noun)
        )
        rule = "may have at most" if load > bound else "must have at least"
        broken[agent, row, abs(load - bound)] = (
            f"{instance.agents[agent]} has {what}, but {rule} {bound:,}."
        )
    return broken


def _broken_limits(instance: Instance, allocation: Allocation) -> Iterator[str]:
    if (money := instance.money) is None:
        return
    for name, amount in allocation.payments.items():
        if name in money.limits and -amount > money.limits[name]:
            paid, limit = money.format(-amount, up=True), money.format(money.limits[name])
            yield f"{name} pays {paid}, over their limit of {limit}."

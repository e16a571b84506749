"""The quotas of an instance: whether they can stand, and which a division breaks."""

from collections.abc import Iterable, Mapping
from typing import Any

import attrs
import numpy as np

from evenhand.errors import InputError
from evenhand.model.frozen import positions
from evenhand.model.holding.bounds import bounds
from evenhand.model.holding.remedies import first_completion, with_ways_out
from evenhand.model.holding.shortfalls import check_counts, names_at
from evenhand.model.limits import MAX_VALUES
from evenhand.model.protocols import Allocation, Instance
from evenhand.model.quota import Quota
from evenhand.wording import counted, quoted


def checked_quotas(instance: Instance, quotas: Any) -> tuple[Quota, ...]:
    listed = list(quotas) if isinstance(quotas, Iterable) else [quotas] * (quotas is not None)
    known = (
        {"agents": positions(instance.agents), "items": positions(instance.items)} if listed else {}
    )
    for number, quota in enumerate(listed, 1):
        if not isinstance(quota, Quota):
            raise InputError(f"Quota {number} must be an evenhand.Quota, not {quoted(quota)}.")
        for field, noun in (("agents", "a person"), ("items", "an item")):
            names = getattr(quota, field)
            if names == ():
                raise InputError(f"Quota {number} names no {field}. For all, give None.")
            if strangers := [name for name in names or () if name not in known[field]]:
                raise InputError(
                    f"Quota {number} names {quoted(strangers[0])}, which is not {noun} here."
                )
    sets = len({quota.items for quota in listed})
    if sets * max(instance.scaled.shape) > MAX_VALUES:
        raise InputError(
            f"The quotas name {sets:,} sets of items, too many for a table this large."
        )
    return tuple(listed)


def check_quotas(instance: Instance) -> None:
    """By counting alone, which is quick. `first_completion` finds the rest."""
    if "quotas" in instance.features:
        with with_ways_out(instance):
            check_counts(instance)


def require_a_division(instance: Instance) -> None:
    """Raises InfeasibleError if no division can keep the quotas."""
    if "quotas" in instance.features:
        first_completion(instance)


def renamed_quotas(
    quotas: Iterable[Quota], agents: Mapping[str, str], items: Mapping[str, str]
) -> tuple[Quota, ...]:
    every = (
        attrs.evolve(q, agents=_kept(q.agents, agents), items=_kept(q.items, items)) for q in quotas
    )
    return tuple(quota for quota in every if () not in (quota.agents, quota.items))


def _kept(old: tuple[str, ...] | None, names: Mapping[str, str]) -> list[str] | None:
    return None if old is None else [names[name] for name in old if name in names]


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

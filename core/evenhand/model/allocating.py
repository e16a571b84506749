"""Building an allocation from names or positions, refusing one that does not fit its instance."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from evenhand.errors import InputError
from evenhand.model.allocation import Assignment
from evenhand.model.instance import positions
from evenhand.model.protocols import POOL, Allocation, Array, Instance
from evenhand.wording import join_names, quoted

AllocationLike = Allocation | Mapping[Any, Any] | Iterable[int] | Array


def allocate(instance: Instance, given: AllocationLike, *, partial: bool = False) -> Allocation:
    """An Allocation from `{agent name: item names}`, or from each item's owner by position.

    Every item must go to exactly one agent, unless `partial` lets some stay in the pool.
    """
    if isinstance(given, Assignment) and (given.agents, given.items) == (
        instance.agents,
        instance.items,
    ):
        allocation = given
    elif isinstance(given, Mapping):
        allocation = Assignment.of(instance, _owners_by_name(instance, given))
    elif isinstance(given, Allocation):
        allocation = Assignment.of(instance, _owners_by_name(instance, given.bundles))
    else:
        allocation = Assignment.of(instance, _owners_by_position(instance, given))
    if not partial and (left := np.flatnonzero(allocation.owners == POOL)).size:
        names = join_names([instance.items[item] for item in left])
        raise InputError(f"The allocation gives {names} to nobody.")
    return allocation


def _owners_by_position(instance: Instance, given: Any) -> Array:
    owners = np.array(list(given) if isinstance(given, Iterable) else None, dtype=object)
    if owners.shape != (len(instance.items),) or not all(
        isinstance(owner, int | np.integer) and POOL <= owner < len(instance.agents)
        for owner in owners
    ):
        raise InputError("An allocation maps each person to a list of items.")
    return owners


def _owners_by_name(instance: Instance, bundles: Mapping[Any, Any]) -> list[int]:
    agent_at, item_at = positions(instance.agents), positions(instance.items)
    owners = [POOL] * len(instance.items)
    for agent, bundle in bundles.items():
        if str(agent) not in agent_at:
            raise InputError(f"The allocation names {quoted(agent)}, who is not in the table.")
        if isinstance(bundle, str | Mapping) or not isinstance(bundle, Iterable):
            raise InputError(f"The bundle of {agent} must be a list of item names.")
        for item in map(str, bundle):
            if item not in item_at:
                raise InputError(f"The bundle of {agent} has {quoted(item)}, which is not an item.")
            if (earlier := owners[item_at[item]]) != POOL:
                raise InputError(
                    f"The allocation gives {item} twice: to {instance.agents[earlier]} "
                    f"and to {agent}."
                )
            owners[item_at[item]] = agent_at[str(agent)]
    return owners


def broken_rules(instance: Instance, allocation: Allocation) -> list[str]:
    """A sentence for each rule that an allocation breaks."""
    given = np.flatnonzero(allocation.owners != POOL)
    sentences = []
    for position in given[~instance.allowed[allocation.owners[given], given]]:
        item, agent = instance.items[position], instance.agents[allocation.owners[position]]
        if item in instance.pinned:
            sentences.append(f"{item} is promised to {instance.pinned[item]}, but {agent} has it.")
        else:
            sentences.append(f"{item} is forbidden to {agent}, who has it.")
    return sentences

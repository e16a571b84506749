"""Pinned items and forbidden pairs: whether they can stand, and which a division breaks."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from evenhand.errors import InputError
from evenhand.model.frozen import positions
from evenhand.model.holding.bounds import bounds
from evenhand.model.money import money_of
from evenhand.model.protocols import Allocation, Instance
from evenhand.wording import join_names, quoted

Pairs = tuple[tuple[str, str], ...]


def checked_rules(
    instance: Instance, forbidden: Iterable[Sequence[Any]], pinned: Mapping[Any, Any]
) -> tuple[Pairs, Pairs]:
    if not isinstance(pinned, Mapping):
        raise InputError("Pinned items must be a mapping from an item to a person.")
    if isinstance(forbidden, Mapping) or not isinstance(forbidden, Iterable):
        raise InputError("Forbidden pairs must be a list of [person, item] pairs.")
    pairs = list(forbidden)
    if not pairs and not pinned:
        return (), ()
    agent_at, item_at = positions(instance.agents), positions(instance.items)

    def locate(pair: Sequence[Any]) -> tuple[int, int]:
        if not isinstance(pair, list | tuple) or len(pair) != 2:
            raise InputError(f"The forbidden pair {quoted(pair)} is not [person, item].")
        for name, known, noun in ((pair[0], agent_at, "a person"), (pair[1], item_at, "an item")):
            if str(name) not in known:
                raise InputError(f"A rule names {quoted(name)}, which is not {noun} in the table.")
        return agent_at[str(pair[0])], item_at[str(pair[1])]

    bans = sorted(set(map(locate, pairs)))
    pins = sorted(locate((agent, item))[::-1] for item, agent in pinned.items())
    return (
        tuple((instance.agents[agent], instance.items[item]) for agent, item in bans),
        tuple((instance.items[item], instance.agents[agent]) for item, agent in pins),
    )


def check_rules(instance: Instance) -> None:
    if not instance.has_rules:
        return
    for agent, item in instance.forbidden:
        if instance.pinned.get(item) == agent:
            raise InputError(f"{item} is both pinned to {agent} and forbidden to them.")
    for position in np.flatnonzero(~instance.allowed.any(axis=0)):
        item = instance.items[position]
        if not (instance.leftovers or item in money_of(instance).sale_prices):
            raise InputError(f"{item} is forbidden to everyone, so nobody can be given it.")


def broken_rules(instance: Instance, allocation: Allocation) -> Iterator[str]:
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

"""Counting arguments that quotas cannot be met, each with its arithmetic and a way out."""

import math
from bisect import bisect_left

import numpy as np

from evenhand.errors import InfeasibleError
from evenhand.model.holding import bounds
from evenhand.model.protocols import Array, Instance
from evenhand.wording import counted, join_names


def may_stay(instance: Instance) -> Array:
    """For each item, whether it can go to nobody."""
    sellable = instance.money.sale_prices if instance.money else {}
    return np.array([instance.leftovers or item in sellable for item in instance.items], dtype=bool)


def names_at(names: tuple[str, ...], chosen: Array) -> str:
    return join_names([names[place] for place in np.flatnonzero(chosen)], 5)


def ways_out(instance: Instance, first: str, second: str) -> str:
    if instance.kind == "goods":
        return f"{first}, {second}, or let goods be left over."
    return f"{first}, or {second}."


def check_counts(instance: Instance) -> None:
    limits = bounds(instance)
    able = np.minimum(limits.loads(limits.caps), limits.most)
    _check_each_person(instance, able)
    needed = np.where(may_stay(instance), 0, limits.copies)
    for item in np.flatnonzero(needed > limits.caps.sum(axis=0))[:1]:
        raise InfeasibleError(
            f"There are {needed[item]:,} copies of {instance.items[item]}, but with one copy each "
            f"only {counted(int(limits.caps[:, item].sum()), 'person', 'people')} may have one. "
            f"{ways_out(instance, 'Lower the copies', 'let people have several')}"
        )
    people = len(instance.agents)
    for row, members in enumerate(limits.members):
        which = f" among {names_at(instance.items, members)}" if row else ""
        wanted, there = int(limits.least[:, row].sum()), int(limits.copies[members].sum())
        if wanted > there:
            needy = counted(int((limits.least[:, row] > 0).sum()), "person needs", "people need")
            raise InfeasibleError(
                f"{needy} at least {wanted:,} items{which}, but there "
                f"{'is' if there == 1 else 'are'} only {there:,}. "
                f"Lower the least to {there // people:,} each, or add {wanted - there:,}."
            )
        need, room = int(needed[members].sum()), int(able[:, row].sum())
        if need > room:
            kinds = counted(int((members & (needed > 0)).sum()), _noun(instance))
            each = _enough(np.minimum(limits.loads(limits.caps)[:, row], need), need)
            raise InfeasibleError(
                f"{kinds}{which} need{'s' * kinds.startswith('1 ')} {need:,} places, but "
                f"{counted(people, 'person', 'people')} can take only {room:,}. "
                f"{ways_out(instance, f'Raise the most to {each:,} each', 'add people')}"
            )


def _noun(instance: Instance) -> str:
    return "item" if instance.kind == "goods" else "chore"


def _enough(able: Array, need: int) -> int:
    """The least maximum for everyone that leaves room for the need."""
    start = math.ceil(need / len(able))
    return start + bisect_left(
        range(start, need), need, key=lambda most: np.minimum(able, most).sum()
    )


def _check_each_person(instance: Instance, able: Array) -> None:
    limits = bounds(instance)

    def of(row: int) -> str:
        return f" of {names_at(instance.items, limits.members[row])}" if row else " in all"

    for agent, row in np.argwhere(limits.least > able)[:1].tolist():
        raise InfeasibleError(
            f"{instance.agents[agent]} must get at least {limits.least[agent, row]:,}{of(row)}, "
            f"but can have at most {able[agent, row]:,}. "
            "Lower that least, or lift what holds them back."
        )
    promised = limits.loads(limits.floors)
    for agent, row in np.argwhere(promised > limits.most)[:1].tolist():
        raise InfeasibleError(
            f"{instance.agents[agent]} is promised {promised[agent, row]:,}{of(row)}, but may have "
            f"at most {limits.most[agent, row]:,}. Take back a promise, or raise that most."
        )

"""Counting arguments that quotas cannot be met, each with its arithmetic."""

import numpy as np

from evenhand.errors import InfeasibleError
from evenhand.model.holding.bounds import bounds
from evenhand.model.money import money_of
from evenhand.model.protocols import Array, Instance
from evenhand.wording import counted, join_names


def may_stay(instance: Instance) -> Array:
    """For each item, whether it can go to nobody."""
    sellable = money_of(instance).sale_prices
    return np.array([instance.leftovers or item in sellable for item in instance.items], dtype=bool)


def names_at(names: tuple[str, ...], chosen: Array) -> str:
    return join_names([names[place] for place in np.flatnonzero(chosen)], 5)


def check_counts(instance: Instance) -> None:
    limits = bounds(instance)
    able = np.minimum(limits.loads(limits.caps), limits.most)
    _check_each_person(instance, able)
    needed = np.where(may_stay(instance), 0, limits.copies)
    for item in np.flatnonzero(needed > limits.caps.sum(axis=0))[:1]:
        raise InfeasibleError(
            f"There are {needed[item]:,} copies of {instance.items[item]}, but with one copy each "
            f"only {counted(int(limits.caps[:, item].sum()), 'person', 'people')} may have one."
        )
    people = len(instance.agents)
    for row, members in enumerate(limits.members):
        which = f" among {names_at(instance.items, members)}" if row else ""
        wanted, there = int(limits.least[:, row].sum()), int(limits.copies[members].sum())
        if wanted > there:
            needy = counted(int((limits.least[:, row] > 0).sum()), "person needs", "people need")
            raise InfeasibleError(
                f"{needy} at least {wanted:,} items{which}, but there "
                f"{'is' if there == 1 else 'are'} only {there:,}."
            )
        need, room = int(needed[members].sum()), int(able[:, row].sum())
        if need > room:
            count = int((members & (needed > 0)).sum())
            copies = " and its copies" if count == 1 else " and their copies"
            kinds = f"{counted(count, _noun(instance))}{copies * (need > count)}"
            raise InfeasibleError(
                f"{kinds}{which} need{'s' * (need == 1)} {counted(need, 'place')}, but "
                f"{counted(people, 'person', 'people')} can take at most {room:,}."
            )


def _noun(instance: Instance) -> str:
    return "item" if instance.kind == "goods" else "chore"


def _check_each_person(instance: Instance, able: Array) -> None:
    limits = bounds(instance)

    def of(row: int) -> str:
        return f" of {names_at(instance.items, limits.members[row])}" if row else " in all"

    for agent, row in np.argwhere(limits.least > able)[:1].tolist():
        raise InfeasibleError(
            f"{instance.agents[agent]} must get at least {limits.least[agent, row]:,}{of(row)}, "
            f"but can have at most {able[agent, row]:,}."
        )
    promised = limits.loads(limits.floors)
    for agent, row in np.argwhere(promised > limits.most)[:1].tolist():
        raise InfeasibleError(
            f"{instance.agents[agent]} is promised {promised[agent, row]:,}{of(row)}, but may have "
            f"at most {limits.most[agent, row]:,}."
        )

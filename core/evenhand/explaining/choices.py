"""How many people got their first, second and third choice."""

import numpy as np

from evenhand.model import Allocation, Array, Instance, bounds
from evenhand.wording import counted, join_names

_FEWEST_FOR_A_HINT = 8
_PLACES = ("First choice", "Second choice", "Third choice", "A lower choice")


def best_choices(instance: Instance, allocation: Allocation) -> Array:
    """For each person, the rank of the best item that they got, from 1; or 0 for none.

    Equal values share a rank, and a good worth 0 is no choice at all.
    """
    goods, ranks = instance.kind == "goods", np.zeros(len(instance.agents), np.int64)
    for agent, (row, allowed) in enumerate(zip(instance.scaled, instance.allowed, strict=True)):
        if bundle := list(set(allocation.bundle(agent))):
            liking = row if goods else -row
            if (best := liking[bundle].max()) > 0 or not goods:
                ranks[agent] = 1 + len(np.unique(liking[allowed & (liking > best)]))
    return ranks


def choice_counts(instance: Instance, allocation: Allocation) -> dict[str, int]:
    ranks = np.minimum(best_choices(instance, allocation), len(_PLACES))
    none, *counts = np.bincount(ranks, minlength=len(_PLACES) + 1).tolist()
    nothing = "Nothing that they want" if instance.kind == "goods" else "No chore"
    return {**dict(zip(_PLACES, counts, strict=True)), nothing: none}


def is_a_crowd(instance: Instance) -> bool:
    """Whether there are too many people to take in one by one."""
    return len(instance.agents) > 24


def holds_one_at_most(instance: Instance, allocation: Allocation) -> bool:
    """By their quotas; or in a crowd, because there is no more to go round."""
    if "quotas" in instance.features and (bounds(instance).most[:, 0] <= 1).all():
        return True
    held = allocation.owners[allocation.owners >= 0]
    return is_a_crowd(instance) and bool(np.bincount(held).max(initial=0) == 1)


def describe_choices(instance: Instance, allocation: Allocation) -> str:
    *ranked, (nothing, unserved) = choice_counts(instance, allocation).items()
    parts = [f"{place.lower()} for {count:,}" for place, count in ranked if count]
    parts += [f"{nothing.lower()} for {unserved:,}"] * bool(unserved)
    return f"{join_names(parts).capitalize()}, of {len(instance.agents):,} people."


def hint_of_copies(instance: Instance) -> str:
    """Where many people seek a few things, those may well be projects with several places each."""
    people, items = len(instance.agents), len(instance.item_of)
    is_scarce = people >= max(_FEWEST_FOR_A_HINT, 2 * items) and items > 0
    if not is_scarce or instance.features & {"copies", "money"}:
        return ""
    things = counted(items, "item" if instance.kind == "goods" else "chore")
    return (
        f"There are {people:,} people for {things}. "
        "If one has room for several people, say how many (--copies N, with --most 1 for one each)."
    )

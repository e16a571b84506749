"""Pareto optimality, among the allocations that keep the rules and quotas."""

import math
from fractions import Fraction

import numpy as np

from evenhand import (
    Allocation,
    Instance,
    Verdict,
    Witness,
    allocate,
    broken_terms,
    join_names,
    laid_out,
    notion,
)
from evenhand_plugins.arithmetic import Array, least_ratio
from evenhand_plugins.features import COUNTS, has_counts, has_limits, sign_of
from evenhand_plugins.quotas.legality import counts_of, owners_of
from evenhand_plugins.quotas.starts import everyone_at_their_best, has_copies_in_bulk, without_waste
from evenhand_plugins.search.dominance import Dominance
from evenhand_plugins.search.engine import exact_engine
from evenhand_plugins.search.goals import Answer, Deadline
from evenhand_plugins.search.utilities import utilities


@notion("pareto", title="Nothing wasted", label="Pareto", slow=True, supports=COUNTS)
def pareto(instance: Instance, allocation: Allocation, time_limit: float) -> Verdict:
    """No other division is better for someone and as good for everyone else."""
    owners, clock = allocation.owners, Deadline(time_limit)
    if (owners < 0).any() and not instance.leftovers:
        return Verdict(None, text="Only a complete division can be judged.")
    before = utilities(instance, owners)
    answer, trouble = Answer(), ""
    if not broken_terms(instance, allocation):
        answer = (_quick_in_counts if has_counts(instance) else _quick_answer)(
            instance, owners, clock
        )
    if answer.owners is None and not answer.proved:
        engine = exact_engine(instance, clock)
        answer = engine.improve(Dominance(instance), (), before, math.inf)
        trouble = engine.trouble
    if answer.owners is not None:
        after = utilities(instance, answer.owners)
        gainers = [
            name for name, a, b in zip(instance.agents, after, before, strict=True) if a != b
        ]
        more = counts_of(instance, answer.owners) - allocation.counts
        moves = [f"{instance.items[i]} to {instance.agents[a]}" for i, a in np.argwhere(more.T > 0)]
        text = f"Moving {join_names(moves, 5)} would help {join_names(gainers)} and hurt nobody."
        witness = Witness(gainers[0], allocation=allocate(instance, answer.owners))
        return Verdict(False, witness=witness, text=text)
    if not answer.proved:
        text = f"Unknown: no better division was found, but one may exist. {trouble}"
        return Verdict(None, text=text.strip())
    rules = " within the rules" if instance.has_rules or has_limits(instance) else ""
    return Verdict(True, text=f"Nobody can be made better off{rules} unless someone else loses.")


def _quick_in_counts(instance: Instance, owners: Array, clock: Deadline) -> Answer:
    counts = counts_of(instance, owners)
    if instance.leftovers and ((used := without_waste(instance, counts)) != counts).any():
        return Answer(owners_of(instance, used))
    if instance.kind == "goods" and (best := everyone_at_their_best(instance)) is not None:
        same = utilities(instance, best) == utilities(instance, owners)
        return Answer(proved=True) if same else Answer(best)
    if has_limits(instance) or has_copies_in_bulk(instance) or instance.pinned:
        return Answer()
    return _quick_answer(laid_out(instance), owners, clock)


def _quick_answer(instance: Instance, owners: Array, clock: Deadline) -> Answer:
    if (improved := _free_move(instance, owners)) is not None:
        return Answer(improved)
    if _has_supporting_weights(instance, owners, clock):
        return Answer(proved=True)
    return Answer(_helpful_swap(instance, owners, clock))


def _free_move(instance: Instance, owners: Array) -> Array | None:
    """Move a good that its holder does not want, or a chore that another does not mind."""
    values = instance.scaled
    held = values[owners, np.arange(len(owners))]
    free = (held == 0) & (values > 0) if instance.kind == "goods" else (held > 0) & (values == 0)
    free &= instance.allowed
    if not free.any():
        return None
    agent, item = np.unravel_index(free.argmax(), free.shape)
    improved = owners.copy()
    improved[item] = agent
    return improved


def _helpful_swap(instance: Instance, owners: Array, clock: Deadline) -> Array | None:
    values, allowed = instance.scaled, instance.allowed
    held = values[owners, np.arange(len(owners))]
    sign = sign_of(instance)
    for item, owner in enumerate(owners.tolist()):
        if clock.time_left() <= 0:
            break
        mine, theirs = sign * (values[owner] - held[item]), sign * (values[owners, item] - held)
        helps = (mine > 0) & (theirs >= 0) & allowed[owner] & allowed[owners, item]
        if helps.any():
            improved, other = owners.copy(), helps.argmax()
            improved[item], improved[other] = owners[other], owner
            return improved
    return None


def _has_supporting_weights(instance: Instance, owners: Array, clock: Deadline) -> bool:
    """Whether some positive weighting of the agents makes each item's holder its best holder.

    The allocation then optimises a weighted sum, so nothing dominates it. Given no free move, such
    weights exist unless some cycle of exchange rates multiplies to less than 1.
    """
    values, goods = instance.scaled, instance.kind == "goods"
    rates: list[tuple[int, int, Fraction]] = []
    for holder in np.unique(owners).tolist():
        bundle = np.flatnonzero(owners == holder)
        for other in range(len(instance.agents)):
            if clock.time_left() <= 0:
                return False
            upper, lower = (holder, other) if goods else (other, holder)
            items = bundle[instance.allowed[other, bundle] & (values[lower, bundle] > 0)]
            if other != holder and len(items):
                item = items[least_ratio(values[upper, items], values[lower, items])]
                rate = Fraction(int(values[upper, item]), int(values[lower, item]))
                rates.append((upper, lower, rate))
    weights = [Fraction(1)] * len(instance.agents)
    for _ in instance.agents:
        settled = True
        for upper, lower, rate in rates:
            if clock.time_left() <= 0:
                return False
            if weights[upper] * rate < weights[lower]:
                weights[lower], settled = weights[upper] * rate, False
        if settled:
            return True
    return False

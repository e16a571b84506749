"""The one loop behind the proportionality notions."""

from fractions import Fraction

import numpy as np

from evenhand import Allocation, Instance, Verdict, Witness, format_number
from evenhand_plugins.arithmetic import times, whole_numbers, worst_shortfall
from evenhand_plugins.bundles import Trim, totals
from evenhand_plugins.fairness._pairs import factor_of
from evenhand_plugins.features import sign_of


def share_verdict(instance: Instance, allocation: Allocation, trim: Trim, holds: str) -> Verdict:
    """Compare each bundle with its share, after adding an outside good or dropping an own chore."""
    values, goods = instance.scaled, instance.kind == "goods"
    counts = allocation.counts
    own = (values * counts).sum(axis=1)
    eligible = counts < np.array(instance.copies) if goods else counts > 0
    adjusted = np.flatnonzero(eligible.any(axis=1) & (trim is not Trim.NOTHING))
    chosen = np.full(len(own), -1)
    if len(adjusted):
        keys = -values if trim is Trim.MOST else values
        chosen[adjusted] = np.where(eligible, keys, keys.max() + 1).argmin(axis=1)[adjusted]
        own[adjusted] += values[adjusted, chosen[adjusted]] * sign_of(instance)
    total_weight = sum(instance.scaled_weights)
    got = times(own, total_weight)
    due = times(totals(instance), whole_numbers(instance.scaled_weights))
    worst = worst_shortfall(got, due) if goods else worst_shortfall(due, got)
    if worst is None:
        return Verdict(True, Fraction(1), text=holds)
    name = instance.agents[worst[0]]
    item = None if chosen[worst] < 0 else instance.items[chosen[worst]]
    left, right = (Fraction(int(side[worst]), instance.scale * total_weight) for side in (got, due))
    allowance = "" if item is None else f", even {'with' if goods else 'without'} {item}"
    text = (
        f"{name} {'gets less' if goods else 'bears more'} than their share{allowance}: "
        f"{format_number(left, right)} against {format_number(right, left)}."
    )
    return Verdict(False, factor_of(left, right), Witness(name, None, item, left, right), text)

"""Weighted envy-freeness, and the same up to one item, of what one could hold."""

from fractions import Fraction

from evenhand import (
    Allocation,
    Instance,
    Verdict,
    Witness,
    format_number,
    grouped,
    join_names,
    notion,
)
from evenhand_plugins.bundles import Trim
from evenhand_plugins.features import COUNTS, LIMITS
from evenhand_plugins.quotas.envy import coveted, worst_complaint

_CITATION = "Dror, Feldman and Segal-Halevi"


@notion(
    "fwef",
    title="Envy-free within the limits",
    label="FWEF",
    citation=_CITATION,
    kinds="goods",
    supports=COUNTS,
    listed_with=LIMITS,
)
def fwef(instance: Instance, allocation: Allocation) -> Verdict:
    """Allowing for shares, nobody prefers any part of another's bundle that they could hold."""
    holds = "Nobody envies anyone, once shares and limits are allowed for."
    return _verdict(instance, allocation, Trim.NOTHING, holds)


@notion(
    "fwef1",
    title="Envy-free up to one item, within the limits",
    label="FWEF1",
    citation=_CITATION,
    kinds="goods",
    supports=COUNTS,
    listed_with=LIMITS,
)
def fwef1(instance: Instance, allocation: Allocation) -> Verdict:
    """Any envy of what one could hold ends when one item is set aside first."""
    holds = "Within the limits, any envy would end if the envied person had one item fewer."
    return _verdict(instance, allocation, Trim.MOST, holds)


def _verdict(instance: Instance, allocation: Allocation, trim: Trim, holds: str) -> Verdict:
    worst, failing = worst_complaint(instance, allocation.owners, trim)
    if worst is None:
        return Verdict(True, Fraction(1), text=holds)
    viewer, holder, weights = worst.viewer, worst.holder, instance.weights
    part, aside = coveted(instance, viewer, list(allocation.bundle(holder)), trim)
    own, theirs = instance.value(viewer, allocation.bundle(viewer)), instance.value(viewer, part)
    me, them = instance.agents[viewer], instance.agents[holder]
    item = None if aside is None else instance.items[aside]
    counted = theirs * weights[viewer] / weights[holder]
    names = join_names(grouped(instance.items[each] for each in part), 4)
    allowance = "" if item is None else f", even with {item} set aside"
    verb = "is worth" if counted == theirs else "counts, allowing for shares, as"
    text = (
        f"{me} envies {them}{allowance}: what {me} could hold of theirs ({names}) {verb} "
        f"{format_number(counted, own)}, against {format_number(own, counted)} for their own."
    )
    if failing > 1:
        text += f" That is the worst of {failing:,} cases."
    witness = Witness(me, them, item, own / weights[viewer], theirs / weights[holder])
    return Verdict(False, Fraction(worst.have, worst.need), witness, text)

"""Weak weighted envy-freeness up to one item."""

import numpy as np

from evenhand import Allocation, Instance, Verdict, notion
from evenhand_plugins.arithmetic import times
from evenhand_plugins.bundles import Trim, table_of
from evenhand_plugins.citations import CHAKRABORTY
from evenhand_plugins.fairness._pairs import pair_verdict, worst_pair
from evenhand_plugins.features import COUNTS


@notion(
    "wwef1",
    title="Envy-free if one item were removed or copied",
    label="WWEF1",
    citation=CHAKRABORTY,
    kinds="goods",
    supports=COUNTS,
)
def wwef1(instance: Instance, allocation: Allocation) -> Verdict:
    """Any envy ends when the envied bundle's best item is set aside, or copied into one's own.

    Each pair is judged, and its factor taken, by whichever of the two helps it more.
    """
    table = table_of(instance, allocation)
    own, whole, best = table.own(table.whole), table.whole, table.aside(Trim.MOST)
    copying_helps_more = times(own + best, whole - best) > times(own, whole)
    mine = np.where(copying_helps_more, own + best, own)
    theirs = np.where(copying_helps_more, whole, whole - best)
    return pair_verdict(
        instance,
        worst_pair(table, mine, theirs, Trim.MOST),
        "Any envy ends if the envied bundle's best item is set aside, or copied for the envious.",
        "with {} set aside or copied",
    )

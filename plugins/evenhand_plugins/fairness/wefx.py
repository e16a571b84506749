"""Weighted envy-freeness up to any item."""

from fractions import Fraction

from evenhand import Allocation, Instance, Verdict, notion
from evenhand_plugins.bundles import Trim
from evenhand_plugins.fairness._pairs import THRESHOLD, envy_verdict
from evenhand_plugins.features import EVERYTHING

_HOLDS = {
    "goods": "Any envy would end if the envied person had one item fewer, whichever item.",
    "chores": "Any envy would end if the envious person had one chore fewer, whichever chore.",
}


@notion(
    "wefx",
    title="Envy-free up to any item",
    label={"goods": "WEFX", "chores": "XWEF"},
    parameters=[THRESHOLD],
    supports=EVERYTHING,
)
def wefx(instance: Instance, allocation: Allocation, threshold: Fraction) -> Verdict:
    """Any envy ends when any one item is set aside, even the least valued."""
    return envy_verdict(instance, allocation, Trim.LEAST, threshold, _HOLDS)

"""Weighted envy-freeness up to one item."""

from fractions import Fraction

from evenhand import Allocation, Instance, Verdict, notion
from evenhand_plugins.bundles import Trim
from evenhand_plugins.fairness._pairs import THRESHOLD, envy_verdict
from evenhand_plugins.features import EVERYTHING

_HOLDS = {
    "goods": "Any envy would end if the envied person had one item fewer: the best one.",
    "chores": "Any envy would end if the envious person were spared their worst chore.",
}


@notion(
    "wef1",
    title="Envy-free up to one item",
    label={"goods": "WEF1", "chores": "1WEF"},
    parameters=[THRESHOLD],
    supports=EVERYTHING,
)
def wef1(instance: Instance, allocation: Allocation, threshold: Fraction) -> Verdict:
    """Any envy ends when the one item that matters most is set aside."""
    return envy_verdict(instance, allocation, Trim.MOST, threshold, _HOLDS)

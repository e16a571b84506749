"""Weighted envy-freeness up to any item."""

from fractions import Fraction

from evenhand import Allocation, Instance, Verdict, notion
from evenhand_plugins.bundles import Trim
from evenhand_plugins.fairness._pairs import THRESHOLD, envy_verdict

_HOLDS = {
    "goods": "Any envy is slight: it ends if any one item is taken from the envied bundle.",
    "chores": "Any envy is slight: it ends if the envious person drops any one of their chores.",
}


@notion(
    "wefx",
    title="No envy beyond any item",
    label={"goods": "WEFX", "chores": "XWEF"},
    parameters=[THRESHOLD],
)
def wefx(instance: Instance, allocation: Allocation, threshold: Fraction) -> Verdict:
    """Any envy ends when any one item is set aside, even the least valued."""
    return envy_verdict(instance, allocation, Trim.LEAST, threshold, _HOLDS)

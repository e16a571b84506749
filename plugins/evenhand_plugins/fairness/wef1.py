"""Weighted envy-freeness up to one item."""

from fractions import Fraction

from evenhand import Allocation, Instance, Verdict, notion
from evenhand_plugins.bundles import Trim
from evenhand_plugins.fairness._pairs import THRESHOLD, envy_verdict

_HOLDS = {
    "goods": "Any envy comes down to one item: it ends if the envied bundle loses its best.",
    "chores": "Any envy comes down to one chore: it ends if the envious person drops their worst.",
}


@notion(
    "wef1",
    title="No envy beyond one item",
    label={"goods": "WEF1", "chores": "1WEF"},
    parameters=[THRESHOLD],
)
def wef1(instance: Instance, allocation: Allocation, threshold: Fraction) -> Verdict:
    """Any envy ends when the one item that matters most is set aside."""
    return envy_verdict(instance, allocation, Trim.MOST, threshold, _HOLDS)

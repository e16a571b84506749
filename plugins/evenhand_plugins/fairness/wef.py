"""Weighted envy-freeness."""

from fractions import Fraction

from evenhand import Allocation, Instance, Verdict, notion
from evenhand_plugins.bundles import Trim
from evenhand_plugins.fairness._pairs import THRESHOLD, envy_verdict
from evenhand_plugins.features import EVERYTHING

_HOLDS = {
    "goods": "Nobody envies anyone, once shares are allowed for.",
    "chores": "Nobody envies anyone else's chores, once shares are allowed for.",
}


@notion("wef", title="Envy-free", label="WEF", parameters=[THRESHOLD], supports=EVERYTHING)
def wef(instance: Instance, allocation: Allocation, threshold: Fraction) -> Verdict:
    """Allowing for shares, nobody prefers another person's bundle to their own."""
    return envy_verdict(instance, allocation, Trim.NOTHING, threshold, _HOLDS)

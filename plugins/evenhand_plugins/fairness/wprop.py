"""Weighted proportionality."""

from evenhand import Allocation, Instance, Verdict, notion
from evenhand_plugins.bundles import Trim
from evenhand_plugins.fairness._money import share_in_money
from evenhand_plugins.fairness._shares import share_verdict
from evenhand_plugins.features import EVERYTHING

_HOLDS = {
    "goods": "Everyone gets at least their share of the total, by their own values.",
    "chores": "Nobody bears more than their share of the total, by their own costs.",
}


@notion("wprop", title="Full share", label="WPROP", supports=EVERYTHING)
def wprop(instance: Instance, allocation: Allocation) -> Verdict:
    """By their own values, everyone gets at least their share, or bears at most their share."""
    if instance.money:
        return share_in_money(instance, allocation, _HOLDS[instance.kind])
    return share_verdict(instance, allocation, Trim.NOTHING, _HOLDS[instance.kind])

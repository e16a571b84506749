"""Weighted proportionality up to one item."""

from evenhand import Allocation, Instance, Verdict, notion
from evenhand_plugins.bundles import Trim
from evenhand_plugins.fairness._shares import share_verdict
from evenhand_plugins.features import COUNTS

_HOLDS = {
    "goods": "Everyone has their share, or would have with the best item that they lack.",
    "chores": "Everyone is within their share, or would be without their worst chore.",
}


@notion("wprop1", title="Within one item of a full share", label="WPROP1", supports=COUNTS)
def wprop1(instance: Instance, allocation: Allocation) -> Verdict:
    """Everyone reaches their share by gaining the best other good, or dropping the worst chore."""
    return share_verdict(instance, allocation, Trim.MOST, _HOLDS[instance.kind])

"""Weighted proportionality up to any item."""

from evenhand import Allocation, Instance, Verdict, notion
from evenhand_plugins.bundles import Trim
from evenhand_plugins.fairness._shares import share_verdict
from evenhand_plugins.features import COUNTS

_HOLDS = {
    "goods": "Everyone has their share, or would have with any one more item.",
    "chores": "Everyone is within their share, or would be without any one of their chores.",
}


@notion("wpropx", title="Within any item of a full share", label="WPROPX", supports=COUNTS)
def wpropx(instance: Instance, allocation: Allocation) -> Verdict:
    """Everyone reaches their share by gaining any one good, or dropping any one chore."""
    return share_verdict(instance, allocation, Trim.LEAST, _HOLDS[instance.kind])

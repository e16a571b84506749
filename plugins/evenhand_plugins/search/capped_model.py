"""The CP-SAT model for goods within limits, where envy is of what one could hold."""

from fractions import Fraction

import numpy as np

from evenhand import bounds
from evenhand_plugins.arithmetic import Array
from evenhand_plugins.bundles import Trim
from evenhand_plugins.quotas.envy import complaints
from evenhand_plugins.quotas.legality import counts_of
from evenhand_plugins.search.goals import Goal
from evenhand_plugins.search.model import AllocationModel


class CappedModel(AllocationModel):
    def _coveted(self, viewer: int, holder: int, row: list[int]) -> list[int]:
        """Nobody covets what is forbidden to them."""
        if viewer == holder:
            return row
        could_hold = bounds(self.instance).could_hold[viewer].tolist()
        return [value if count else 0 for value, count in zip(row, could_hold, strict=True)]

    def _is_linear(self, viewer: int, other: int) -> bool:
        most = bounds(self.instance).most
        return bool((most[other] <= most[viewer]).all())

    def cut_unfair(self, owners: Array, goal: Goal) -> None:
        """Whoever holds at least as much as is envied here, the viewer must then have enough."""
        instance, counts = self.instance, counts_of(self.instance, owners)
        for each in complaints(instance, owners, goal.trim):
            if goal.accepts(Fraction(each.have, each.need)):
                continue
            viewer, envied = each.viewer, counts[each.holder] * (instance.scaled[each.viewer] > 0)
            if goal.trim is Trim.NOTHING:
                part = bounds(instance).best_part(viewer, np.repeat(np.arange(len(envied)), envied))
                envied = np.bincount(part, minlength=len(envied))
            losses = self._counts.losses(each.holder, envied)
            enough = goal.grade * each.need / instance.scaled_weights[each.holder]
            self.cp.add_bool_or([self.reaches(viewer, enough, goal.strict), *losses])
            self.cp.add_bool_or(self._gains(viewer, viewer, counts) + losses)

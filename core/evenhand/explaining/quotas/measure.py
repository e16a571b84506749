"""The measure for goods with quotas or leftovers."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from evenhand.explaining.measure import Measure
from evenhand.explaining.quotas.eyes import LimitedEyes
from evenhand.explaining.viewpoints import Eyes
from evenhand.model import Allocation, Instance, bounds
from evenhand.wording import format_number


class LimitedMeasure(Measure):
    """A part of the total says little where nobody could hold more than a few of the goods."""

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self.is_against_the_best = "quotas" in instance.features

    def eyes(self, allocation: Allocation, viewer: int) -> Eyes:
        return LimitedEyes(self.instance, allocation, viewer)

    def coveted(self, viewer: int, bundle: Sequence[int]) -> Sequence[int]:
        return bounds(self.instance).best_part(viewer, bundle)

    def comparison(self, allocation: Allocation, viewer: int, other: int) -> str:
        return ""

    def _part(
        self, allocation: Allocation, agent: int, share: Fraction
    ) -> tuple[Fraction | None, str]:
        instance, name = self.instance, self.instance.agents[agent]
        if not self.is_against_the_best or not instance.value(agent):
            return super()._part(allocation, agent, share)
        own = instance.value(agent, allocation.bundle(agent))
        if not (best := self._favourites(agent)):
            return None, f"{name} values nothing that they may have."
        return own / best, (
            f"By their own values, {name} gets {format_number(own, best)}. Their very favourites, "
            f"as many as they may have, come to {format_number(best, own)}."
        )

    def _favourites(self, agent: int) -> Fraction:
        limits, values = bounds(self.instance), self.instance.scaled[agent]
        most, order = limits.most[agent, 0], np.argsort(-values, kind="stable")
        usable = np.minimum(limits.could_hold[agent], most)
        taken = np.diff(np.minimum(np.cumsum(usable[order]), most), prepend=0)
        return Fraction(int((values[order] * taken).sum()), self.instance.scale)

"""Pareto dominance: as good for all, and better for one."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from evenhand_plugins.arithmetic import Array, whole_numbers
from evenhand_plugins.features import sign_of
from evenhand_plugins.search.objective import Objective, Utilities

if TYPE_CHECKING:
    from evenhand_plugins.search.model import AllocationModel


class Dominance(Objective):
    any_gain_will_do = True

    def better(self, new: Utilities, old: Utilities) -> bool:
        gains = [a - b if self.goods else b - a for a, b in zip(new, old, strict=True)]
        return min(gains) >= 0 and max(gains) > 0

    def shortlist(self, reached: Array, baseline: Utilities) -> Array:
        gains = (reached - whole_numbers(map(int, baseline))) * sign_of(self.instance)
        return np.flatnonzero((gains >= 0).all(axis=1) & (gains > 0).any(axis=1))[:1]

    def demand_better(self, model: AllocationModel, baseline: Utilities, stage: int) -> None:
        standings = list(enumerate(baseline))
        model.cp.add_bool_and([model.reaches(*standing, strict=False) for standing in standings])
        model.cp.add_bool_or([model.reaches(*standing, strict=True) for standing in standings])

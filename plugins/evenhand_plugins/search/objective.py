"""What the searches need to know about an objective. More for an agent is never worse."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from evenhand import Instance
from evenhand_plugins.arithmetic import Array
from evenhand_plugins.bundles import totals

if TYPE_CHECKING:
    from evenhand_plugins.search.model import AllocationModel

Utilities = Sequence[int | Fraction]


class Objective(ABC):
    """An order on the agents' scaled utilities.

    A better allocation is better at one of `stages`, and a stage that cannot be improved stays so
    as the later ones improve.
    """

    stages = 1
    any_gain_will_do = False

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.goods = instance.kind == "goods"
        self.totals: list[int] = totals(instance).tolist()

    @abstractmethod
    def better(self, new: Utilities, old: Utilities) -> bool:
        """The exact comparison."""

    @abstractmethod
    def shortlist(self, reached: Array, baseline: Utilities) -> Array:
        """The rows of utilities among which the first best one lies."""

    @abstractmethod
    def demand_better(self, model: AllocationModel, baseline: Utilities, stage: int) -> None:
        """Constrain a model, keeping every allocation that beats the baseline at this stage."""

    def may_improve(self, baseline: Utilities, stage: int) -> bool:
        """False where a bound settles the stage without a search."""
        return True


class Welfare(Objective):
    """An objective that local search can climb."""

    name: str

    @abstractmethod
    def describe(self, reached: Utilities) -> str:
        """A rough figure, for the trace."""

    def progress(self, new: Utilities, old: Utilities) -> float:
        """About what part of the welfare has been gained."""
        pairs = [(Fraction(a), Fraction(b)) for a, b in zip(new, old, strict=True) if a != b]
        changes = [float(abs(a - b) / max(a, b)) for a, b in pairs]
        return float(sum(changes)) / len(new)

    @abstractmethod
    def gain(self, agents: Array, before: Array, after: Array) -> Array:
        """About how much each change helps. Rows are its two agents, and their parts of total."""

    def own_gain(self, agents: Array, before: Array, after: Array) -> Array:
        """The same for one agent at a time, so that the gains of many can be added up."""
        return self.gain(agents[None], before[None], after[None])

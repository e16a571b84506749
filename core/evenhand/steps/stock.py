"""Finding an item, or a copy of it, among what a run has not handed out."""

from itertools import accumulate

from evenhand.errors import PluginError
from evenhand.model import POOL, SOLD, Instance


class Stock:
    """`owners` is the run's own list, which it changes in place."""

    def __init__(self, instance: Instance, owners: list[int]) -> None:
        self._instance, self._owners = instance, owners

    def place_of(self, item: int) -> int:
        """The place in `owners` of a copy that is still to be had."""
        if (owner := self._owners[item]) == POOL:
            return item
        fate = "is sold" if owner == SOLD else f"{self._instance.agents[owner]} has"
        raise PluginError(f"it gave away {self._instance.items[item]}, which {fate}.")

    def check_moving(self) -> None:
        """Raise if an item does not say which place in `owners` is meant."""

    def rewind(self) -> None:
        """Something has come back to the pool."""


class _StockOfCopies(Stock):
    def __init__(self, instance: Instance, owners: list[int]) -> None:
        super().__init__(instance, owners)
        # Where each item's copies start and end, and how far they are known to be gone.
        self._ends = list(accumulate(instance.copies, initial=0))
        self.rewind()

    def place_of(self, item: int) -> int:
        try:
            self._next[item] = self._owners.index(POOL, self._next[item], self._ends[item + 1])
        except ValueError:
            name = self._instance.items[item]
            raise PluginError(f"it gave away {name}, of which none is left.") from None
        return self._next[item]

    def check_moving(self) -> None:
        raise PluginError("it used move, which cannot tell copies apart; use give or adopt.")

    def rewind(self) -> None:
        self._next = self._ends[:-1]


def stock_of(instance: Instance, owners: list[int]) -> Stock:
    return (_StockOfCopies if "copies" in instance.features else Stock)(instance, owners)

"""Ties with money, where cash can make up for an item."""

from fractions import Fraction

import numpy as np

from evenhand.explaining.ties import MOST_TRIED, Tie, Ties
from evenhand.model import Allocation, Array, Assignment, sign_of


class MoneyTies(Ties):
    def find(self) -> Tie | None:
        return (self._between_equals() or self._equal_bids()) if self._is_small else None

    def _are_level(self, first: int, second: int) -> bool:
        """What else they bid settles a tie before their order does."""
        values = self._instance.scaled
        return super()._are_level(first, second) and bool((values[first] == values[second]).all())

    def _swaps(self, first: int, second: int, theirs: Array) -> list[Allocation]:
        """Of the dearest item against its price, too."""
        instance, owners = self._instance, self._allocation.owners
        copy = int(
            max(theirs, key=lambda each: abs(instance.scaled[first, instance.item_of[each]]))
        )
        sold_on = self._sold_on(copy, first + second - int(owners[copy]))
        return [*super()._swaps(first, second, theirs), sold_on]

    def _fortune(self, allocation: Allocation, agent: int) -> Fraction:
        instance = self._instance
        worth = sign_of(instance) * instance.value(agent, allocation.bundle(agent))
        return worth + allocation.payments[instance.agents[agent]]

    def _equal_bids(self) -> Tie | None:
        """An item that could go to someone else at the same price, with nobody the worse."""
        instance, owners, items = self._instance, self._allocation.owners, self._instance.item_of
        held = np.flatnonzero(owners >= 0)
        prices = instance.scaled[owners[held], items[held]]
        rivals = (instance.scaled[:, items[held]] == prices) & (prices != 0)
        rivals[owners[held], np.arange(len(held))] = False
        dearest = sorted(np.argwhere(rivals).tolist(), key=lambda pair: -abs(prices[pair[1]]))
        for taker, place in dearest[:MOST_TRIED]:
            copy = int(held[place])
            if self._is_as_good(self._sold_on(copy, taker)):
                return Tie(
                    f"{instance.agents[owners[copy]]} and {instance.agents[taker]} value "
                    f"{instance.items[items[copy]]} alike, "
                    "so either could have it, with cash making up the difference.",
                    int(items[copy]),
                    is_for_lots=False,
                )
        return None

    def _sold_on(self, copy: int, taker: int) -> Allocation:
        """With a copy passed on at its worth to its holder."""
        instance, allocation = self._instance, self._allocation
        owners, cash = allocation.owners.copy(), list(allocation.payments.values())
        giver, owners[copy] = int(owners[copy]), taker
        price = sign_of(instance) * instance.value(giver, [instance.item_of[copy]])
        cash[giver], cash[taker] = cash[giver] + price, cash[taker] - price
        return Assignment.of(instance, owners, cash)

"""The money of a run: what may be sold, and what each agent has received so far."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

import numpy as np

from evenhand.errors import PluginError
from evenhand.model import Instance, money_of


class Purse:
    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        # Empty until someone is paid.
        self.amounts: list[Fraction] = []

    def check_sale(self, item: int) -> None:
        if (name := self._instance.items[item]) not in money_of(self._instance).sale_prices:
            raise PluginError(f"it sold {name}, which has no sale price.")

    def checked(self, amounts: Iterable[Any]) -> list[Fraction]:
        if self._instance.money is None:
            raise PluginError("it made a payment, but this instance has no money.")
        exact = []
        for amount in amounts:
            if not isinstance(amount, Fraction | int | np.integer):
                raise PluginError(
                    f"it paid {amount!r}, which is not exact; use a Fraction or an int."
                )
            exact.append(Fraction(int(amount.numerator), int(amount.denominator)))
        return exact

    def add(self, agent: int, amount: Fraction) -> None:
        self.amounts = self.amounts or [Fraction(0)] * len(self._instance.agents)
        self.amounts[agent] += amount

"""Lotteries over bundles that are all worth enough, and hold each good only so often.

One exists when bundles can be packed fractionally to 1 / chance, using each good once. That linear
program is solved in fractions, because a solver's floats would prove nothing. Its bundles are
generated as they are needed: each is the cheapest that is worth enough, at the dual prices.
"""

import math
from collections.abc import Sequence
from fractions import Fraction

from evenhand_plugins.search.goals import Clock, OutOfTimeError

_MOST_KEPT = 300_000


class Lotteries:
    def __init__(self, values: Sequence[int], chance: Fraction, clock: Clock) -> None:
        self._values, self._chance, self._clock = sorted(values, reverse=True), chance, clock
        # No lottery assures more than its average, which is the proportional share at most.
        self.most = math.floor(sum(values) * chance)

    def greatest(self, assured: int) -> tuple[int, bool]:
        """The most that a lottery assures, from a known start; and whether that is proved."""
        most = self.most
        try:
            while assured < most:
                middle = (assured + most + 1) // 2
                if reached := self.assure(middle):
                    assured = reached
                else:
                    most = middle - 1
        except OutOfTimeError:
            return assured, False
        return assured, True

    def assure(self, worth: int) -> int | None:
        """What the worst bundle is worth in a lottery that assures `worth`; None if none does."""
        goods = range(len(self._values))
        # The simplex method's rows: a basic variable's level, then the inverse of the basis.
        rows = [[Fraction(1), *(Fraction(other == good) for other in goods)] for good in goods]
        worths: dict[int, int] = {}
        # The packing's size, then the dual prices.
        duals = [Fraction(0)] * (len(goods) + 1)
        while duals[0] * self._chance < 1:
            self._mind_the_clock()
            cheapest = min(goods, key=lambda good: duals[good + 1])
            is_slack = duals[cheapest + 1] < 0
            entering = [cheapest] if is_slack else self._improving(duals, worth)
            if entering is None:
                return None
            gain = (not is_slack) - sum(duals[good + 1] for good in entering)
            place = _pivot(rows, [sum((row[g + 1] for g in entering), Fraction(0)) for row in rows])
            duals = [
                dual + gain * cell if cell else dual
                for dual, cell in zip(duals, rows[place], strict=True)
            ]
            worths.pop(place, None)
            if not is_slack:
                worths[place] = sum(self._values[good] for good in entering)
        return min(each for place, each in worths.items() if rows[place][0])

    def _mind_the_clock(self) -> None:
        if self._clock.time_left() <= 0:
            raise OutOfTimeError

    def _improving(self, duals: list[Fraction], worth: int) -> list[int] | None:
        """A bundle that is worth enough and costs under 1, unless the prices rule a lottery out."""
        unit = math.lcm(*(dual.denominator for dual in duals))
        total, *prices = (int(dual * unit) for dual in duals)
        bundle = self._greedy(prices, worth)
        if sum(prices[good] for good in bundle) < unit:
            return bundle
        # Any lottery has a bundle that costs no more than the average, which is under 1.
        return self._cheapest(prices, worth, math.floor(total * self._chance))

    def _greedy(self, prices: list[int], worth: int) -> list[int]:
        values, bundle, spare = self._values, [], -worth
        for good in sorted(range(len(values)), key=lambda g: Fraction(prices[g], values[g])):
            if spare < 0:
                bundle.append(good)
                spare += values[good]
        for good in bundle[::-1]:
            if values[good] <= spare:
                bundle.remove(good)
                spare -= values[good]
        return bundle

    def _cheapest(self, prices: list[int], worth: int, budget: int) -> list[int] | None:
        """A knapsack, which keeps each (cost, -worth, goods) that no other betters."""
        front, rest = [(0, 0, 0)], sum(self._values)
        for good, (price, value) in enumerate(zip(prices, self._values, strict=True)):
            self._mind_the_clock()
            rest -= value
            grown = [(c + price, max(w - value, -worth), held | 1 << good) for c, w, held in front]
            merged, front, best = sorted(front + grown), [], rest - worth + 1
            for entry in merged:
                if entry[0] <= budget and entry[1] < best:
                    front.append(entry)
                    best = entry[1]
            if len(front) > _MOST_KEPT:
                raise OutOfTimeError
        return [good for good in range(len(prices)) if front[0][2] >> good & 1] if front else None


def _pivot(rows: list[list[Fraction]], column: list[Fraction]) -> int:
    """Ties in the ratio test go by the rest of the row, so that the method cannot cycle."""
    able = [place for place, entry in enumerate(column) if entry > 0]
    least = min(rows[place][0] / column[place] for place in able)
    tied = (place for place in able if rows[place][0] == least * column[place])
    place = min(tied, key=lambda place: [cell / column[place] for cell in rows[place]])
    rows[place] = pivot = [cell / column[place] for cell in rows[place]]
    for other, entry in enumerate(column):
        if entry and other != place:
            rows[other] = [
                a - entry * b if b else a for a, b in zip(rows[other], pivot, strict=True)
            ]
    return place

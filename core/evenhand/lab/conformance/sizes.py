"""How large the cases are: as asked, or else as large as the plugin proves quick on."""

import math
from random import Random

from evenhand.errors import InputError

MOST_AGENTS, MOST_ITEMS = 9, 30
# Sizes are in bits: the logarithm of the number of allocations. Even brute force copes with this.
_ALWAYS, _STRIDE = 16, 3
_QUICK_SECONDS = 0.03


class Sizes:
    def __init__(self, agents: int | None = None, items: int | None = None) -> None:
        if any(most is not None and most < 1 for most in (agents, items)):
            raise InputError("The cases need at least 1 agent and 1 item.")
        self._agents, self._items = agents or MOST_AGENTS, items or MOST_ITEMS
        self._ceiling = math.inf if items else float(_ALWAYS)
        # Seconds on small and on large cases, so that a few slow ones do not take all the time.
        self._spent = {False: 0.0, True: 0.0}

    def draw(self, source: Random) -> tuple[int, int]:
        """Most are small, since ties and near misses are likelier there."""
        if source.random() < 0.6 or self._spent[True] > 3 * self._spent[False] + 0.1:
            agents = min(source.choice([2, 2, 3, 4]), self._agents)
            most = min(8, self._items)
        else:
            agents = source.randint(min(2, self._agents), self._agents)
            most = int(min(self._items, self._ceiling / math.log2(max(agents, 2))))
        return agents, source.randint(min(source.choice([1, agents + 2, agents + 2]), most), most)

    def learn(self, agents: int, items: int, seconds: float) -> None:
        bits = items * math.log2(max(agents, 2))
        self._spent[agents > 4 or items > 8] += seconds
        if seconds < _QUICK_SECONDS:
            self._ceiling = max(self._ceiling, bits + _STRIDE)
        elif self._ceiling < math.inf and bits > _ALWAYS:
            self._ceiling = max(_ALWAYS, min(self._ceiling, bits))

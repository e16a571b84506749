"""Who holds how many of what, as CP-SAT variables that keep the rules and quotas."""

from collections.abc import Callable, Iterator
from itertools import product
from typing import Any

import numpy as np

from evenhand import Instance, bounds
from evenhand_plugins.arithmetic import Array


class CountModel:
    """`has[agent][item]` is a count, and a Boolean where it can only be 0 or 1."""

    def __init__(self, cp: Any, instance: Instance, mind_the_clock: Callable[[], None]) -> None:
        self._cp, self._mind_the_clock = cp, mind_the_clock
        self._limits = limits = bounds(instance)
        self.has: list[list[Any]] = []
        self._more: dict[tuple[int, int, int], Any] = {}
        self._forbids_waste = False
        for caps in limits.caps.tolist():
            mind_the_clock()
            row = [cp.new_bool_var("") if cap <= 1 else cp.new_int_var(0, cap, "") for cap in caps]
            cp.add_bool_and([~x for x, cap in zip(row, caps, strict=True) if not cap])
            self.has.append(row)
        for agent, item in limits.pins:
            cp.add(self.has[agent][item] >= 1)
        for column, copies in zip(zip(*self.has, strict=True), instance.copies, strict=True):
            if copies == 1 and not instance.leftovers:
                cp.add_exactly_one(column)
            else:
                cp.add_linear_constraint(sum(column), 0 if instance.leftovers else copies, copies)
        for agent, items, least, most in binding_quotas(instance):
            cp.add_linear_constraint(sum(self.has[agent][item] for item in items), least, most)

    def more_than(self, agent: int, item: int, count: int) -> Any:
        """A literal that is true just when the agent holds more than so many."""
        has = self.has[agent][item]
        if count == 0 and self._limits.caps[agent, item] <= 1:
            return has
        if (agent, item, count) not in self._more:
            more = self._more[agent, item, count] = self._cp.new_bool_var("")
            self._cp.add(has > count).only_enforce_if(more)
            self._cp.add(has <= count).only_enforce_if(~more)
        return self._more[agent, item, count]

    def holds(self, agent: int, item: int) -> Any:
        return self.more_than(agent, item, 0)

    def losses(self, agent: int, counts: Array) -> list[Any]:
        """Literals, each true if the agent holds fewer of an item than this."""
        held = np.flatnonzero(counts).tolist()
        return [~self.more_than(agent, item, int(counts[item]) - 1) for item in held]

    def _implying(self, condition: Any) -> Any:
        literal = self._cp.new_bool_var("")
        self._cp.add(condition).only_enforce_if(literal)
        return literal

    def forbid_waste(self, values: list[list[int]]) -> None:
        """For each gainful addition or exchange: the item is all gone, or something forbids it."""
        if self._forbids_waste:
            return
        self._forbids_waste, limits = True, self._limits
        columns = zip(zip(*self.has, strict=True), limits.copies.tolist(), strict=True)
        gone = [self._implying(sum(column) == copies) for column, copies in columns]
        sets_of = [set(np.flatnonzero(column).tolist()) for column in limits.members.T]
        for agent, (row, has) in enumerate(zip(values, self.has, strict=True)):
            self._mind_the_clock()
            loads = [
                sum(has[item] for item in np.flatnonzero(members)) for members in limits.members
            ]
            full = [
                self._implying(load >= most)
                for load, most in zip(loads, limits.most[agent].tolist(), strict=True)
            ]
            bare = [
                self._implying(load <= least)
                for load, least in zip(loads, limits.least[agent].tolist(), strict=True)
            ]
            usable = np.flatnonzero(limits.caps[agent]).tolist()
            for taken, given in product(usable, [None, *usable]):
                if row[taken] <= (0 if given is None else row[given]):
                    continue
                leaves = set() if given is None else sets_of[given]
                reasons = [
                    gone[taken],
                    self.more_than(agent, taken, int(limits.caps[agent, taken]) - 1),
                ]
                reasons += [full[each] for each in sorted(sets_of[taken] - leaves)]
                reasons += [bare[each] for each in sorted(leaves - sets_of[taken])]
                if given is not None:
                    reasons.append(~self.more_than(agent, given, int(limits.floors[agent, given])))
                self._cp.add_bool_or(reasons)


def binding_quotas(instance: Instance) -> Iterator[tuple[int, list[int], int, int]]:
    """Each agent and set of items that is really limited, with the least and the most."""
    limits = bounds(instance)
    binds = (limits.least > 0) | (limits.most < limits.loads(limits.caps))
    for agent, row in np.argwhere(binds).tolist():
        items = np.flatnonzero(limits.members[row] & (limits.caps[agent] > 0)).tolist()
        yield agent, items, int(limits.least[agent, row]), int(limits.most[agent, row])

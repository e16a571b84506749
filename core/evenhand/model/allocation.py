"""The frozen class behind the Allocation protocol."""

from collections.abc import Iterable
from functools import cached_property

import attrs
import numpy as np

from evenhand.model.frozen import read_only, rebuild
from evenhand.model.protocols import POOL, Array, Instance


def _frozen_owners(owners: Iterable[int] | Array) -> Array:
    return read_only(np.array(owners, dtype=np.int64))


@attrs.frozen(slots=False, repr=False)
class Assignment:
    """An Allocation."""

    agents: tuple[str, ...]
    items: tuple[str, ...]
    owners: Array = attrs.field(
        converter=_frozen_owners, eq=attrs.cmp_using(eq=np.array_equal), hash=False
    )

    __reduce__ = rebuild

    @classmethod
    def of(cls, instance: Instance, owners: Iterable[int] | Array) -> "Assignment":
        return cls(instance.agents, instance.items, owners)

    def __repr__(self) -> str:
        return f"Allocation({self.bundles!r})"

    @cached_property
    def _held(self) -> tuple[tuple[int, ...], ...]:
        held: list[list[int]] = [[] for _ in self.agents]
        for item, owner in enumerate(self.owners.tolist()):
            if owner != POOL:
                held[owner].append(item)
        return tuple(map(tuple, held))

    @property
    def bundles(self) -> dict[str, list[str]]:
        return {
            agent: [self.items[item] for item in held]
            for agent, held in zip(self.agents, self._held, strict=True)
        }

    def bundle(self, agent: int) -> tuple[int, ...]:
        return self._held[agent]

"""The frozen class behind the Allocation protocol."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property

import attrs
import numpy as np

from evenhand.model.frozen import read_only, rebuild
from evenhand.model.protocols import SOLD, Array, Instance


def _frozen_owners(owners: Iterable[int] | Array) -> Array:
    return read_only(np.array(owners, dtype=np.int64))


def _amounts(amounts: Iterable[Fraction]) -> tuple[Fraction, ...]:
    listed = tuple(amounts)
    return listed if any(listed) else ()


@attrs.frozen(slots=False, repr=False)
class Assignment:
    """An Allocation."""

    agents: tuple[str, ...]
    items: tuple[str, ...]
    owners: Array = attrs.field(
        converter=_frozen_owners, eq=attrs.cmp_using(eq=np.array_equal), hash=False
    )

    # What each agent receives; empty if no money moves.
    amounts: tuple[Fraction, ...] = attrs.field(default=(), converter=_amounts)

    __reduce__ = rebuild

    @classmethod
    def of(
        cls, instance: Instance, owners: Iterable[int] | Array, amounts: Iterable[Fraction] = ()
    ) -> "Assignment":
        return cls(instance.agents, instance.items, owners, amounts)

    def __repr__(self) -> str:
        payments = {name: str(amount) for name, amount in self.payments.items() if amount}
        extras = {"payments": payments, "sold": self.sold}
        shown = "".join(f", {name}={value!r}" for name, value in extras.items() if value)
        return f"Allocation({self.bundles!r}{shown})"

    @cached_property
    def _held(self) -> tuple[tuple[int, ...], ...]:
        held: list[list[int]] = [[] for _ in self.agents]
        for item, owner in enumerate(self.owners.tolist()):
            if owner >= 0:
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

    @property
    def payments(self) -> dict[str, Fraction]:
        amounts = self.amounts or [Fraction(0)] * len(self.agents)
        return dict(zip(self.agents, amounts, strict=True))

    @property
    def sold(self) -> list[str]:
        return [self.items[item] for item in np.flatnonzero(self.owners == SOLD)]

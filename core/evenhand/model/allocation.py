"""The frozen class behind the Allocation protocol."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

import attrs
import numpy as np

from evenhand.model.frozen import items_of_copies, read_only, rebuild
from evenhand.model.protocols import POOL, SOLD, Array, Instance
from evenhand.model.showing import Shown


def _frozen_owners(owners: Iterable[int] | Array) -> Array:
    return read_only(np.array(owners, dtype=np.int64))


def _amounts(amounts: Iterable[Fraction]) -> tuple[Fraction, ...]:
    listed = tuple(amounts)
    return listed if any(listed) else ()


@attrs.frozen(slots=False, repr=False, eq=False)
class Assignment(Shown):
    """An Allocation. Which copy of an item someone holds makes no difference to equality."""

    agents: tuple[str, ...]
    items: tuple[str, ...]
    owners: Array = attrs.field(converter=_frozen_owners)
    # What each agent receives; empty if no money moves.
    amounts: tuple[Fraction, ...] = attrs.field(default=(), converter=_amounts)
    stock: tuple[int, ...] = ()

    __reduce__ = rebuild

    @classmethod
    def of(
        cls, instance: Instance, owners: Iterable[int] | Array, amounts: Iterable[Fraction] = ()
    ) -> "Assignment":
        stock = instance.copies if "copies" in instance.features else ()
        return cls(instance.agents, instance.items, owners, amounts, stock)

    def __repr__(self) -> str:
        payments = {name: str(amount) for name, amount in self.payments.items() if amount}
        extras = {"payments": payments, "sold": self.sold}
        shown = "".join(f", {name}={value!r}" for name, value in extras.items() if value)
        return f"Allocation({self.bundles!r}{shown})"

    @cached_property
    def _key(self) -> tuple[object, ...]:
        owners = (
            self.owners[np.lexsort((self.owners, self._item_of))] if self.stock else self.owners
        )
        return self.agents, self.items, self.stock, owners.tobytes(), self.amounts

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Assignment) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    @cached_property
    def _item_of(self) -> Array:
        return items_of_copies(len(self.items), self.stock)

    @cached_property
    def _held(self) -> tuple[tuple[int, ...], ...]:
        order = np.argsort(self.owners, kind="stable")
        ends = np.searchsorted(self.owners[order], np.arange(len(self.agents) + 1)).tolist()
        items = self._item_of[order].tolist()
        return tuple(tuple(items[start:end]) for start, end in pairwise(ends))

    @cached_property
    def counts(self) -> Array:
        held, shape = self.owners >= 0, (len(self.agents), len(self.items))
        cells = self.owners[held] * shape[1] + self._item_of[held]
        return read_only(np.bincount(cells, minlength=shape[0] * shape[1]).reshape(shape).copy())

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
        return [self.items[item] for item in self._item_of[self.owners == SOLD].tolist()]

    @property
    def left_over(self) -> list[str]:
        return [self.items[item] for item in self._item_of[self.owners == POOL].tolist()]

"""The frozen classes behind the Instance and Allocation protocols."""

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cached_property
from types import MappingProxyType
from typing import Any

import attrs
import numpy as np

from evenhand.protocols import POOL, Array, Instance, Kind
from evenhand.scaling import common_denominator


def read_only(array: Array) -> Array:
    """A view that cannot be made writable again, as the array itself could be."""
    array.setflags(write=False)
    return array.view()


def _frozen_owners(owners: Iterable[int] | Array) -> Array:
    return read_only(np.array(owners, dtype=np.int64))


def _rebuild(self: Any) -> tuple[type, tuple[Any, ...]]:
    """Pickle through the constructor, so that arrays come back read-only and caches stay home."""
    return type(self), tuple(getattr(self, field.name) for field in attrs.fields(type(self)))


@attrs.frozen(slots=False, repr=False)
class AdditiveInstance:
    """An Instance. Build one with `goods`, `chores` or `load`, which validate its parts."""

    kind: Kind
    agents: tuple[str, ...]
    items: tuple[str, ...]
    weights: tuple[Fraction, ...]
    scaled: Array = attrs.field(
        converter=read_only, eq=attrs.cmp_using(eq=np.array_equal), hash=False
    )
    scale: int
    title: str = ""
    forbidden: tuple[tuple[str, str], ...] = ()
    pins: tuple[tuple[str, str], ...] = ()

    __reduce__ = _rebuild

    def __repr__(self) -> str:
        return f"<Instance: {len(self.agents)} agents, {len(self.items)} {self.kind}>"

    @cached_property
    def values(self) -> tuple[tuple[Fraction, ...], ...]:
        return tuple(tuple(Fraction(v, self.scale) for v in row) for row in self.scaled.tolist())

    @cached_property
    def scaled_weights(self) -> tuple[int, ...]:
        scale = common_denominator({w.denominator for w in self.weights}, len(self.weights))
        whole = [w.numerator * (scale // w.denominator) for w in self.weights]
        common = math.gcd(*whole)
        return tuple(weight // common for weight in whole)

    @cached_property
    def pinned(self) -> Mapping[str, str]:
        return MappingProxyType(dict(self.pins))

    @property
    def has_rules(self) -> bool:
        return bool(self.forbidden or self.pins)

    @cached_property
    def allowed(self) -> Array:
        if not self.has_rules:
            return np.broadcast_to(True, self.scaled.shape)
        agent_at, item_at = positions(self.agents), positions(self.items)
        allowed = np.ones(self.scaled.shape, dtype=bool)
        for item, agent in self.pins:
            allowed[:, item_at[item]] = False
            allowed[agent_at[agent], item_at[item]] = True
        for agent, item in self.forbidden:
            allowed[agent_at[agent], item_at[item]] = False
        return read_only(allowed)

    def value(self, agent: int, items: Iterable[int] | None = None) -> Fraction:
        row = self.scaled[agent]
        return Fraction(int((row if items is None else row[list(items)]).sum()), self.scale)


@attrs.frozen(slots=False, repr=False)
class Assignment:
    """An Allocation."""

    agents: tuple[str, ...]
    items: tuple[str, ...]
    owners: Array = attrs.field(
        converter=_frozen_owners, eq=attrs.cmp_using(eq=np.array_equal), hash=False
    )

    __reduce__ = _rebuild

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


def positions(names: Iterable[str]) -> dict[str, int]:
    return {name: position for position, name in enumerate(names)}

"""The frozen class behind the Instance protocol."""

import math
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import cached_property, wraps
from types import MappingProxyType
from typing import Any, TypeVar, cast

import attrs
import numpy as np

from evenhand.errors import InputError
from evenhand.model.details import ItemDetails
from evenhand.model.frozen import items_of_copies, positions, read_only, rebuild
from evenhand.model.money import Money
from evenhand.model.protocols import Array, Feature, Instance, Kind
from evenhand.model.quota import Quota
from evenhand.model.scaling import common_denominator
from evenhand.model.showing import Shown

_T = TypeVar("_T")


@attrs.frozen(slots=False, repr=False)
class AdditiveInstance(Shown):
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
    money: Money | None = None
    # Empty when there is one of everything.
    stock: tuple[int, ...] = ()
    quotas: tuple[Quota, ...] = ()
    one_copy_each: bool = False
    leftovers: bool = False
    # They change no division, so they do not tell instances apart.
    described: ItemDetails = attrs.field(default=(), eq=False)

    __reduce__ = rebuild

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

    @cached_property
    def details(self) -> Mapping[str, Mapping[str, str]]:
        return MappingProxyType({h: MappingProxyType(dict(texts)) for h, texts in self.described})

    @property
    def has_rules(self) -> bool:
        return bool(self.forbidden or self.pins)

    @cached_property
    def features(self) -> frozenset[Feature]:
        present: dict[Feature, object] = {
            "rules": self.has_rules,
            "money": self.money,
            "copies": self.stock,
            "quotas": self.quotas or (self.stock and self.one_copy_each),
            "leftovers": self.leftovers,
        }
        return frozenset(feature for feature, there in present.items() if there)

    @cached_property
    def copies(self) -> tuple[int, ...]:
        return self.stock or (1,) * len(self.items)

    @cached_property
    def item_of(self) -> Array:
        return items_of_copies(len(self.items), self.stock)

    @cached_property
    def kept(self) -> dict[object, Any]:
        """What other modules have worked out from this instance, by the function that did it."""
        return {}

    @cached_property
    def allowed(self) -> Array:
        if not self.has_rules:
            return np.broadcast_to(True, self.scaled.shape)
        agent_at, item_at = positions(self.agents), positions(self.items)
        allowed = np.ones(self.scaled.shape, dtype=bool)
        for item, agent in self.pins:
            # A promise is of one copy, and leaves any others free.
            allowed[:, item_at[item]] = self.copies[item_at[item]] > 1
            allowed[agent_at[agent], item_at[item]] = True
        for agent, item in self.forbidden:
            allowed[agent_at[agent], item_at[item]] = False
        return read_only(allowed)

    def value(self, agent: int, items: Iterable[int] | None = None) -> Fraction:
        row = self.scaled[agent]
        if items is None and self.stock:
            row = row * np.array(self.stock)
        return Fraction(int((row if items is None else row[list(items)]).sum()), self.scale)


class _Foreign:
    """A program's own instance, with the members that the protocol has gained since."""

    def __init__(self, own: Instance) -> None:
        self.__own = own

    @cached_property
    def __plain(self) -> AdditiveInstance:
        own = self.__own
        table = own.kind, own.agents, own.items, own.weights, own.scaled.copy(), own.scale
        return AdditiveInstance(*table, own.title, own.forbidden, tuple(own.pinned.items()))

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        is_ours = not hasattr(Instance, name) and hasattr(self.__plain, name)
        return getattr(self.__plain if is_ours else self.__own, name)


def once_for_each_instance(derive: Callable[[Instance], _T]) -> Callable[[Instance], _T]:
    @wraps(derive)
    def remembered(instance: Instance) -> _T:
        instance = as_instance(instance)
        kept = cast(AdditiveInstance, instance).kept
        if derive not in kept:
            kept[derive] = derive(instance)
        return cast(_T, kept[derive])

    return remembered


def as_instance(given: Any) -> Instance:
    """Where a caller's object enters the core."""
    if isinstance(given, AdditiveInstance | _Foreign):
        return given
    # isinstance against the protocol would build the instance's lazy tables.
    if not hasattr(given, "scaled"):
        raise InputError("That is not an instance. Make one with evenhand.goods, chores or load.")
    return _Foreign(given)
